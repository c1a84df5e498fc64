/* Remembers the states from which no grouping could be finished, since many ways of dealing the
 * first groups leave the same kinds of item. A state is how many of each kind, and how many groups
 * of each size, are dealt: packed into words, and compared in full. A full table forgets. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_STATE_NOGOODS_H
#define COMBINATORICS_SEARCH_PARTITIONING_STATE_NOGOODS_H

#include "search/partitioning/spread_bound.h"

typedef ARRAY(uint64_t) Words;

typedef struct StateNogoods {
    Elements counters; /* the bit at which each kind's count starts, and then each lot's */
    size_t state_words;
    size_t slot_count; /* a power of two, or 0 */
    size_t added;
    Words slots; /* a state, or zeros, and then its poles */
} StateNogoods;

bool failures_open(StateNogoods *failures, const PartitionInstance *squad, Error *error);

static inline void failures_forget(StateNogoods *failures) {
    failures->slot_count = failures->added = 0;
}

/* `change` is 1 or -1. */
static inline void failures_count(const StateNogoods *failures, uint64_t *state, Element counter,
                                  int change) {
    const Element bit = failures->counters.at[counter];
    state[bit / 64] += (uint64_t)change << bit % 64;
}

/* Something is dealt in this state. */
bool failures_add(StateNogoods *failures, const uint64_t *state, KnownTotals poles, Error *error);

/* What failed for being too far apart fails again from further apart. But where spreads below
 * `floor` were passed over, only the same poles are sure to. */
bool failures_include(const StateNogoods *failures, const uint64_t *state, KnownTotals poles,
                      int64_t floor);

void failures_free(StateNogoods *failures);

#endif
