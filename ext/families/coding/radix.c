/* As many digits as fit a Factor are handled together, so GMP is called once for the group. */
#include "families/coding/radix.h"

static inline uint64_t pack_word(Radices radices, const Element *digits, int from, int to) {
    uint64_t word = 0;
    for (int i = from; i < to; i++)
        word = word * (uint64_t)radix_at(radices, i) + (uint64_t)digits[i];
    return word;
}

void radix_pack(Radices radices, const Element *digits, const Number *product, Number *value) {
    if (!product->is_big) {
        number_set(value, pack_word(radices, digits, 0, radices.count));
        return;
    }
    number_set(value, 0);
    for (int from = 0, to = 0; from < radices.count; from = to) {
        Factor scale = 1;
        for (Factor wider = 0; to < radices.count; to++, scale = wider)
            if (__builtin_mul_overflow(scale, (Factor)radix_at(radices, to), &wider))
                break;
        number_scale(value, scale);
        number_add(value, NUMBER(pack_word(radices, digits, from, to)));
    }
}

static void unpack_word(Radices radices, uint64_t word, int from, int to, Element *digits) {
    for (int i = to - 1; i >= from; i--) {
        const uint64_t radix = (uint64_t)radix_at(radices, i);
        digits[i] = (Element)(word % radix);
        word /= radix;
    }
}

void radix_unpack(Radices radices, Number *value, Element *digits) {
    int to = radices.count;
    while (value->is_big) {
        int from = to;
        Factor scale = 1;
        for (Factor wider = 0; from > 0; from--, scale = wider)
            if (__builtin_mul_overflow(scale, (Factor)radix_at(radices, from - 1), &wider))
                break;
        unpack_word(radices, number_divide(value, scale), from, to, digits);
        to = from;
    }
    unpack_word(radices, value->word, 0, to, digits);
}

/* A Gray digit runs backwards when the Gray digits before it have an odd sum. */
static ALWAYS_INLINE void radix_reflect(Radices radices, Element *digits, bool to_gray) {
    Element odd = 0;
    for (int i = 0; i < radices.count; i++) {
        const Element given = digits[i];
        digits[i] = odd ? radix_at(radices, i) - 1 - given : given;
        odd ^= (to_gray ? digits[i] : given) & 1;
    }
}

void radix_to_gray(Radices radices, Element *digits) {
    radix_reflect(radices, digits, true);
}

void radix_from_gray(Radices radices, Element *digits) {
    radix_reflect(radices, digits, false);
}
