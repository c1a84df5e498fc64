/* Multiplicative hashing by the golden ratio (Knuth), twice. The high bits are the best mixed. */
#ifndef COMBINATORICS_CORE_HASH_H
#define COMBINATORICS_CORE_HASH_H

#include <stdint.h>

static inline uint64_t hash_word(uint64_t word) {
    word *= UINT64_C(0x9E3779B97F4A7C15);
    return (word ^ word >> 32) * UINT64_C(0x9E3779B97F4A7C15);
}

#endif
