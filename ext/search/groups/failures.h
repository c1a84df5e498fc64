/* Remembers the states from which no grouping could be finished, since many ways of dealing the
 * first groups leave the same kinds of item. A state is how many of each kind, and how many groups
 * of each size, are dealt: packed into words, and compared in full. A full table forgets. */
#ifndef COMBINATORICS_SEARCH_GROUPS_FAILURES_H
#define COMBINATORICS_SEARCH_GROUPS_FAILURES_H

#include "search/groups/outlook.h"

typedef ARRAY(uint64_t) Words;

typedef struct Failures {
    Elements counters; /* the bit at which each kind's count starts, and then each lot's */
    size_t state_words;
    size_t slot_count; /* a power of two, or 0 */
    size_t added;
    Words slots; /* a state, or zeros, and then its poles */
} Failures;

bool failures_open(Failures *failures, const Squad *squad, Problem *problem);

static inline void failures_forget(Failures *failures) {
    failures->slot_count = failures->added = 0;
}

/* `change` is 1 or -1. */
static inline void failures_count(const Failures *failures, uint64_t *state, Element counter,
                                  int change) {
    const Element bit = failures->counters.at[counter];
    state[bit / 64] += (uint64_t)change << bit % 64;
}

/* Something is dealt in this state. */
bool failures_add(Failures *failures, const uint64_t *state, Poles poles, Problem *problem);

/* What failed for being too far apart fails again from further apart. But where spreads below
 * `floor` were passed over, only the same poles are sure to. */
bool failures_include(const Failures *failures, const uint64_t *state, Poles poles, int64_t floor);

void failures_free(Failures *failures);

#endif
