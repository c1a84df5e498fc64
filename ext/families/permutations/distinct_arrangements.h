/* The distinct permutations of fewer than all the items of a multiset. */
#ifndef COMBINATORICS_FAMILIES_PERMUTATIONS_DISTINCT_ARRANGEMENTS_H
#define COMBINATORICS_FAMILIES_PERMUTATIONS_DISTINCT_ARRANGEMENTS_H

#include "enumerate/family.h"

extern const Ordering distinct_arrangement_lex;

/* Family.prepare_steps and Family.count. */
bool distinct_arrangement_prepare_steps(Space *space, Error *error);

/* Sets Space.count, and `for_ranks` keeps the table that ranking needs. */
bool arrangements_tabulate(Space *space, bool for_ranks, Error *error);

#endif
