/* Nogoods on states: the states from which no split could be finished. Many ways to choose the
 * first groups leave the same kinds of item, and so fail alike. A state is how many items of each
 * kind, and how many groups of each size, are assigned, packed into words. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_STATE_NOGOODS_H
#define COMBINATORICS_SEARCH_PARTITIONING_STATE_NOGOODS_H

#include "core/nogoods.h"
#include "search/partitioning/spread_bound.h"

typedef struct StateNogoods {
    Elements counters; /* the bit at which each kind's count starts, and then each size's */
    Nogoods cache;     /* from a state to the KnownTotals with which it failed */
} StateNogoods;

/* Sets `cache.key_words`, the length of a state. */
bool state_nogoods_open(StateNogoods *nogoods, const PartitionInstance *instance, Error *error);

/* `change` is 1 or -1. */
static inline void state_count(const StateNogoods *nogoods, uint64_t *state, Element counter,
                               int change) {
    const Element bit = nogoods->counters.at[counter];
    state[bit / 64] += (uint64_t)change << bit % 64;
}

/* Something is assigned in this state. */
bool state_nogoods_add(StateNogoods *nogoods, const uint64_t *state, KnownTotals known,
                       Error *error);

/* Dominance: a state that failed because its totals lay too far apart fails again if they lie
 * further apart. But where spreads below `floor` were passed over, only the same totals are sure
 * to. */
bool state_nogoods_include(const StateNogoods *nogoods, const uint64_t *state, KnownTotals known,
                           int64_t floor);

#endif
