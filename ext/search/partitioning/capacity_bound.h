/* What a capacity implies for groups of free size and positive weights: Martello and Toth's lower
 * bound on the number of groups (1990), in Korf's form that counts wasted room, and the simplest
 * cases of their dominance criterion. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_CAPACITY_BOUND_H
#define COMBINATORICS_SEARCH_PARTITIONING_CAPACITY_BOUND_H

#include "search/partitioning/bin_completion.h"

typedef struct CapacityBound {
    const PartitionInstance *instance;
    int64_t capacity;
    Element count;
    ARRAY(int64_t) weights; /* of the free items, ascending */
} CapacityBound;

static inline bool capacity_bound_applies(const PartitionInstance *instance, int64_t capacity) {
    return instance->has_free_sizes && instance->by_weight.at[0].units > 0 &&
           capacity < instance->total;
}

static inline bool capacity_bound_open(CapacityBound *bound, const PartitionInstance *instance,
                                       Error *error) {
    bound->instance = instance;
    return RESERVE(bound->weights, instance->shape->n, error);
}

/* The two functions below speak of these free items. Without `group_of`, all are free. */
void capacity_bound_load(CapacityBound *bound, const Element *group_of, int64_t capacity);

Element capacity_least_groups(const CapacityBound *bound);

/* Whether the completion's candidate, which is not among the free items, has room for one of them:
 * beside its picks, or in place of one or two that weigh less. If it leads to a split, then so does
 * that fuller group. */
bool capacity_is_dominated(const CapacityBound *bound, const BinCompletion *completion,
                           int64_t total, Element other_groups);

#endif
