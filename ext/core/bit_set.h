/* Sets of small numbers, as arrays of 64-bit words. */
#ifndef COMBINATORICS_CORE_BIT_SET_H
#define COMBINATORICS_CORE_BIT_SET_H

#include "core/memory.h"

typedef ARRAY(uint64_t) Words;

static inline size_t bit_set_words(int32_t size) {
    return (size_t)size / 64 + 1;
}

static inline bool bit_set_has(const uint64_t *set, int32_t member) {
    return set[(uint32_t)member / 64] >> (uint32_t)member % 64 & 1;
}

static inline void bit_set_add(uint64_t *set, int32_t member) {
    set[(uint32_t)member / 64] |= UINT64_C(1) << (uint32_t)member % 64;
}

static inline void bit_set_remove(uint64_t *set, int32_t member) {
    set[(uint32_t)member / 64] &= ~(UINT64_C(1) << (uint32_t)member % 64);
}

/* Makes it all the numbers below `size`. */
static inline void bit_set_fill(uint64_t *set, int32_t size) {
    for (int32_t word = 0; word < size / 64; word++)
        set[word] = UINT64_MAX;
    set[size / 64] = (UINT64_C(1) << size % 64) - 1;
}

/* The least number in the word at this index, which is not zero; and the greatest. */
static inline int32_t bit_set_least(size_t index, uint64_t word) {
    return (int32_t)index * 64 + __builtin_ctzll(word);
}

static inline int32_t bit_set_greatest(size_t index, uint64_t word) {
    return (int32_t)index * 64 + 63 - __builtin_clzll(word);
}

#endif
