/* The schemes whose choices are independent, so that the distribution is a product of polynomials.
 * Each fills an empty polynomial, which the caller releases even after a failure. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_PRODUCTS_H
#define COMBINATORICS_COUNT_POLYNOMIALS_PRODUCTS_H

#include "count/polynomials/convolution.h"

/* SCHEME_ANY: the product of 1 + x^value over the items. */
bool count_subsets(Convolution *convolution, Polynomial *result, Error *error);

/* Lowers `bits`, the size of the number of all subsets, to a bound on those within the cutoff. */
bool bound_subsets_within(const LatticeAxis *axis, uint64_t cutoff, InterruptPoll *poll,
                          double *bits, Error *error);

/* SCHEME_PER_AXIS: the product over the axes of the sum of x^value. */
bool count_tuples(Convolution *convolution, Polynomial *result, Error *error);

#endif
