/* A depth-first walk that visits members in rank order and skips every branch that cannot meet a
 * goal on size and total. It may let a near miss through; SQLite checks each row again. */
#ifndef COMBINATORICS_SEARCH_SEARCH_H
#define COMBINATORICS_SEARCH_SEARCH_H

#include "core/watch.h"
#include "search/reach.h"

typedef struct Goal {
    Range sizes;
    ARRAY(Span)
    totals; /* ascending and apart; a member must fall in one, if the pool has weights */
    size_t total_count;
} Goal;

/* A prefix on the path, and the elements still to be tried after it. */
typedef struct Level {
    Range untried;
    int64_t sum;
    Element start;   /* in the pool; or what a Tree carries */
    bool is_certain; /* every member from here meets the goal, so `sum` is not kept up */
    bool is_pending; /* the prefix is itself a match, not yet reported */
    bool on_low;     /* the prefix is one of the lowest member allowed */
    bool on_high;
} Level;

typedef enum SearchResult { SEARCH_FOUND, SEARCH_OVER, SEARCH_FAILED } SearchResult;

typedef struct Search {
    /* The caller opens the pool, then sets the goal, then calls search_start. */
    Pool pool;
    Goal goal;
    Watch *watch;

    const Space *space;
    const Object *low;
    const Object *high;
    bool backwards;
    Range sizes;      /* of the present pass */
    Range sizes_left; /* for later passes, in an ordering by size */

    ARRAY(Level) levels;
    Elements path;
    int depth;
    int reported; /* how much of the path the caller's object still shares */

    /* Tables grow with the work that found nothing, so an easy search builds none. They outlive
     * a search, for the next one over the same weights. */
    Reach reach;
    ReachPlan plan;
    bool wants_table;
    uint64_t wasted;
    unsigned steps;
} Search;

/* Whether the ordering keeps the members with a common prefix together. */
static inline bool search_applies(const Space *space) {
    return space->ordering->traits & (TRAIT_DICTIONARY | TRAIT_BINARY);
}

/* Opens the pool and forgets all tables. `weights` is NULL for a goal on size alone. */
bool search_open(Search *search, const Space *space, const Weights *weights, Problem *problem);

/* `low` and `high` are the first and last members to consider, or NULL. They stay borrowed. */
bool search_start(Search *search, const Object *low, const Object *high, bool backwards,
                  Problem *problem);

/* On SEARCH_FOUND, `object` is the next match and `kept` is how many of its elements are as they
 * were. */
SearchResult search_advance(Search *search, Object *object, int *kept, Problem *problem);

void search_free(Search *search);

#endif
