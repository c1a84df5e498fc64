/* Best first. The order in which members are reported need not be the order in which they are
 * found: gather all whose keys lie in a band next to the best still unreported, sort them, report
 * them, and take the next band. Bands widen as the reader goes on. A key with too many ties for a
 * batch is streamed by itself, in rank order. */
#ifndef COMBINATORICS_SEARCH_BEST_H
#define COMBINATORICS_SEARCH_BEST_H

#include "search/batch.h"

/* A way to find members by key. */
typedef struct Finder Finder;

struct Finder {
    /* Offers the batch every member in its band, which narrows meanwhile. It may instead raise
     * `keys.low` above the band's low end and return early. */
    bool (*gather)(Finder *finder, Batch *batch, Problem *problem);

    /* The members that have one key, in rank order. `kept` is as in matcher_advance. */
    bool (*start_ties)(Finder *finder, Wide key, Problem *problem);
    Progress (*next_tie)(Finder *finder, Object *object, int *kept, Problem *problem);

    /* What it knows, which gathering may improve. */
    Band keys; /* of all members */
    bool is_real;
    double grain;        /* the narrowest band worth searching */
    double first_width;  /* of a band that is likely to hold few members */
    size_t least_wanted; /* so many cost about as much as one */
    int64_t work;        /* of the last gathering, less what would not grow with the band */
};

typedef struct Best {
    Finder *finder;
    Batch *batch;
    Wide next_key; /* all before it are reported or in the batch */
    double width;
    int64_t last_work;
    uint64_t reported;
    bool has_crowd; /* at `next_key` */
    bool is_in_crowd;
} Best;

/* The batch is open. While ties are streamed, the finder may use it. */
void best_start(Best *best, Finder *finder, Batch *batch);

/* Never pauses. */
Progress best_next(Best *best, Object *object, int *kept, Problem *problem);

#endif
