/* Merging parallel columns (Andersen and Andersen, 1995). Items that are alike in every row, or
 * multiples of one another, give a search countless equal ways to fail. So a new variable, their
 * aggregate, takes their place in the rows, and the search branches on that. Unlike a solver we
 * must list every member, so the items stay, and a row outside the relaxation ties them to it. */
#ifndef COMBINATORICS_SEARCH_BRANCH_AND_CUT_PARALLEL_COLUMNS_H
#define COMBINATORICS_SEARCH_BRANCH_AND_CUT_PARALLEL_COLUMNS_H

#include "model/encoding.h"

/* Rewrites the encoding's program, if that at least halves the columns. Variables and rows keep
 * their numbers, and the aggregates and their rows come last. */
bool merge_parallel_columns(const Encoding *encoding, WorkClock *clock, Error *error);

#endif
