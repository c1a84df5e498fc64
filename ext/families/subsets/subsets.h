/* A subset of 1..n as a binary number, with element 1 as the top bit. */
#ifndef COMBINATORICS_FAMILIES_SUBSETS_SUBSETS_H
#define COMBINATORICS_FAMILIES_SUBSETS_SUBSETS_H

#include "enumerate/family.h"

extern const Family subsets_family;

void subset_to_mask(Element n, const Object *subset, Number *mask);
void subset_from_mask(Element n, const Number *mask, Object *subset);

#endif
