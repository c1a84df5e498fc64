/* The schemes that pick k items (SCHEME_ONCE, SCHEME_DISTINCT and SCHEME_AGAIN), by dynamic
 * programming over the items and the number of picks, or by a closed form where there is one. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_PICKS_H
#define COMBINATORICS_COUNT_POLYNOMIALS_PICKS_H

#include "count/polynomials/convolution.h"

/* Fills an empty polynomial, which the caller releases even after a failure. Evenly spaced items,
 * and SCHEME_ONCE over two weights, need the dense form. */
bool count_k_picks(Convolution *convolution, Polynomial *result, Error *error);

#endif
