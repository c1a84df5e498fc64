/* Generate and test: the oracle for orderings that cannot be searched. It passes over the rows of a
 * plain scan that fail the exact test, and fills a window by going over the whole scan. */
#ifndef COMBINATORICS_SEARCH_GENERATE_AND_TEST_H
#define COMBINATORICS_SEARCH_GENERATE_AND_TEST_H

#include "enumerate/scan.h"
#include "search/best_first/feasibility_probe.h"

typedef struct GenerateAndTest {
    Oracle base;
    Scan *scan;    /* the owner's to set; it has a selection, a space and an object */
    bool is_fresh; /* its row has not been tested */

    Wide key; /* of the members wanted in order; or the highest so far, in a window */

    FeasibilityProbe probe;
    int64_t wasted; /* on rows that did not match */
} GenerateAndTest;

extern const OracleKind generate_and_test_kind;

#endif
