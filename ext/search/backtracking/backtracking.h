/* Backtracking: a depth-first search that visits members in rank order, and skips every branch that
 * suffix bounds, subset sums, nogoods or the constraints' own propagation rule out. Unless the
 * model is exact it lets near misses through, which are objects that the exact test then refuses.
 */
#ifndef COMBINATORICS_SEARCH_BACKTRACKING_BACKTRACKING_H
#define COMBINATORICS_SEARCH_BACKTRACKING_BACKTRACKING_H

#include "enumerate/lex_interval.h"
#include "search/backtracking/prefix_nogoods.h"
#include "search/backtracking/sequencing.h"
#include "search/backtracking/subset_sums.h"

/* A prefix on the path, and the elements still to be tried after it. */
typedef struct Level {
    Range untried;
    int64_t sum;
    Element start;   /* in the suffix bounds; or what a Tree carries */
    bool is_certain; /* every member from here has a wanted total */
    bool is_pending; /* the prefix is itself a match, not yet reported */
    bool on_low;     /* the prefix is one of the lowest member allowed */
    bool on_high;
} Level;

typedef struct Backtracking {
    Model *model;
    WorkClock *clock;
    LexInterval interval;
    Range sizes;      /* of the present pass */
    Range sizes_left; /* for later passes, in an ordering by size */

    /* One total leads: the narrowest, which alone gets a table of subset sums. */
    const TotalConstraint *lead; /* NULL if none is bounded */
    const RangeSet *totals;
    const SuffixBounds *suffixes;
    SuffixBounds weightless;
    SubsetSums tables;
    PrefixNogoods nogoods;
    ConstraintList others; /* all that prune but the lead */
    bool is_ordered;       /* then the rules on order, and the total of the steps, go to: */
    Sequencing sequencing;

    ARRAY(Level) levels;
    Elements path;
    int depth;
    int reported; /* how much of the path the caller's object still shares */

    unsigned steps;
} Backtracking;

/* The model is ready, and not infeasible. It and the interval's ends stay borrowed. */
bool backtracking_start(Backtracking *search, Model *model, LexInterval interval, WorkClock *clock,
                        Error *error);

/* Goes on from where it is, after the model has come to want less. */
void backtracking_narrow(Backtracking *search);

/* On PROGRESS_FOUND, `object` is the next match and `kept` is how many of its elements are as they
 * were. */
Progress backtracking_advance(Backtracking *search, Object *object, int *kept, Error *error);

/* Says that the last find was a near miss, as it will stay if the model narrows. */
bool backtracking_reject(Backtracking *search, Error *error);

void backtracking_free(Backtracking *search);

#endif
