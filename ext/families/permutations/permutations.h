/* What other families and the helper functions borrow from permutations. */
#ifndef COMBINATORICS_FAMILIES_PERMUTATIONS_PERMUTATIONS_H
#define COMBINATORICS_FAMILIES_PERMUTATIONS_PERMUTATIONS_H

#include "enumerate/family.h"

extern const Family permutations_family;

extern const Ordering permutation_lex;

bool permutation_check(const Space *space, const Object *permutation, Element *culprit,
                       Error *error);
void permutation_lex_rank(const Space *space, const Object *permutation, Number *rank);
void permutation_lex_unrank(const Space *space, Number *rank, Object *permutation);

/* Dictionary steps, which also serve lists with repeats. */
Change arrangement_next(const Space *space, Object *object);
Change arrangement_prev(const Space *space, Object *object);

#endif
