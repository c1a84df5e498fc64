/* A depth-first walk that visits members in rank order and skips every branch that plainly cannot
 * meet the goal. It lets near misses through unless the goal is exact. */
#ifndef COMBINATORICS_SEARCH_SEARCH_H
#define COMBINATORICS_SEARCH_SEARCH_H

#include "search/course.h"
#include "search/near_misses.h"
#include "search/rules.h"
#include "search/sum_tables.h"

/* A prefix on the path, and the elements still to be tried after it. */
typedef struct Level {
    Range untried;
    int64_t sum;
    Element start;   /* in the pool; or what a Tree carries */
    bool is_certain; /* every member from here has a wanted total */
    bool is_pending; /* the prefix is itself a match, not yet reported */
    bool on_low;     /* the prefix is one of the lowest member allowed */
    bool on_high;
} Level;

typedef struct Search {
    Goal *goal;
    Effort *effort;
    Course course;
    Range sizes;      /* of the present pass */
    Range sizes_left; /* for later passes, in an ordering by size */

    /* One total leads: the narrowest, which alone gets a table of sums. Rules keeps the rest. */
    const Measure *lead; /* NULL if none is bounded */
    const Spans *totals;
    const Pool *pool;
    Pool weightless;
    SumTables tables;
    NearMisses near_misses;
    Rules rules;

    ARRAY(Level) levels;
    Elements path;
    int depth;
    int reported; /* how much of the path the caller's object still shares */

    unsigned steps;
} Search;

/* The goal is ready, and not hopeless. It and the course's ends stay borrowed. */
bool search_start(Search *search, Goal *goal, Course course, Effort *effort, Problem *problem);

/* Goes on from where it is, after the goal has come to want less. */
void search_narrow(Search *search);

/* On PROGRESS_FOUND, `object` is the next match and `kept` is how many of its elements are as they
 * were. */
Progress search_advance(Search *search, Object *object, int *kept, Problem *problem);

/* Says that the last find was a near miss, as it will stay if the goal narrows. */
bool search_reject(Search *search, Problem *problem);

void search_free(Search *search);

#endif
