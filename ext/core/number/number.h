/* Exact non-negative integers: a machine word until it overflows, GMP after.
 *
 * A zeroed Number is 0. Operations change their first argument, which may also be an operand.
 * None can fail, because GMP cannot report failure: callers keep sizes within MAX_DIGITS. */
#ifndef COMBINATORICS_CORE_NUMBER_NUMBER_H
#define COMBINATORICS_CORE_NUMBER_NUMBER_H

#include "core/compiler.h"
#include "core/debug.h"
#include "core/text.h"

#include <gmp.h>
#include <limits.h>
#include <stdint.h>
#include <string.h>

typedef struct Number {
    uint64_t word;   /* the value, unless is_big */
    bool is_big;     /* exactly when the value needs more than 64 bits */
    bool owns_limbs; /* `big` is initialised; it stays so for reuse */
    mpz_t big;
} Number;

/* The widest multiplier or divisor that GMP takes directly: 32 bits on some platforms. */
typedef unsigned long Factor;

enum { LIMBS_PER_WORD = 64 / GMP_NUMB_BITS };

/* A read-only operand. */
#define NUMBER(value) (&(const Number){.word = (value)})

void number_free(Number *x);

/* The halves of the inline functions below that need GMP. */
void number_copy_big(Number *x, const Number *a);
int number_compare_big(const Number *a, const Number *b);
void number_add_product_big(Number *x, const Number *a, Factor factor);
void number_subtract_product_big(Number *x, const Number *a, Factor factor);
void number_scale_big(Number *x, Factor factor);
Factor number_divide_big(Number *x, Factor divisor);

static inline void number_set(Number *x, uint64_t value) {
    x->word = value;
    x->is_big = false;
}

static inline void number_copy(Number *x, const Number *a) {
    if (a->is_big)
        number_copy_big(x, a);
    else
        number_set(x, a->word);
}

static inline bool number_is_zero(const Number *a) {
    return !a->is_big && a->word == 0;
}

/* The value, or UINT64_MAX if it is larger. */
static inline uint64_t number_clamped(const Number *a) {
    return a->is_big ? UINT64_MAX : a->word;
}

static inline int number_compare(const Number *a, const Number *b) {
    return a->is_big || b->is_big ? number_compare_big(a, b) : THREE_WAY(a->word, b->word);
}

/* x += a * factor */
static inline void number_add_product(Number *x, const Number *a, Factor factor) {
    uint64_t result = 0;
    if (x->is_big || a->is_big || __builtin_mul_overflow(a->word, factor, &result) ||
        __builtin_add_overflow(result, x->word, &result))
        number_add_product_big(x, a, factor);
    else
        x->word = result;
}

/* x -= a * factor, which must not exceed x. */
static inline void number_subtract_product(Number *x, const Number *a, Factor factor) {
    ASSERT(x->is_big || factor == 0 || (!a->is_big && a->word <= x->word / factor));
    if (x->is_big)
        number_subtract_product_big(x, a, factor);
    else
        x->word -= a->word * factor;
}

static inline void number_add(Number *x, const Number *a) {
    number_add_product(x, a, 1);
}

static inline void number_subtract(Number *x, const Number *a) {
    number_subtract_product(x, a, 1);
}

static inline void number_scale(Number *x, Factor factor) {
    uint64_t result = 0;
    if (x->is_big || __builtin_mul_overflow(x->word, factor, &result))
        number_scale_big(x, factor);
    else
        x->word = result;
}

/* x = a - b, where x is not b. */
static inline void number_difference(Number *x, const Number *a, const Number *b) {
    ASSERT(x != b);
    number_copy(x, a);
    number_subtract(x, b);
}

/* x = a * factor */
static inline void number_product(Number *x, const Number *a, Factor factor) {
    if (x != a)
        number_copy(x, a);
    number_scale(x, factor);
}

/* Rounds down and returns the remainder. */
static inline Factor number_divide(Number *x, Factor divisor) {
    ASSERT(divisor > 0);
    if (x->is_big)
        return number_divide_big(x, divisor);
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): no caller passes 0 */
    Factor remainder = (Factor)(x->word % divisor);
    x->word /= divisor;
    return remainder;
}

/* x = a * numerator / denominator, which must be a whole number. */
static inline void number_rescale(Number *x, const Number *a, Factor numerator,
                                  Factor denominator) {
    number_product(x, a, numerator);
    const Factor remainder = number_divide(x, denominator);
    ASSERT(remainder == 0);
    (void)remainder;
}

/* x = total - 1 - x: the same place, counted from the other end. */
void number_reflect(Number *x, const Number *total);

void number_multiply(Number *x, const Number *a);

/* x = a / divisor, rounded down. `remainder` may be NULL, or `a` if x is not. */
void number_quotient(Number *x, const Number *a, const Number *divisor, Number *remainder);

void number_power(Number *x, Factor base, Factor exponent);
void number_factorial(Number *x, Factor n);
void number_binomial(Number *x, const Number *n, Factor k);

/* x *= C(n, k) */
void number_scale_by_binomial(Number *x, int32_t n, int32_t k);

/* 0 for zero. */
size_t number_bit_length(const Number *a);
bool number_bit(const Number *a, size_t index);
void number_set_bit(Number *x, size_t index);
void number_gray_encode(Number *x);
void number_gray_decode(Number *x);

/* Approximate, for a positive number. */
double number_log2(const Number *a);

/* To and from `count` 64-bit words, least significant first. The value must fit. */
void number_to_words(const Number *a, uint64_t *words, size_t count);
void number_from_words(Number *x, const uint64_t *words, size_t count);

/* A read-only Number over limbs that are stored elsewhere: a word's worth, or more with no leading
 * zero. Needs no freeing. */
static inline const Number *number_view(const mp_limb_t *limbs, size_t length, Number *view) {
    view->is_big = length > LIMBS_PER_WORD;
    if (view->is_big)
        mpz_roinit_n(view->big, limbs, (mp_size_t)length);
    else
        memcpy(&view->word, limbs, sizeof view->word);
    return view;
}

/* `whole` is finite, non-negative and has no fraction. */
void number_from_double(Number *x, double whole);

/* `digits` is terminated and holds nothing else. */
void number_from_digits(Number *x, const char *digits);

/* Bytes enough for number_to_digits, which terminates its output and returns the length. */
size_t number_digits_room(const Number *a);
size_t number_to_digits(const Number *a, char *digits);

/* For an error message: long numbers keep their first digits and say how many there are. */
Excerpt number_excerpt(const Number *a);

#endif
