/* Pearson's chi-square test, on what a query draws for consecutive seeds. */
#ifndef COMBINATORICS_TESTS_PROPERTIES_CHI_SQUARE_H
#define COMBINATORICS_TESTS_PROPERTIES_CHI_SQUARE_H

#include "properties/harness.h"

double pearson(const int *cells, int count, double expected);

/* One check. */
void judge(const char *what, double statistic, int freedom);

/* Runs a query for each seed from 0. Each must give `per_seed` numbers from 0 to bound - 1. */
const int *draw(const char *column, const char *rest, int seeds, int per_seed, int bound);

#endif
