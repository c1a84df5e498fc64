/* Sums as a Tree, for a space whose own is a Sums. */
#ifndef COMBINATORICS_FAMILIES_SUMS_SUM_TREE_H
#define COMBINATORICS_FAMILIES_SUMS_SUM_TREE_H

#include "enumerate/family.h"

extern const Tree sum_tree;

#endif
