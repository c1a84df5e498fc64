/* Generate and test: the oracle for orderings that cannot be searched. It passes over the rows of a
 * plain scan that fail the exact test, and fills a window by going over the whole scan. */
#ifndef COMBINATORICS_SEARCH_GENERATE_AND_TEST_H
#define COMBINATORICS_SEARCH_GENERATE_AND_TEST_H

#include "enumerate/scan.h"
#include "search/best_first/oracle.h"

typedef struct GenerateAndTest {
    Oracle base;
    Scan *scan;    /* the owner's to set; it has a selection, a space and an object */
    bool is_fresh; /* its row has not been tested */

    Wide key; /* of the members wanted in order; or the highest so far, in a window */

    /* Feasibility probing: until there is a match, a search in lex order takes turns, in case it
     * can show that there is none. The owner sets the oracle, or NULL, and its kind. */
    Oracle *probe;
    bool is_probing;
    int64_t wasted; /* on rows that did not match */
    int64_t spent_before;
    ObjectStore probed;
} GenerateAndTest;

extern const OracleKind generate_and_test_kind;

#endif
