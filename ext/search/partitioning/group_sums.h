/* The sums in each group of a split that is built item by item: its size, its total, and the sum of
 * each row. If they would not all fit, only the first rows are followed. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_GROUP_SUMS_H
#define COMBINATORICS_SEARCH_PARTITIONING_GROUP_SUMS_H

#include "core/work_clock.h"
#include "search/partitioning/instance.h"

typedef struct GroupSums {
    const PartitionInstance *instance;
    int32_t row_count;
    ARRAY(int64_t) cells; /* group after group, from 1 */
} GroupSums;

enum { SUM_OF_SIZES = -2, SUM_OF_UNITS = -1 }; /* beside the rows */

static inline int64_t *group_sums_of(const GroupSums *sums, Element group) {
    return sums->cells.at + (size_t)(group - 1) * (size_t)(sums->row_count + 2) + 2;
}

/* Leaves so many empty groups. */
static inline bool group_sums_open(GroupSums *sums, const PartitionInstance *instance,
                                   Element groups, WorkClock *clock, Error *error) {
    sums->instance = instance;
    sums->row_count = instance->rows ? LESSER(instance->rows->count, MAX_GROUP_SUMS / groups) : 0;
    const size_t cells = (size_t)groups * (size_t)(sums->row_count + 2);
    return RESERVE(sums->cells, cells, error) &&
           work_clear(clock, sums->cells.at, cells * sizeof *sums->cells.at, error);
}

/* The item's coefficients in the rows that are followed. */
static inline SparseVector group_sums_column(const GroupSums *sums, Element item) {
    SparseVector column = sums->instance->items.at[item].column;
    while (column.count > 0 && column.at[column.count - 1].index >= sums->row_count)
        column.count--;
    return column;
}

/* `change` is 1, or -1 to take it out. */
static inline void group_sums_add(GroupSums *sums, Element item, Element group, int change) {
    const SparseVector column = group_sums_column(sums, item);
    int64_t *own = group_sums_of(sums, group);
    own[SUM_OF_SIZES] += change;
    own[SUM_OF_UNITS] += change * sums->instance->items.at[item].units;
    for (int32_t i = 0; i < column.count; i++)
        own[column.at[i].index] += change * column.at[i].coefficient;
}

/* How far a sum is below what the row allows (side 0), or above it. */
static inline int64_t row_gap(const LinearRow *row, int side, int64_t sum) {
    return GREATER(side == 0 ? row->allowed.low - sum : sum - row->allowed.high, 0);
}

#endif
