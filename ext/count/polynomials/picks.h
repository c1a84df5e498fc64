/* The schemes that pick k items: SCHEME_ONCE, SCHEME_DISTINCT and SCHEME_AGAIN. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_PICKS_H
#define COMBINATORICS_COUNT_POLYNOMIALS_PICKS_H

#include "count/polynomials/reckoning.h"

/* Fills an empty polynomial, which the caller releases even after a failure. Evenly spaced items,
 * and SCHEME_ONCE over two weights, need the dense form. */
bool reckon_picks(Reckoning *reckoning, Polynomial *result, Error *error);

#endif
