/* What the families that split n into parts or blocks share. */
#ifndef COMBINATORICS_FAMILIES_CODING_PARTS_H
#define COMBINATORICS_FAMILIES_CODING_PARTS_H

#include "enumerate/family.h"

/* Whether n can be split into non-empty pieces, exactly k of them if k is given. */
static inline bool shape_can_split(const Shape *shape) {
    return shape->k == NO_K || (shape->k <= shape->n && (shape->k > 0 || shape->n == 0));
}

/* The largest next part that leaves 1 for each part still owed. The prefix carries its sum. */
static inline Element parts_largest_next(const Shape *shape, Prefix prefix, Range sizes) {
    return shape->n - prefix.carried - GREATER(sizes.low - prefix.length - 1, 0);
}

/* Family.longest for blocks, and for positive parts. */
Element blocks_longest(const Shape *shape);
Element parts_longest(const Shape *shape);

/* Family.check: the parts sum to n; and for the second, none is zero. */
bool parts_check_sum(const Space *space, const Object *parts, Element *culprit, Error *error);
bool parts_check_positive(const Space *space, const Object *parts, Element *culprit, Error *error);

#endif
