/* The dynamic program for subset sums, on bit sets. It knows the same as sparse_sums.h, for sums
 * that are small enough to have a cell each. It is built 64 sums at a time, and so covers hundreds
 * of prices in cents in a few milliseconds. */
#ifndef COMBINATORICS_SEARCH_BACKTRACKING_DENSE_SUMS_H
#define COMBINATORICS_SEARCH_BACKTRACKING_DENSE_SUMS_H

#include "core/work_clock.h"
#include "model/suffix_bounds.h"

typedef struct DensePlan {
    int picks;    /* as in a SparsePlan */
    Range64 sums; /* that have cells; the last picks of a match add up to no other */
    int64_t work; /* to build it, or 0 if it cannot be built */
} DensePlan;

typedef struct DenseSums {
    DensePlan plan;         /* `work` is 0 when there is no table */
    ARRAY(uint16_t) starts; /* by picks and sum: the latest start that can make it, or 0 */
} DenseSums;

/* For totals up to `highest`. */
DensePlan dense_sums_plan(const SuffixBounds *suffixes, int picks, int64_t highest);

/* There is no table yet, and one that fails must be freed. */
bool dense_sums_build(DenseSums *dense, const SuffixBounds *suffixes, DensePlan plan,
                      WorkClock *clock, Error *error);

/* False only if no `picks` more picks from `start` on add up to within `wanted`. */
bool dense_sums_may_hit(const DenseSums *dense, Element start, Range picks, Range64 wanted);

void dense_sums_free(DenseSums *dense);

#endif
