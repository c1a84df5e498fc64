/* Counts and dictionary ranks of the unordered picks that some Summands allow. The elements here
 * are kinds, the highest first. */
#ifndef COMBINATORICS_FAMILIES_CODING_SELECTION_RANKS_H
#define COMBINATORICS_FAMILIES_CODING_SELECTION_RANKS_H

#include "families/coding/summands.h"

typedef struct Selections {
    CountTable table;
    bool recounts; /* in place of layers that would not fit */
} Selections;

/* Sets `count`. With `for_ranks`, also readies the two functions below. Refuses what is too much.
 */
bool selections_count(Selections *selections, const Summands *summands, bool for_ranks,
                      Number *count, Error *error);

void selections_rank(const Selections *selections, const Summands *summands, const Object *kinds,
                     Number *rank);

/* Uses up `rank`. */
void selections_unrank(const Selections *selections, const Summands *summands, Number *rank,
                       Object *kinds);

#endif
