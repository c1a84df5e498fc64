/* The moves of local search on a split: two groups exchange up to two items each. A move is better
 * if it lowers the weighted violation, or else if it brings the two totals closer. */
#ifndef COMBINATORICS_EXCHANGES_H
#define COMBINATORICS_EXCHANGES_H

#include "search/heuristics/neighbourhood.h"
#include "search/heuristics/split_state.h"

enum { MOST_BUNDLES = 96 };

typedef struct Bundle {
    int64_t units;
    int count;
    Element items[2];
} Bundle;

/* What a group offers: every bundle if there are few, and otherwise a random choice. */
typedef struct Offer {
    Element group;
    int count;
    Bundle bundles[MOST_BUNDLES];
} Offer;

/* `members` is room for the group's items. */
void offer_of_group(SplitState *split, Element group, Neighbourhood *random, Element *members,
                    Offer *offer);

/* Makes the best exchange, if it is better than none. Totals count only if `balances`. */
bool exchange_best(SplitState *split, const Offer *a, const Offer *b, bool balances);

#endif
