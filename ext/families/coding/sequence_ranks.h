/* Counts and dictionary ranks of the sequences that some Summands allow. The elements here are
 * kinds. With every value 0 and n = 0, these are simply the arrangements of k items. */
#ifndef COMBINATORICS_FAMILIES_CODING_SEQUENCE_RANKS_H
#define COMBINATORICS_FAMILIES_CODING_SEQUENCE_RANKS_H

#include "families/coding/summands.h"

typedef struct Sequences {
    CountTable table;
    Elements copies_left; /* the copies left of each kind, while ranking */
    Elements known_at;    /* by copies: the position at which the count for value 0 was found */
} Sequences;

/* Sets `count`. With `for_ranks`, also readies the two functions below. Refuses what is too much.
 */
bool sequences_count(Sequences *sequences, const Summands *summands, bool for_ranks, Number *count,
                     Error *error);

void sequences_rank(const Sequences *sequences, const Summands *summands, const Object *kinds,
                    Number *rank);

/* Uses up `rank`. */
void sequences_unrank(const Sequences *sequences, const Summands *summands, Number *rank,
                      Object *kinds);

void sequences_free(Sequences *sequences);

#endif
