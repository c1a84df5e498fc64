/* The limits of a search. */
#ifndef COMBINATORICS_SEARCH_LIMITS_H
#define COMBINATORICS_SEARCH_LIMITS_H

#include "core/limits.h"

enum {
    MAX_LABELS = 1000000,         /* different ones, in all the quotas of a call */
    MAX_CARRIED_LABELS = 2000000, /* on all items, in all those quotas */

    /* A search does not fail at these. It goes on with weaker pruning, or in smaller batches. */
    MAX_POOLED_WEIGHTS = 1024 * 1024,   /* in all lists that prune; 44 bytes each */
    MAX_MAPPED_SUMS = 16 * 1024 * 1024, /* 2 bytes each */
    MAX_SIGNPOSTS = 8 * 1024 * 1024,    /* 2 bytes each */
    MAX_BATCH_BYTES = 40 * 1024 * 1024, /* of objects waiting their turn */
    MAX_MODEL_VARIABLES = 128 * 1024,   /* about 150 bytes each */
    MAX_MODEL_ROWS = 64 * 1024,         /* about 150 bytes each */
    MAX_MODEL_ENTRIES = 768 * 1024,     /* 32 bytes each */
    MAX_RELAXED_ROWS = 1024             /* at a time; 8 bytes times its square */
};

#endif
