/* The candidates for one group, in dictionary order. The first free item leads it, and its
 * companions are a k-subset of the others, which the search finds under a goal of their own. They
 * are told by their places among the free items, where the leader's is 0. */
#ifndef COMBINATORICS_SEARCH_GROUPS_DRAW_H
#define COMBINATORICS_SEARCH_GROUPS_DRAW_H

#include "search/groups/outlook.h"
#include "search/search.h"

typedef struct Draw {
    const Squad *squad;
    Effort *effort;
    bool backwards;
    uint32_t largest_table;

    Element count;
    Elements items; /* by place */
    Elements twins; /* the nearest place with the same kind that a search meets sooner, or 0 */
    Elements scratch;

    Space space;
    Goal goal;
    Search search;
    bool is_over;
    int64_t turn; /* work until the next pause */
    ObjectStore picks;
    ObjectStore ends[2]; /* of the course */
    bool has_end[2];
} Draw;

/* The first four fields are set. Lists the free items in the order of `lineup`. Then comes
 * draw_size, and for each size: any draw_bound, draw_want, and draw_start. */
bool draw_open(Draw *draw, const Element *lineup, const Element *seats, Problem *problem);

/* For a group of this size, which must leave enough of each label, and not too many, to the others.
 */
bool draw_size(Draw *draw, Element size, Element other_groups, Problem *problem);

/* Makes a group of this grouping the lowest candidate (`end` 0) or the highest (1). */
void draw_bound(Draw *draw, int end, const Object *grouping, Element group);

/* The totals that the whole group may have. The spans ascend. */
bool draw_want(Draw *draw, const Span *totals, int count, Problem *problem);

/* Begins, or if `length` is not negative goes on after all that start with so many of `places`. */
bool draw_start(Draw *draw, const Element *places, int length, Problem *problem);

/* Finds `picks`. On a pause they are the first few, under which it is looking. */
Progress draw_advance(Draw *draw, Problem *problem);

/* How many of the picks show that this candidate is one met before, but for swapping twins; or more
 * than there are. Only one that shares more than `common` picks with it counts. */
int draw_echo(const Draw *draw, int common);

/* All that start with so many picks have failed. Moves the last of them over any that would echo.
 */
void draw_pass_echoes(Draw *draw, int length, int common);

/* Roughly the most that a draw holds, without its table of sums. */
size_t draw_bytes(const Squad *squad);

void draw_free(Draw *draw);

#endif
