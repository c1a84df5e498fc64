/* As many digits as fit a Factor are handled together, so GMP is called once for the group. */
#include "families/radix.h"

void radix_pack(Radices radices, const Element *digits, Number *value) {
    number_set(value, 0);
    for (int i = 0; i < radices.count;) {
        Factor scale = 1;
        Factor group = 0;
        for (Factor wider = 0; i < radices.count; i++, scale = wider) {
            const Factor radix = (Factor)radix_at(radices, i);
            if (__builtin_mul_overflow(scale, radix, &wider))
                break;
            group = group * radix + (Factor)digits[i];
        }
        number_scale(value, scale);
        number_add(value, NUMBER(group));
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
