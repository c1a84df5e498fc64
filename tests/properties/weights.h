/* Random weights of every sort, and their sums worked out from their text. */
#ifndef COMBINATORICS_TESTS_PROPERTIES_WEIGHTS_H
#define COMBINATORICS_TESTS_PROPERTIES_WEIGHTS_H

#include "properties/harness.h"

typedef enum Sort {
    SORT_POSITIVE,
    SORT_SIGNED,
    SORT_NEGATIVE,
    SORT_REPEATED,   /* -1, 0 and 1 */
    SORT_WIDE,       /* up to 15 digits */
    SORT_HUGE,       /* eight of them just fit 64 bits */
    SORT_CENTS,      /* in steps of five */
    SORT_LONG_CENTS, /* together just under 2^53 cents, which repeated picks exceed */
    SORT_MILLIONTHS, /* as strings */
    SORT_DOUBLE,     /* too many digits to be summed exactly */
    SORT_COUNT
} Sort;

/* A JSON array. */
const char *random_weights(uint64_t *seed, Sort sort, int count);

/* Whether a column is the sum, in type and value, of an array of such weights. */
bool is_sum_of(sqlite3_stmt *row, int column, Sort sort, const char *weights);

#endif
