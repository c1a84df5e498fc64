#include "search/heuristics/exchanges.h"

#include <stdlib.h>

#define LEAST_MENDING 1e-10

static void offer_bundle(const SplitState *split, Offer *offer, int count, Element first,
                         Element second) {
    const PartitionItem *items = split->instance.items.at;
    offer->bundles[offer->count++] =
        (Bundle){items[first].units + (count - 1) * items[second].units, count, {first, second}};
}

/* A random few of the members come first, and the bundles are of those. */
void offer_of_group(SplitState *split, Element group, Neighbourhood *random, Element *members,
                    Offer *offer) {
    int32_t size = 0;
    for (Element item = split->groups.at[group].first; item != NO_ITEM; item = split->next.at[item])
        members[size++] = item;
    const int32_t singles = LESSER(size, MOST_BUNDLES / 2);
    offer->group = group;
    offer->count = 1;
    offer->bundles[0] = (Bundle){0};
    for (int32_t i = 0; i < singles; i++) {
        elements_swap(&members[i], &members[i + neighbourhood_random(random, size - i)]);
        offer_bundle(split, offer, 1, members[i], members[i]);
    }
    for (int32_t gap = 1; gap < singles; gap++)
        for (int32_t i = 0; i + gap < singles && offer->count < MOST_BUNDLES; i++)
            offer_bundle(split, offer, 2, members[i], members[i + gap]);
    split->work += 5 + size + 2 * offer->count;
}

/* Where sizes are given, two groups may also trade theirs. */
static bool keeps_sizes(const SplitState *split, Element a_size, Element b_size, int shift) {
    return split->instance.has_free_sizes ? a_size > shift && b_size > -shift
                                          : shift == 0 || a_size - shift == b_size;
}

/* Returns by how much the weighted violation rises. */
static double try_bundle(SplitState *split, const Bundle *bundle, Element from, Element to) {
    double rise = 0;
    for (int i = 0; i < bundle->count; i++)
        rise += split->groups.at[from].weight * split_try(split, bundle->items[i], from, -1) +
                split->groups.at[to].weight * split_try(split, bundle->items[i], to, 1);
    return rise;
}

static void move_bundle(SplitState *split, const Bundle *bundle, Element from, Element to) {
    for (int i = 0; i < bundle->count; i++) {
        split_remove(split, bundle->items[i], from);
        split_add(split, bundle->items[i], to);
    }
}

/* With nothing to mend, the rows are looked at only for a move that balances better. */
bool exchange_best(SplitState *split, const Offer *a, const Offer *b, bool balances) {
    const Element a_size = split_size(split, a->group);
    const Element b_size = split_size(split, b->group);
    const int64_t difference = split_total(split, a->group) - split_total(split, b->group);
    const bool may_mend =
        split->groups.at[a->group].violation + split->groups.at[b->group].violation > 0;
    const Bundle *best[2] = {NULL, NULL};
    int64_t least_gap = balances ? llabs(difference) : 0;
    double least_rise = 0;
    for (const Bundle *given = a->bundles; given < a->bundles + a->count; given++)
        for (const Bundle *taken = b->bundles; taken < b->bundles + b->count; taken++) {
            const int64_t gap = llabs(difference - 2 * (given->units - taken->units));
            if ((!may_mend && gap >= least_gap) ||
                !keeps_sizes(split, a_size, b_size, given->count - taken->count))
                continue;
            const double rise = try_bundle(split, given, a->group, b->group) +
                                try_bundle(split, taken, b->group, a->group);
            try_bundle(split, given, b->group, a->group);
            try_bundle(split, taken, a->group, b->group);
            if (rise < least_rise - LEAST_MENDING ||
                (rise < least_rise + LEAST_MENDING && gap < least_gap)) {
                least_rise = rise;
                least_gap = balances ? gap : 0;
                best[0] = given;
                best[1] = taken;
            }
        }
    split->work += a->count * b->count / 2;
    if (!best[0])
        return false;
    move_bundle(split, best[0], a->group, b->group);
    move_bundle(split, best[1], b->group, a->group);
    return true;
}
