/* The same knowledge as a Reach, for sums that are small enough to have a cell each. It is built 64
 * sums at a time, and so covers hundreds of prices in cents in a few milliseconds. */
#ifndef COMBINATORICS_SEARCH_SUM_MAP_H
#define COMBINATORICS_SEARCH_SUM_MAP_H

#include "search/effort.h"
#include "search/pool.h"

typedef struct SumMapPlan {
    int picks;    /* as in a ReachPlan */
    Span sums;    /* that have cells; the last picks of a match add up to no other */
    int64_t work; /* to build it, or 0 if it cannot be built */
} SumMapPlan;

typedef struct SumMap {
    SumMapPlan plan;        /* `work` is 0 when there is no map */
    ARRAY(uint16_t) starts; /* by picks and sum: the latest start that can make it, or 0 */
} SumMap;

/* For totals up to `highest`. */
SumMapPlan sum_map_plan(const Pool *pool, int picks, int64_t highest);

/* Failure leaves no map. */
bool sum_map_build(SumMap *map, const Pool *pool, SumMapPlan plan, Effort *effort,
                   Problem *problem);

/* False only if no `picks` more picks from `start` on add up to within `wanted`. */
bool sum_map_may_hit(const SumMap *map, Element start, Range picks, Span wanted);

void sum_map_free(SumMap *map);

#endif
