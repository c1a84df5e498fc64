#include "core/number/number.h"

#include <math.h>
#include <stdio.h>

enum { WORD_DIGITS = 20 };

/* Room to show a word-sized Number to GMP without allocating. */
typedef struct View {
    mpz_t integer;
    mp_limb_t limbs[LIMBS_PER_WORD];
} View;

static mpz_srcptr view_of(const Number *a, View *view) {
    if (a->is_big)
        return a->big;
    for (int i = 0; i < LIMBS_PER_WORD; i++)
        view->limbs[i] = (mp_limb_t)(a->word >> (i * GMP_NUMB_BITS));
    return mpz_roinit_n(view->integer, view->limbs, LIMBS_PER_WORD);
}

#define OPERAND(a) view_of(a, &(View){.limbs = {0}})

/* Where GMP may write a new value for x. Follow with settle(). */
static mpz_ptr target_of(Number *x) {
    if (!x->owns_limbs)
        mpz_init(x->big);
    x->owns_limbs = true;
    return x->big;
}

/* As target_of, holding the present value. */
static mpz_ptr widened(Number *x) {
    if (!x->is_big)
        mpz_set(target_of(x), OPERAND(x));
    return x->big;
}

static void settle(Number *x) {
    ASSERT(mpz_sgn(x->big) >= 0);
    x->is_big = mpz_size(x->big) > LIMBS_PER_WORD;
    x->word = 0;
    for (int i = 0; i < LIMBS_PER_WORD; i++)
        x->word |= (uint64_t)mpz_getlimbn(x->big, i) << (i * GMP_NUMB_BITS);
}

void number_free(Number *x) {
    if (x->owns_limbs)
        mpz_clear(x->big);
    x->owns_limbs = false;
    number_set(x, 0);
}

void number_copy_big(Number *x, const Number *a) {
    mpz_set(target_of(x), a->big);
    settle(x);
}

int number_compare_big(const Number *a, const Number *b) {
    return a->is_big && b->is_big ? mpz_cmp(a->big, b->big) : a->is_big - b->is_big;
}

void number_add_product_big(Number *x, const Number *a, Factor factor) {
    mpz_ptr sum = widened(x);
    if (factor == 1)
        mpz_add(sum, sum, OPERAND(a));
    else
        mpz_addmul_ui(sum, OPERAND(a), factor);
    settle(x);
}

void number_subtract_product_big(Number *x, const Number *a, Factor factor) {
    if (factor == 1)
        mpz_sub(x->big, x->big, OPERAND(a));
    else
        mpz_submul_ui(x->big, OPERAND(a), factor);
    settle(x);
}

void number_scale_big(Number *x, Factor factor) {
    mpz_mul_ui(target_of(x), OPERAND(x), factor);
    settle(x);
}

Factor number_divide_big(Number *x, Factor divisor) {
    Factor remainder = mpz_tdiv_q_ui(x->big, x->big, divisor);
    settle(x);
    return remainder;
}

void number_reflect(Number *x, const Number *total) {
    ASSERT(number_compare(x, total) < 0);
    if (!total->is_big) {
        x->word = total->word - 1 - x->word;
        return;
    }
    mpz_sub(target_of(x), total->big, OPERAND(x));
    mpz_sub_ui(x->big, x->big, 1);
    settle(x);
}

void number_multiply(Number *x, const Number *a) {
    if (!a->is_big && a->word == (Factor)a->word) {
        number_scale(x, (Factor)a->word);
        return;
    }
    mpz_mul(target_of(x), OPERAND(x), OPERAND(a));
    settle(x);
}

void number_quotient(Number *x, const Number *a, const Number *divisor, Number *remainder) {
    ASSERT(!number_is_zero(divisor) && x != remainder && divisor != remainder);
    if (!a->is_big && !divisor->is_big) {
        const uint64_t rest = a->word % divisor->word;
        number_set(x, a->word / divisor->word);
        if (remainder)
            number_set(remainder, rest);
        return;
    }
    if (remainder) {
        mpz_tdiv_qr(target_of(x), target_of(remainder), OPERAND(a), OPERAND(divisor));
        settle(remainder);
    } else {
        mpz_tdiv_q(target_of(x), OPERAND(a), OPERAND(divisor));
    }
    settle(x);
}

void number_power(Number *x, Factor base, Factor exponent) {
    if (base <= 1) { /* GMP would reserve `exponent` bits even so */
        number_set(x, exponent == 0 ? 1 : base);
        return;
    }
    mpz_ui_pow_ui(target_of(x), base, exponent);
    settle(x);
}

void number_factorial(Number *x, Factor n) {
    mpz_fac_ui(target_of(x), n);
    settle(x);
}

void number_binomial(Number *x, const Number *n, Factor k) {
    if (!n->is_big && n->word == (Factor)n->word)
        mpz_bin_uiui(target_of(x), (Factor)n->word, k);
    else
        mpz_bin_ui(target_of(x), OPERAND(n), k);
    settle(x);
}

void number_scale_by_binomial(Number *x, int32_t n, int32_t k) {
    Number ways = {0};
    number_binomial(&ways, NUMBER((uint64_t)n), (Factor)k);
    number_multiply(x, &ways);
    number_free(&ways);
}

size_t number_bit_length(const Number *a) {
    if (a->is_big)
        return mpz_sizeinbase(a->big, 2);
    return a->word ? (size_t)(64 - __builtin_clzll(a->word)) : 0;
}

bool number_bit(const Number *a, size_t index) {
    if (a->is_big)
        return mpz_tstbit(a->big, (mp_bitcnt_t)index);
    return index < 64 && (a->word >> index & 1);
}

void number_set_bit(Number *x, size_t index) {
    if (!x->is_big && index < 64) {
        x->word |= UINT64_C(1) << index;
        return;
    }
    mpz_setbit(widened(x), (mp_bitcnt_t)index);
    settle(x);
}

/* x ^= x >> shift, for a big x, which stays big. */
static void xor_shifted(Number *x, size_t shift) {
    mpz_t shifted;
    mpz_init(shifted);
    mpz_tdiv_q_2exp(shifted, x->big, (mp_bitcnt_t)shift);
    mpz_xor(x->big, x->big, shifted);
    mpz_clear(shifted);
}

void number_gray_encode(Number *x) {
    if (x->is_big)
        xor_shifted(x, 1);
    else
        x->word ^= x->word >> 1;
}

void number_gray_decode(Number *x) {
    const size_t bits = number_bit_length(x);
    for (size_t shift = 1; shift < bits; shift *= 2) {
        if (x->is_big)
            xor_shifted(x, shift);
        else
            x->word ^= x->word >> shift;
    }
}

double number_log2(const Number *a) {
    if (!a->is_big)
        return log2((double)a->word);
    long exponent = 0;
    double fraction = mpz_get_d_2exp(&exponent, a->big);
    return log2(fraction) + (double)exponent;
}

void number_to_words(const Number *a, uint64_t *words, size_t count) {
    ASSERT(number_bit_length(a) <= 64 * count);
    memset(words, 0, count * sizeof *words);
    mpz_export(words, NULL, -1, sizeof *words, 0, 0, OPERAND(a));
}

void number_from_words(Number *x, const uint64_t *words, size_t count) {
    mpz_import(target_of(x), count, -1, sizeof *words, 0, 0, words);
    settle(x);
}

void number_from_double(Number *x, double whole) {
    if (whole < 0x1p64) {
        number_set(x, (uint64_t)whole);
        return;
    }
    mpz_set_d(target_of(x), whole);
    settle(x);
}

void number_from_digits(Number *x, const char *digits) {
    (void)mpz_set_str(target_of(x), digits, 10);
    settle(x);
}

size_t number_digits_room(const Number *a) {
    return (a->is_big ? mpz_sizeinbase(a->big, 10) : WORD_DIGITS) + 2;
}

size_t number_to_digits(const Number *a, char *digits) {
    return strlen(mpz_get_str(digits, 10, OPERAND(a)));
}

Excerpt number_excerpt(const Number *a) {
    Excerpt excerpt = {{0}};
    const size_t room = number_digits_room(a);
    if (room <= sizeof excerpt.chars) {
        number_to_digits(a, excerpt.chars);
        return excerpt;
    }
    const size_t dropped = room - 2 - WORD_DIGITS;
    Number head = {0};
    Number scale = {0};

    number_power(&scale, 10, (Factor)dropped);
    number_quotient(&head, a, &scale, NULL);
    const size_t kept = number_to_digits(&head, excerpt.chars);
    (void)snprintf(excerpt.chars + kept, sizeof excerpt.chars - kept, "... (%zu digits)",
                   kept + dropped);
    number_free(&head);
    number_free(&scale);
    return excerpt;
}
