/* How far apart the totals must end up, however the free items are dealt.
 *
 * Every argument here has one form: some j of the m open groups weigh at least X together. Then the
 * greatest total is at least X / j, and the least is at most what X leaves to each of the others.
 * Each is made again with the weights negated. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_SPREAD_BOUND_H
#define COMBINATORICS_SEARCH_PARTITIONING_SPREAD_BOUND_H

#include "search/partitioning/instance.h"

/* How far apart the totals are known to lie. */
typedef struct KnownTotals {
    int64_t top;    /* some total is this or more */
    int64_t bottom; /* some total is this or less */
} KnownTotals;

#define NO_POLES ((KnownTotals){-UNITS_CEILING, UNITS_CEILING})

static inline KnownTotals poles_with(KnownTotals poles, int64_t total) {
    return (KnownTotals){GREATER(poles.top, total), LESSER(poles.bottom, total)};
}

static inline int64_t poles_spread(KnownTotals poles) {
    return poles.top - poles.bottom;
}

static inline int64_t share_rounded_down(int64_t total, int64_t shares) {
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): some group is always open */
    return total / shares - (total % shares < 0);
}

static inline int64_t share_rounded_up(int64_t total, int64_t shares) {
    return -share_rounded_down(-total, shares);
}

/* Where an item is, if not in a group that has a number. */
enum { SEAT_FREE = 0, SEAT_HELD = -1 /* in the one group that is partly filled */ };

typedef struct SpreadBound {
    const PartitionInstance *squad;

    /* The free items, ascending. */
    Element count;
    Element negatives;
    ARRAY(int64_t) lightest; /* the sum of so many */
    Elements held_below;     /* how many held items come before each */
    Elements roles;
    Element free_in_role[MAX_ROLES];
    Element held_in_role[MAX_ROLES];

    Element held;
    Element vacancies; /* beside them */
    int64_t load;      /* their weight */

    const Element *unfilled;
    Element empty_groups;
    ARRAY(Range) places; /* the fewest and the most in so many of those */

    Element groups; /* with the partly filled one */
    int64_t total;
    KnownTotals poles;
} SpreadBound;

bool outlook_open(SpreadBound *outlook, const PartitionInstance *squad, Error *error);

/* `seats` has an entry for each item, and `unfilled` the number of empty groups for each lot of
 * sizes, which is not 0 for all. Returns `known`, pushed further apart. */
KnownTotals outlook_of(SpreadBound *outlook, const Element *seats, const Element *unfilled,
                       KnownTotals known);

/* Holds the total of any empty group, in the state last looked at. */
Range64 outlook_totals(const SpreadBound *outlook);

void outlook_free(SpreadBound *outlook);

#endif
