/* The limits of a search for groupings. It does not fail at them, but goes on more slowly. */
#ifndef COMBINATORICS_SEARCH_GROUPS_LIMITS_H
#define COMBINATORICS_SEARCH_GROUPS_LIMITS_H

#include "core/limits.h"

enum {
    MAX_FAILURE_BYTES = 32 * 1024 * 1024,
    MAX_DRAW_BYTES = 8 * 1024 * 1024, /* in the draws that a dealer keeps open, if more than one */
    MAX_OPEN_DRAWS = 64,
    MAX_DRAWN_SUMS = MAX_REACH_ENTRIES / 4 /* in their tables, for more than two groups */
};

#endif
