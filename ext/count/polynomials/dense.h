/* Arithmetic on dense polynomials. Each operation is a few passes of long additions. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_DENSE_H
#define COMBINATORICS_COUNT_POLYNOMIALS_DENSE_H

#include "count/polynomials/lattice.h"
#include "count/polynomials/polynomial.h"

/* Adds cells of zero, up to the offset `top`. */
bool dense_extend(Budget *budget, Polynomial *poly, uint64_t top, Error *error);

/* sum += factor x^shift (the first `taken` cells of `addend`). They may be one polynomial. */
bool dense_add(Budget *budget, Polynomial *sum, const Polynomial *addend, size_t taken,
               uint64_t shift, uint32_t factor, Error *error);

/* Extends a palindrome of this degree, of which at least the lower half is there, to x^top. */
bool dense_unfold(Budget *budget, Polynomial *poly, uint64_t degree, uint64_t top, Error *error);

/* Multiplies by (1 - x^length) / (1 - x^stride), as far as x^top. The product must have no
 * negative coefficient. */
bool dense_spread(Budget *budget, Polynomial *poly, uint64_t stride, uint64_t length, uint64_t top,
                  Error *error);

/* Sets an empty polynomial to the k-th power of an axis's polynomial, as far as x^top. Its cost
 * does not grow with k, beyond the size of the result. */
bool dense_power(Budget *budget, Polynomial *poly, const LatticeAxis *axis, bool flipped, Element k,
                 uint64_t top, Error *error);

#endif
