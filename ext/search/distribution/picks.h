/* The schemes that pick k items: SCHEME_ONCE, SCHEME_DISTINCT and SCHEME_AGAIN. */
#ifndef COMBINATORICS_SEARCH_DISTRIBUTION_PICKS_H
#define COMBINATORICS_SEARCH_DISTRIBUTION_PICKS_H

#include "search/distribution/reckoning.h"

/* Fills an empty polynomial, which the caller releases even after a failure. The cases of
 * formulas.h need the dense form. */
bool reckon_picks(Reckoning *reckoning, Polynomial *result, Problem *problem);

#endif
