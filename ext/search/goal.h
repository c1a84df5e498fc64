/* What a member must meet. Its size, each of its totals and each label of its quotas are all a sum
 * over the picks, with a least and a most. Whatever prunes or orders reads this, and knows nothing
 * of tables or JSON.
 *
 * Open it when the arguments change, and fill in the weights and quotas. For each scan: reset it,
 * bound it, and if there is to be a search, ready it. */
#ifndef COMBINATORICS_SEARCH_GOAL_H
#define COMBINATORICS_SEARCH_GOAL_H

#include "search/pool.h"
#include "search/quotas.h"

enum { MAX_MEASURES = 16, NO_MEASURE = -1 };

typedef struct Limit {
    Total value;
    bool is_set;
    bool is_strict;
} Limit;

/* Ascending and apart. */
typedef struct Spans {
    ARRAY(Span) list;
    size_t count;
} Spans;

/* One list of weights, and what is asked of its total. */
typedef struct Measure {
    Weights weights;
    Limit floor;
    Limit ceiling;
    ARRAY(Total) targets; /* if there are any, a search may skip all other totals */
    size_t target_count;

    /* For a search. The spans are in the pool's units, and exact unless it has slack. */
    bool has_pool;
    bool prunes;
    Pool pool;
    Spans allowed;
    Spans wanted; /* the part of that which is being looked for now */
} Measure;

/* Which pick first made a total overflow. */
typedef struct Overflow {
    int measure;
    int position;
    Element element;
} Overflow;

typedef struct Goal {
    Watch *watch; /* optional, and the owner's to set; for getting ready on very many items */
    const Space *space;
    Range sizes;
    ARRAY(Measure) measures;
    int measure_count;
    Quotas quotas;

    unsigned bounded; /* a bit for each measure that has a limit */
    int pruning_count;
    bool is_hopeless;
    bool is_exact; /* a search finds no near misses, while it wants nothing past a zoom's horizon */

    unsigned edition;  /* changes whenever the pools do */
    Overflow overflow; /* `element` is 0 until there is one */
} Goal;

/* Leaves no quotas, and the weights to be filled in before they are bounded. */
bool goal_open(Goal *goal, const Space *space, int measure_count, Problem *problem);

/* Lifts every bound but the quotas. */
void goal_reset(Goal *goal);

void goal_raise_floor(Goal *goal, int measure, Total floor, bool is_strict);
void goal_lower_ceiling(Goal *goal, int measure, Total ceiling, bool is_strict);
bool goal_add_target(Goal *goal, int measure, Total target, Problem *problem);

/* Whether anything but size is asked. */
static inline bool goal_sifts(const Goal *goal) {
    return goal->bounded || goal->quotas.count > 0;
}

/* Fails, and sets `overflow`, if the total does not fit. */
bool goal_total(Goal *goal, int measure, const Object *object, Total *total, Problem *problem);

/* Whether a total is within a measure's limits. */
bool measure_admits(const Measure *measure, Total total);

/* The exact test of the limits and quotas. Sizes and targets are left to the caller. */
bool goal_admits(Goal *goal, const Object *object, bool *admits, Problem *problem);

/* Once it is ready: whether more than one total, or any quota, prunes. */
static inline bool goal_has_several_rules(const Goal *goal) {
    return goal->pruning_count > 1 || goal->quotas.count > 0;
}

/* Opens the pools and finds the spans. With `is_ordered`, the first measure prunes even if it has
 * no limit. */
bool goal_ready(Goal *goal, bool is_ordered, Problem *problem);

/* As pool_zoom, for a measure that prunes. It then wants all that it allows. */
bool goal_zoom(Goal *goal, int measure, int side, double reach, Problem *problem);

/* Whether all that it wants is within the horizon of its zoom, if it has one. */
bool measure_sees_wanted(const Measure *measure);

/* Sets the first measure's `wanted` to what it allows within these spans, which ascend. */
bool goal_want(Goal *goal, const Span *spans, int count, Problem *problem);

static inline Span spans_hull(const Spans *spans) {
    return spans->count == 0 ? NO_SPAN
                             : (Span){spans->list.at[0].low, spans->list.at[spans->count - 1].high};
}

int64_t spans_widest(const Spans *spans);

void goal_free(Goal *goal);

#endif
