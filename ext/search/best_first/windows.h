/* BestFirst first. The order in which members are reported need not be the order in which they are
 * found: gather all whose keys lie in a band next to the best still unreported, sort them, report
 * them, and take the next band. Bands widen as the reader goes on. A key with too many ties for a
 * pool is streamed by itself, in rank order. */
#ifndef COMBINATORICS_SEARCH_BEST_FIRST_WINDOWS_H
#define COMBINATORICS_SEARCH_BEST_FIRST_WINDOWS_H

#include "search/best_first/solution_pool.h"

/* A way to find members by key. */
typedef struct Oracle Oracle;

struct Oracle {
    /* Offers the pool every member in its band, which narrows meanwhile. It may instead raise
     * `keys.low` above the band's low end and return early. */
    bool (*gather)(Oracle *oracle, SolutionPool *pool, Error *error);

    /* The members that have one key, in rank order. `kept` is as in in_order_advance. */
    bool (*start_ties)(Oracle *oracle, Wide key, Error *error);
    Progress (*next_tie)(Oracle *oracle, Object *object, int *kept, Error *error);

    /* What it knows, which gathering may improve. */
    WideRange keys; /* of all members */
    bool is_real;
    double grain;        /* the narrowest band worth searching */
    double first_width;  /* of a band that is likely to hold few members */
    size_t least_wanted; /* so many cost about as much as one */
    int64_t work;        /* of the last gathering, less what would not grow with the band */
};

typedef struct BestFirst {
    Oracle *oracle;
    SolutionPool *pool;
    Wide next_key; /* all before it are reported or in the pool */
    double width;
    int64_t last_work;
    uint64_t reported;
    bool has_ties; /* at `next_key` */
    bool is_in_ties;
} BestFirst;

/* The pool is open. While ties are streamed, the oracle may use it. */
void best_first_start(BestFirst *best, Oracle *oracle, SolutionPool *pool);

/* Never pauses. */
Progress best_first_next(BestFirst *best, Object *object, int *kept, Error *error);

#endif
