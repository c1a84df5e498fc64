/* Picks of k items whose distribution has a formula. Both need the dense form, and every offset
 * occurs. Each fills an empty polynomial, which the caller releases even after a failure. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_FORMULAS_H
#define COMBINATORICS_COUNT_POLYNOMIALS_FORMULAS_H

#include "count/polynomials/reckoning.h"

/* Evenly spaced items, such as ranks without ties. */
bool reckon_even_picks(Reckoning *reckoning, Polynomial *result, Error *error);

/* SCHEME_ONCE over items of two weights, as in Fisher's exact test. */
bool reckon_two_piles(Reckoning *reckoning, Polynomial *result, Error *error);

#endif
