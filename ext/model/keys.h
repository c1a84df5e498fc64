/* Sort keys: what a best-first ordering compares, least first. A key is a whole number. It is an
 * exact quantity itself, or the place of a double among all doubles. */
#ifndef COMBINATORICS_MODEL_KEYS_H
#define COMBINATORICS_MODEL_KEYS_H

#include "core/number/range.h"

#include <float.h>
#include <string.h>

#define NO_KEYS ((WideRange){{0, 1}, {0, 0}})

static inline Wide key_of_real(double real) {
    const double magnitude = fmin(fabs(real), DBL_MAX);
    int64_t bits = 0;
    memcpy(&bits, &magnitude, sizeof bits);
    return wide_of(real < 0 ? -bits : bits);
}

/* The greatest double also stands for all that is greater. */
static inline double key_to_real(Wide key) {
    const uint64_t bits = wide_min(wide_abs(key), key_of_real(DBL_MAX)).low;
    double magnitude = 0;
    memcpy(&magnitude, &bits, sizeof magnitude);
    return (key.high < 0 ? -1 : 1) * (magnitude == DBL_MAX ? HUGE_VAL : magnitude);
}

/* Measured in the quantity that the keys stand for, and not as a number of keys. */
static inline double keys_width(WideRange keys, bool is_real) {
    if (is_real)
        return fmin(key_to_real(wide_plus(keys.high, 1)) - key_to_real(keys.low), DBL_MAX);
    return wide_to_double(wide_subtract(keys.high, keys.low)) + 1;
}

/* Holds at least one key, and fewer than 2^64. */
static inline WideRange keys_from(Wide low, double width, bool is_real) {
    const Wide high = is_real ? key_of_real(fmax(key_to_real(low), -DBL_MAX) + width)
                              : wide_add(low, wide_from_double(width - 1));
    return (WideRange){low,
                       wide_max(low, wide_min(high, wide_add(low, (Wide){0, UINT64_MAX - 1})))};
}

#endif
