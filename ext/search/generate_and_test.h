/* A scan that passes over the members that do not meet a model: for orderings that cannot be
 * searched. As a Oracle it sorts such a scan, by going over it once for each pool. */
#ifndef COMBINATORICS_SEARCH_GENERATE_AND_TEST_H
#define COMBINATORICS_SEARCH_GENERATE_AND_TEST_H

#include "enumerate/scan.h"
#include "model/objective.h"
#include "search/best_first/windows.h"
#include "search/partitioning/partitioning.h"
#include "search/rank_order.h"

typedef struct GenerateAndTest {
    Oracle oracle;
    const Objective *objective;
    Wide tied_key;

    Scan *scan;
    Model *model;
    SolutionPool *pool;
    bool is_fresh; /* the scan's row has not been judged */

    /* Until there is a match, a search in lex order takes turns, in case it can show there is
     * none. The caller sets one of these two. */
    RankOrder *in_order;
    Partitioning *balancer; /* for groupings, which it also judges; open */
    enum { SCOUT_WAITING, SCOUT_OUT, SCOUT_DONE } scout;
    int64_t wasted; /* on rows that did not match */
    int64_t spent_before;
    ObjectStore scouted;
} GenerateAndTest;

/* The scan has a selection, a space and an object. The pool is open. */
bool sieve_start(GenerateAndTest *sieve, Scan *scan, Model *model, SolutionPool *pool,
                 Error *error);

/* Moves the scan to the next match, or to its end. */
bool sieve_next(GenerateAndTest *sieve, Error *error);

/* After starting: fills in `oracle`, which starts the scan again as often as it needs. Groupings
 * have no objective. */
void sieve_sort_by(GenerateAndTest *sieve, const Objective *objective);

void sieve_free(GenerateAndTest *sieve);

#endif
