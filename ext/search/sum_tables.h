/* Which table of sums a search has. Tables grow with the work that found nothing, so an easy search
 * builds none. They outlive a search, for the next one over the same weights. */
#ifndef COMBINATORICS_SEARCH_SUM_TABLES_H
#define COMBINATORICS_SEARCH_SUM_TABLES_H

#include "search/goal.h"
#include "search/reach.h"
#include "search/sum_map.h"

typedef struct SumTables {
    Reach reach;
    SumMap map; /* in its place, once that costs no more */

    const Pool *pool;
    unsigned edition; /* of the goal */
    bool are_wanted;
    ReachPlan reach_plan;
    SumMapPlan map_plan;
    int most_picks; /* that a match can have, if there is a plan for a map */
    uint32_t largest_reach;
    uint64_t wasted; /* steps, which the search counts */
} SumTables;

/* Keeps what is still of use for the totals that this measure wants. It may be NULL. */
void sum_tables_plan(SumTables *tables, const Goal *goal, const Measure *measure, bool is_by_size);

/* The next table is due when the waste has cost about as much as building it will. */
bool sum_tables_grow_if_due(SumTables *tables, Effort *effort, Problem *problem);

/* Looks for the gaps that an extent spans. */
static inline bool sum_tables_may_hit(const SumTables *tables, Element start, Range picks,
                                      Span wanted) {
    if (tables->reach.capacity > 0)
        return reach_may_hit(&tables->reach, start, picks, wanted);
    if (tables->map.plan.work > 0)
        return sum_map_may_hit(&tables->map, start,
                               (Range){picks.low, LESSER(picks.high, tables->most_picks)}, wanted);
    return !tables->pool->is_counting || picks.low == picks.high ||
           pool_counting_hits(tables->pool, start, picks, wanted);
}

void sum_tables_free(SumTables *tables);

#endif
