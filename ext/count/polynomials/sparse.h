/* Arithmetic on sparse polynomials: merging sorted lists, in place. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_SPARSE_H
#define COMBINATORICS_COUNT_POLYNOMIALS_SPARSE_H

#include "count/polynomials/polynomial.h"

/* sum += factor x^shift (the first `taken` cells of `addend`). They may be one polynomial. */
bool sparse_add(Budget *budget, Polynomial *sum, const Polynomial *addend, size_t taken,
                uint64_t shift, uint32_t factor, Error *error);

/* Bounds the size and cost of that, for `taken` cells that arrive at offsets up to `top`. */
bool sparse_dry_run(Budget *budget, Polynomial *sum, size_t taken, uint64_t top, Error *error);

/* The symbolic phase, as in sparse matrix products: a dry run that finds the exact size by keeping
 * one bit for each offset. Where totals lie close, that is some hundred times less work than
 * counting, so what will not fit is refused early.
 *
 * Adds the offsets of `addend` up to `last`, shifted. They may be one polynomial. Where totals lie
 * too far apart for this to pay, fails with ERROR_LIMIT and sets Budget.is_abandoned. */
bool sparse_add_symbolic(Budget *budget, Polynomial *sum, Polynomial *addend, uint64_t last,
                         uint64_t shift, Error *error);

#endif
