/* A rehearsal of the sparse form that finds its size exactly, by following which offsets occur: one
 * bit for each, in the polynomial's cells. Where totals lie close, that is some hundred times less
 * work than counting, so what will not fit is refused early. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_SURVEY_H
#define COMBINATORICS_COUNT_POLYNOMIALS_SURVEY_H

#include "count/polynomials/polynomial.h"

/* Adds the offsets of `addend` up to `last`, shifted. They may be one polynomial. Where totals lie
 * too far apart for this to pay, fails with ERROR_LIMIT and sets Ledger.is_abandoned. */
bool survey_add(Ledger *ledger, Polynomial *sum, Polynomial *addend, uint64_t last, uint64_t shift,
                Error *error);

#endif
