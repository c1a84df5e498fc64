/* What a best-first ordering sorts by, least first. A key is a whole number: an exact quantity
 * itself, or the place of a double among all doubles. */
#ifndef COMBINATORICS_MODEL_KEYS_H
#define COMBINATORICS_MODEL_KEYS_H

#include "core/number/wide.h"

#include <float.h>
#include <string.h>

/* Both ends included. Empty when low > high. */
typedef struct WideRange {
    Wide low;
    Wide high;
} WideRange;

static inline bool wide_range_is_empty(WideRange band) {
    return wide_less(band.high, band.low);
}

static inline bool wide_range_holds(WideRange band, Wide key) {
    return !wide_less(key, band.low) && !wide_less(band.high, key);
}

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

/* In the quantity, not in doubles passed. */
static inline double keys_width(WideRange band, bool is_real) {
    if (is_real)
        return fmin(key_to_real(wide_plus(band.high, 1)) - key_to_real(band.low), DBL_MAX);
    return wide_to_double(wide_subtract(band.high, band.low)) + 1;
}

/* Holds at least one key, and fewer than 2^64. */
static inline WideRange keys_from(Wide low, double width, bool is_real) {
    const Wide high = is_real ? key_of_real(fmax(key_to_real(low), -DBL_MAX) + width)
                              : wide_add(low, wide_from_double(width - 1));
    return (WideRange){low,
                       wide_max(low, wide_min(high, wide_add(low, (Wide){0, UINT64_MAX - 1})))};
}

#endif
