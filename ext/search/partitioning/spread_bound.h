/* Lower bounds on the spread: how far apart the totals must end up, however the free items are
 * assigned.
 *
 * Every bound here has one form. Some j of the m open groups weigh at least X together. Then the
 * greatest total is at least X / j, and the least is at most what X leaves to each of the others.
 * Each bound is then applied again with the weights negated. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_SPREAD_BOUND_H
#define COMBINATORICS_SEARCH_PARTITIONING_SPREAD_BOUND_H

#include "search/partitioning/instance.h"

/* How far apart the totals are known to lie. */
typedef struct KnownTotals {
    int64_t top;    /* some total is this or more */
    int64_t bottom; /* some total is this or less */
} KnownTotals;

#define NO_KNOWN_TOTALS ((KnownTotals){-UNITS_CEILING, UNITS_CEILING})
#define ANY_KNOWN_TOTALS                                                                           \
    ((KnownTotals){UNITS_CEILING, -UNITS_CEILING}) /* further apart than any                       \
                                                    */

static inline KnownTotals known_with(KnownTotals known, int64_t total) {
    return (KnownTotals){GREATER(known.top, total), LESSER(known.bottom, total)};
}

static inline int64_t known_spread(KnownTotals known) {
    return known.top - known.bottom;
}

/* Where an item is, if not in a group that has a number. */
enum {
    GROUP_NONE = 0,
    GROUP_PARTIAL = -1 /* in the one group that is partly filled; such an item is called held */
};

typedef struct SpreadBound {
    const PartitionInstance *instance;

    /* The free items, ascending. */
    Element count;
    Element negatives;
    ARRAY(int64_t) lightest; /* the sum of so many */
    Elements held_below;     /* how many held items come before each */
    Elements classes;
    Element free_in_class[MAX_CLASSES];
    Element held_in_class[MAX_CLASSES];

    Element held;
    Element vacancies; /* beside them; where sizes are free, the caller sets it */
    int64_t load;      /* their weight */

    const Element *unfilled;

    ARRAY(Range) places; /* the fewest and the most in so many empty groups */

    Element groups; /* with the partly filled one */
    int64_t total;
    KnownTotals known;
} SpreadBound;

bool spread_bound_open(SpreadBound *bound, const PartitionInstance *instance, Error *error);

/* `group_of` has an entry for each item, and `unfilled` the number of empty groups for each run of
 * sizes, which is not 0 for all. Returns `known`, pushed further apart. */
KnownTotals spread_bound_of(SpreadBound *bound, const Element *group_of, const Element *unfilled,
                            KnownTotals known);

/* Holds the total of any empty group, in the state last looked at. */
Range64 spread_bound_totals(const SpreadBound *bound);

void spread_bound_free(SpreadBound *bound);

#endif
