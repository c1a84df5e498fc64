/* Signed 128-bit integers, for sums of 64-bit weights. Not every platform has __int128. */
#ifndef COMBINATORICS_CORE_NUMBER_WIDE_H
#define COMBINATORICS_CORE_NUMBER_WIDE_H

#include "core/compiler.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct Wide {
    int64_t high;
    uint64_t low;
} Wide;

static inline Wide wide_of(int64_t value) {
    return (Wide){value < 0 ? -1 : 0, (uint64_t)value};
}

static inline Wide wide_add(Wide a, Wide b) {
    const uint64_t low = a.low + b.low;
    return (Wide){a.high + b.high + (low < a.low), low};
}

static inline Wide wide_subtract(Wide a, Wide b) {
    return (Wide){a.high - b.high - (a.low < b.low), a.low - b.low};
}

static inline Wide wide_plus(Wide a, int64_t b) {
    return wide_add(a, wide_of(b));
}

static inline Wide wide_negate(Wide a) {
    return wide_subtract(wide_of(0), a);
}

static inline Wide wide_abs(Wide a) {
    return a.high < 0 ? wide_negate(a) : a;
}

static inline Wide wide_twice(Wide a) {
    return wide_add(a, a);
}

/* Rounds down. */
static inline Wide wide_half(Wide a) {
    return (Wide){(a.high - (a.high & 1)) / 2, a.low >> 1 | (uint64_t)a.high << 63};
}

static inline bool wide_less(Wide a, Wide b) {
    return a.high < b.high || (a.high == b.high && a.low < b.low);
}

static inline bool wide_equal(Wide a, Wide b) {
    return a.high == b.high && a.low == b.low;
}

static inline Wide wide_min(Wide a, Wide b) {
    return wide_less(a, b) ? a : b;
}

static inline Wide wide_max(Wide a, Wide b) {
    return wide_less(a, b) ? b : a;
}

/* The nearest value from -limit to limit. */
static inline int64_t wide_clamp(Wide a, int64_t limit) {
    return (int64_t)wide_max(wide_of(-limit), wide_min(a, wide_of(limit))).low;
}

static inline double wide_to_double(Wide a) {
    const Wide size = wide_abs(a);
    const double magnitude = (double)size.high * 0x1p64 + (double)size.low;
    return a.high < 0 ? -magnitude : magnitude;
}

/* Rounds towards zero, and stops at 2^100, which no sum of ours reaches. */
static inline Wide wide_from_double(double value) {
    const double magnitude = fmin(fabs(value), 0x1p100);
    const Wide size = {(int64_t)(magnitude / 0x1p64), (uint64_t)fmod(magnitude, 0x1p64)};
    return value < 0 ? wide_negate(size) : size;
}

#endif
