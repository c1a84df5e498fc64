/* Meet in the middle (Horowitz and Sahni), with counts in place of lists of sums.
 *
 * One total of the subsets. A subset is a subset of each half of the
 * items, so two short polynomials stand in for their product, which is never formed. That takes a
 * quarter of the additions, or for a few huge items their square root. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_MEET_IN_MIDDLE_H
#define COMBINATORICS_COUNT_POLYNOMIALS_MEET_IN_MIDDLE_H

#include "count/polynomials/method.h"

bool lattice_is_worth_halving(const Lattice *lattice);

/* As count_totals, for a positive cutoff, but right only there: one cell before it lumps together
 * all lower offsets. */
bool count_by_halves(const CountRequest *request, Polynomial *result, Error *error);

#endif
