/* A keyed bijection on 0..count-1. Users store seeds, so its output must never change.
 * docs/shuffle-algorithm.md is the specification. */
#ifndef COMBINATORICS_ENUMERATE_SHUFFLE_H
#define COMBINATORICS_ENUMERATE_SHUFFLE_H

#include "core/memory.h"
#include "core/number/number.h"

enum { SHUFFLE_DEALT_MAX = 256, SHUFFLE_ROUNDS = 12 };

typedef struct Shuffle {
    const Number *count; /* borrowed */

    uint8_t dealt[SHUFFLE_DEALT_MAX]; /* a tiny family's whole order */

    uint64_t round_keys[SHUFFLE_ROUNDS];
    size_t half_bits[2]; /* low, high */
    size_t half_words;   /* room for either half */
    ARRAY(uint64_t) words;
} Shuffle;

/* `count` is positive. */
bool shuffle_open(Shuffle *shuffle, const Number *count, uint64_t seed, Error *error);

/* From a position in the shuffled order to a lex rank, and back. */
void shuffle_apply(Shuffle *shuffle, Number *position);
void shuffle_invert(Shuffle *shuffle, Number *rank);

#endif
