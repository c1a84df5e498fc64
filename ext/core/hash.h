/* Multiplicative hashing by the golden ratio (Knuth), twice. The high bits are the best mixed. */
#ifndef COMBINATORICS_CORE_HASH_H
#define COMBINATORICS_CORE_HASH_H

#include <stdint.h>

static inline uint64_t hash_word(uint64_t word) {
    word *= UINT64_C(0x9E3779B97F4A7C15);
    return (word ^ word >> 32) * UINT64_C(0x9E3779B97F4A7C15);
}

/* From 0 to count - 1, by the hash's high bits. */
static inline int32_t hash_below(uint64_t hash, int32_t count) {
    return (int32_t)((hash >> 32) * (uint64_t)count >> 32);
}

#endif
