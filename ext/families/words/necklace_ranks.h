/* Counts and dictionary ranks of the necklaces, or the Lyndon words, of k letters from 1..n. */
#ifndef COMBINATORICS_FAMILIES_WORDS_NECKLACE_RANKS_H
#define COMBINATORICS_FAMILIES_WORDS_NECKLACE_RANKS_H

#include "enumerate/space.h"

typedef enum NecklaceKind { NECKLACES_ALL, NECKLACES_APERIODIC } NecklaceKind;

void necklaces_count(const Shape *shape, NecklaceKind kind, Number *count);

/* Readies the two functions below, or refuses. */
bool necklaces_prepare(Space *space, Error *error);

void necklaces_rank(const Space *space, NecklaceKind kind, const Object *word, Number *rank);

/* Uses up `rank`. */
void necklaces_unrank(const Space *space, NecklaceKind kind, Number *rank, Object *word);

/* A prenecklace is a prefix of some necklace. It repeats its longest Lyndon prefix, whose length is
 * its period. This is the least letter that extends the first `length` letters to another. */
static inline Element prenecklace_least_next(const Element *letters, int length, int period) {
    return length == 0 ? 1 : letters[length - period];
}

/* The period once letters[length] is added: the least letter keeps it, and any other ends a Lyndon
 * word. The empty word has the period 1. */
static inline int prenecklace_next_period(const Element *letters, int length, int period) {
    return letters[length] == prenecklace_least_next(letters, length, period) ? period : length + 1;
}

#endif
