/* Permutations in the Trotter-Johnson order, where each step swaps two neighbours. */
#ifndef COMBINATORICS_FAMILIES_PERMUTATIONS_TROTTER_JOHNSON_H
#define COMBINATORICS_FAMILIES_PERMUTATIONS_TROTTER_JOHNSON_H

#include "enumerate/family.h"

extern const Ordering permutation_tj;

#endif
