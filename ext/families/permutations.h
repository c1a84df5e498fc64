/* What other families and the helper functions borrow from permutations. */
#ifndef COMBINATORICS_FAMILIES_PERMUTATIONS_H
#define COMBINATORICS_FAMILIES_PERMUTATIONS_H

#include "enumerate/family.h"

extern const Ordering permutation_lex;
extern const Ordering permutation_tj;

static inline bool shape_takes_all(const Shape *shape) {
    return shape->k == NO_K || shape->k == shape->n;
}

/* Ordering.first for any ordering that starts at 1, 2, 3, ... */
void permutation_identity(const Space *space, Object *permutation);

/* Dictionary steps, which also serve lists with repeats. */
Change arrangement_next(const Space *space, Object *list);
Change arrangement_prev(const Space *space, Object *list);

/* Of all n elements, in linear time. */
int permutation_parity(const Space *space, const Object *permutation);

#endif
