/* The members that meet a goal, in rank order and with no near misses. They come from a race, and
 * from two short cuts: signposts where matches are dense, and a sweep where an ordering by size
 * would search the same sums once for each size. */
#ifndef COMBINATORICS_SEARCH_MATCHER_H
#define COMBINATORICS_SEARCH_MATCHER_H

#include "search/batch.h"
#include "search/race.h"
#include "search/signposts.h"

typedef struct Matcher {
    Race race;
    Batch *batch;
    Course course;
    Object *object; /* the last member passed, if `race.position` is set */
    int64_t spent_before;
    int64_t finds;

    /* The solver runs ahead, for the next `wanted` members. */
    size_t wanted;
    bool has_solver_end;
    ObjectStore solver_end;
    uint64_t stretch;
    size_t before_stretch; /* how many of the batch it found before that */

    bool is_serving; /* from the batch */
    bool is_last_batch;
    bool has_served;
    bool repeats_last; /* the search has resumed at the last member */
    ObjectStore resumed;

    bool may_sweep;
    int64_t posts; /* that signposts would need; 0 if they do not apply, -1 if not yet known */
    bool follows_posts;
    Signposts signposts;
} Matcher;

/* The race is open, and so is the batch. Looks for what the goal wants now. */
bool matcher_start(Matcher *matcher, Course course, Batch *batch, Object *object, Problem *problem);

/* Lowers `kept` to how many elements of the object are as they were. It may have moved even on a
 * pause, which comes every few microseconds of finding nothing. */
Progress matcher_advance(Matcher *matcher, int *kept, Problem *problem);

/* As search_reject, for a caller with a finer test than the goal's. */
bool matcher_reject(Matcher *matcher, Problem *problem);

void matcher_free(Matcher *matcher);

#endif
