/* The first-fail principle (Haralick and Elliott, 1980), for the ordering `any`: propagate the
 * rows, and branch on the unmet one that has the fewest candidates to spare. On an exact cover that
 * is Knuth's Algorithm X.
 *
 * One early mistake can cost for ever, so until its first find it restarts, with other ties and
 * twice the patience. The tree that gives the first member then gives all the rest, once each. Only
 * integers steer it, so their order is the same on every platform. */
#ifndef COMBINATORICS_SEARCH_FIRST_FAIL_FIRST_FAIL_H
#define COMBINATORICS_SEARCH_FIRST_FAIL_FIRST_FAIL_H

#include "search/best_first/feasibility_probe.h"
#include "search/first_fail/pseudo_boolean.h"

typedef struct FirstFail {
    Oracle base; /* it lists, in its own order, and fills no windows */
    Encoding encoding;
    IntegerProgram program;
    PseudoBoolean formula;
    Elements decisions; /* the places on the trail whose other value is still to be tried */
    int32_t depth;

    uint64_t draws;
    int64_t failures;
    int64_t patience; /* failures before the next restart; INT64_MAX after a find */
    int64_t spent;
    FeasibilityProbe probe;
} FirstFail;

extern const OracleKind first_fail_kind;

/* Whether rows are the only rules, some row asks for picks, and no pick can be repeated. */
bool first_fail_suits(Model *model, bool *suits, Error *error);

void first_fail_free(FirstFail *search);

#endif
