/* One total of the subsets, by meeting in the middle. A subset is a subset of each half of the
 * items, so two short polynomials stand in for their product, which is never formed. That takes a
 * quarter of the additions, or for a few huge items their square root. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_HALVES_H
#define COMBINATORICS_COUNT_POLYNOMIALS_HALVES_H

#include "count/polynomials/method.h"

bool lattice_is_worth_halving(const Lattice *lattice);

/* As reckon_totals, for a positive reach, but right only there: one cell before it lumps together
 * all lower offsets. */
bool reckon_by_halves(const Commission *commission, Polynomial *result, Error *error);

#endif
