/* Which table of subset sums a search has, sparse or dense. Tables grow with the work that found
 * nothing, so an easy search builds none. They outlive a search, for the next one over the same
 * weights. */
#ifndef COMBINATORICS_SEARCH_BACKTRACKING_SUBSET_SUMS_H
#define COMBINATORICS_SEARCH_BACKTRACKING_SUBSET_SUMS_H

#include "model/model.h"
#include "search/backtracking/dense_sums.h"
#include "search/backtracking/sparse_sums.h"

typedef struct SubsetSums {
    SparseSums sparse;
    DenseSums dense; /* in its place, once that costs no more */

    const SuffixBounds *suffixes;
    unsigned edition; /* of the model */
    bool are_wanted;
    SparsePlan sparse_plan;
    DensePlan dense_plan;
    int most_picks; /* that a match can have, if there is a plan for dense sums */
    uint32_t largest_sparse;
    uint64_t wasted; /* steps, which the search counts */
} SubsetSums;

/* Keeps what is still of use for the totals that this constraint wants. It may be NULL. */
void subset_sums_plan(SubsetSums *tables, const Model *model, const TotalConstraint *total,
                      bool is_by_size);

/* The next table is due when the waste has cost about as much as building it will. */
bool subset_sums_grow_if_due(SubsetSums *tables, WorkClock *clock, Error *error);

/* Looks for the gaps that an extent covers. */
static inline bool subset_sums_may_hit(const SubsetSums *tables, Element start, Range picks,
                                       Range64 wanted) {
    if (tables->sparse.capacity > 0)
        return sparse_sums_may_hit(&tables->sparse, start, picks, wanted);
    if (tables->dense.plan.work > 0)
        return dense_sums_may_hit(&tables->dense, start,
                                  (Range){picks.low, LESSER(picks.high, tables->most_picks)},
                                  wanted);
    return !tables->suffixes->is_counting || picks.low == picks.high ||
           suffixes_counting_hits(tables->suffixes, start, picks, wanted);
}

void subset_sums_free(SubsetSums *tables);

#endif
