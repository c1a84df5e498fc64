/* Divisibility of machine integers. */
#ifndef COMBINATORICS_CORE_NUMBER_DIVISORS_H
#define COMBINATORICS_CORE_NUMBER_DIVISORS_H

#include <stdint.h>

static inline uint64_t distance_between(int64_t a, int64_t b) {
    return a > b ? (uint64_t)a - (uint64_t)b : (uint64_t)b - (uint64_t)a;
}

static inline uint64_t gcd_of(uint64_t a, uint64_t b) {
    while (b > 0) {
        const uint64_t remainder = a % b;
        a = b;
        b = remainder;
    }
    return a;
}

/* From 0 to stride - 1, whatever the sign. */
static inline uint64_t residue_of(int64_t value, uint64_t stride) {
    const uint64_t residue = distance_between(value, 0) % stride;
    return value < 0 && residue > 0 ? stride - residue : residue;
}

#endif
