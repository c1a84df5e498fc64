/* Decimal text such as -12.50 or 1e3, read exactly and whatever the locale. */
#ifndef COMBINATORICS_CORE_NUMBER_NUMERAL_H
#define COMBINATORICS_CORE_NUMBER_NUMERAL_H

#include "core/memory.h"
#include "core/number/number.h"

/* The value is the significant digits times 10^scale. Zero has none, and no sign. */
typedef struct Numeral {
    const char *digits; /* borrowed; the point, if among them, follows the first `before_point` */
    int64_t count;
    int64_t before_point;
    int64_t scale;
    bool is_negative;
    bool has_point;
    bool has_exponent;
    bool is_vast; /* the exponent has 18 digits or more, and `scale` is only roughly right */
} Numeral;

/* Takes a sign, digits with at most one point, an exponent, and white space around them. */
bool numeral_parse(Text text, Numeral *numeral);

static inline bool numeral_is_whole(const Numeral *numeral) {
    return numeral->scale >= 0;
}

/* How many digits stand before the point; negative for 0.01. */
static inline int64_t numeral_magnitude(const Numeral *numeral) {
    return numeral->count + numeral->scale;
}

/* The value times 10^shift. False if that has a fraction or does not fit. */
bool numeral_to_integer(const Numeral *numeral, int64_t shift, int64_t *value);

/* The nearest double, or an infinity. */
double numeral_to_double(const Numeral *numeral);

/* The whole part, without its sign. Refuses more than MAX_DIGITS digits. */
bool numeral_to_number(const Numeral *numeral, Number *number, Error *error);

/* The significant digits, with the point if it is among them. */
static inline Text numeral_significant(const Numeral *numeral) {
    return (Text){numeral->digits,
                  (size_t)numeral->count + (numeral->before_point < numeral->count)};
}

/* Orders the significant digits of two numbers of the same magnitude. */
int significant_compare(Text a, Text b);

int numeral_compare(const Numeral *a, const Numeral *b);

#endif
