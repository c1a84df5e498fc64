/* Distributions by the schoolbook recurrence, for families too large to list. */
#ifndef COMBINATORICS_TESTS_PROPERTIES_DISTRIBUTION_MODEL_H
#define COMBINATORICS_TESTS_PROPERTIES_DISTRIBUTION_MODEL_H

#include "properties/harness.h"

typedef enum Draw { DRAW_ANY, DRAW_ONCE, DRAW_AGAIN, DRAW_DISTINCT, DRAW_TUPLE, DRAWS } Draw;

/* ways[t] objects have the total t, for t below `size`. */
typedef struct Counts {
    int size;
    mpz_t *ways;
    mpz_t all;
} Counts;

/* For items that are not negative. */
Counts counts_of(Draw draw, const int *items, int n, int k);
void counts_free(Counts *counts);

/* Whether no double is nearer to a / b, nor as near and even. */
bool is_nearest_double(double share, const mpz_t a, const mpz_t b);

#endif
