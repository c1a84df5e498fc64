/* Which items may stand where, with a bipartite matching of positions to items that is kept
 * complete as the prefix grows. A pick is let through only if an augmenting path can fill the later
 * positions, so rules on positions alone lead to no dead end (Hall's theorem).
 *
 * Positions are matched to places, of which each copy of an item has one. */
#ifndef COMBINATORICS_SEARCH_BACKTRACKING_POSITION_MATCHING_H
#define COMBINATORICS_SEARCH_BACKTRACKING_POSITION_MATCHING_H

#include "model/model.h"

typedef struct PositionMatching {
    const OrderRules *order;
    int count;     /* of the first positions; the later ones can take whatever is left */
    size_t words;  /* in a set of items */
    Words allowed; /* a set for each of those positions */

    Elements places;    /* by position */
    Elements positions; /* by place, or NOT_LISTED */
    Words unmatched;    /* the items with a place to spare */

    /* The items that a breadth-first search has reached. If it has failed, the later positions need
     * every copy of these, so none of them can be picked at that depth. */
    Words reached;
    int failed_depth;
    Elements queue;
    Elements sources; /* by position: the one that wants its place */
    int64_t work;
} PositionMatching;

/* From the rules, the family and the bounds on elements. `sorted` has all the items, each after
 * those that it needs; or is NULL. */
bool matching_start(PositionMatching *matching, const Model *model, const Element *sorted,
                    bool *is_feasible, WorkClock *clock, Error *error);

/* NULL if any item may stand there. */
static inline uint64_t *matching_items_at(const PositionMatching *matching, int position) {
    return position < matching->count ? matching->allowed.at + (size_t)position * matching->words
                                      : NULL;
}

/* For an item that is allowed there, and of which the prefix has left a copy. Nothing need be
 * undone when the prefix shrinks. */
bool matching_pick(PositionMatching *matching, int depth, Element item);

void matching_free(PositionMatching *matching);

#endif
