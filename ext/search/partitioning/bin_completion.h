/* The candidates for one group, in dictionary order. The first free item leads it, and its
 * companions are a k-subset of the others, which the search finds under a model of their own. They
 * are told by their places among the free items, where the leader's is 0. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_BIN_COMPLETION_H
#define COMBINATORICS_SEARCH_PARTITIONING_BIN_COMPLETION_H

#include "search/backtracking/backtracking.h"
#include "search/partitioning/spread_bound.h"

typedef struct BinCompletion {
    const PartitionInstance *squad;
    WorkClock *clock;
    bool backwards;
    uint32_t largest_table;

    Element count;
    Elements items; /* by place */
    Elements twins; /* the nearest place with the same kind that a search meets sooner, or 0 */
    Elements scratch;

    Space space;
    Model model;
    Backtracking backtracking;
    bool is_over;
    int64_t turn; /* work until the next pause */
    ObjectStore picks;
    ObjectStore ends[2]; /* of the interval */
    bool has_end[2];
} BinCompletion;

/* The first four fields are set. Lists the free items in the order of `lineup`. Then comes
 * draw_size, and for each size: any draw_bound, draw_want, and draw_start. */
bool draw_open(BinCompletion *draw, const Element *lineup, const Element *seats, Error *error);

/* For a group of this size, which must leave enough of each label, and not too many, to the others.
 */
bool draw_size(BinCompletion *draw, Element size, Element other_groups, Error *error);

/* Makes a group of this grouping the lowest candidate (`end` 0) or the highest (1). */
void draw_bound(BinCompletion *draw, int end, const Object *grouping, Element group);

/* The totals that the whole group may have. The spans ascend. */
bool draw_want(BinCompletion *draw, const Range64 *totals, int count, Error *error);

/* Begins, or if `length` is not negative goes on after all that start with so many of `places`. */
bool draw_start(BinCompletion *draw, const Element *places, int length, Error *error);

/* Finds `picks`. On a pause they are the first few, under which it is looking. */
Progress draw_advance(BinCompletion *draw, Error *error);

/* How many of the picks show that this candidate is one met before, but for swapping twins; or more
 * than there are. Only one that shares more than `common` picks with it counts. */
int draw_echo(const BinCompletion *draw, int common);

/* All that start with so many picks have failed. Moves the last of them over any that would echo.
 */
void draw_pass_echoes(BinCompletion *draw, int length, int common);

/* Roughly the most that a draw holds, without its table of sums. */
size_t draw_bytes(const PartitionInstance *squad);

void draw_free(BinCompletion *draw);

#endif
