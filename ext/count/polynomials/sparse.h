/* Arithmetic on sparse polynomials: merging sorted lists, in place. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_SPARSE_H
#define COMBINATORICS_COUNT_POLYNOMIALS_SPARSE_H

#include "count/polynomials/polynomial.h"

/* sum += factor x^shift (the first `taken` cells of `addend`). They may be one polynomial. */
bool sparse_add(Ledger *ledger, Polynomial *sum, const Polynomial *addend, size_t taken,
                uint64_t shift, uint32_t factor, Error *error);

/* Bounds the size and cost of that, for `taken` cells that arrive at offsets up to `top`. */
bool sparse_rehearse(Ledger *ledger, Polynomial *sum, size_t taken, uint64_t top, Error *error);

#endif
