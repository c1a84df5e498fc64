/* The least that some of the open groups can weigh, if every group is to have its roles. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_FILLING_H
#define COMBINATORICS_SEARCH_PARTITIONING_FILLING_H

#include "search/partitioning/spread_bound.h"

/* Adding a total to this leaves more than half of it. */
#define CANNOT_FILL UNITS_CEILING

typedef struct Filling {
    Element groups;
    Element places; /* for free items */
    bool has_held;
    bool has_heaviest; /* of the free items; only where there are roles */
} Filling;

static inline int64_t free_weight(const SpreadBound *outlook, Element index) {
    return outlook->lightest.at[index + 1] - outlook->lightest.at[index];
}

/* Or CANNOT_FILL. */
int64_t least_filling(const SpreadBound *outlook, Filling filling);

#endif
