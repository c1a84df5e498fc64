/* The combinatorial number system.
 *
 * Ranks of k-subsets of 1..n, as sums of binomials. Every family that is a k-subset in disguise
 * ranks through here. `count` is always C(n, k), and subsets ascend. */
#ifndef COMBINATORICS_FAMILIES_CODING_COMBINADIC_H
#define COMBINATORICS_FAMILIES_CODING_COMBINADIC_H

#include "enumerate/space.h"

typedef enum SubsetOrder { ORDER_LEX, ORDER_COLEX, ORDER_REVDOOR } SubsetOrder;

typedef struct Combinadic {
    SubsetOrder order;
    Element n;
    Element k;
    const Number *count;
} Combinadic;

/* Readies the space for this n, and any k up to this one. */
bool combinadic_prepare(Space *space, Element n, Element k, Error *error);

void combinadic_rank(const Space *space, Combinadic system, const Element *subset, Number *rank);

/* Uses up `rank`. */
void combinadic_unrank(const Space *space, Combinadic system, Number *rank, Element *subset);

#endif
