/* The distinct permutations of fewer than all the items of a multiset. */
#ifndef COMBINATORICS_FAMILIES_DISTINCT_ARRANGEMENTS_H
#define COMBINATORICS_FAMILIES_DISTINCT_ARRANGEMENTS_H

#include "core/family.h"

extern const Ordering distinct_arrangement_lex;

/* Family.survey and Family.count. */
bool distinct_arrangement_survey(Space *space, Problem *problem);
bool distinct_arrangement_count(Space *space, Number *count, Problem *problem);

#endif
