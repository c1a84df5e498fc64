#include "search/partitioning/spread_bound.h"

#include "search/partitioning/filling.h"

bool outlook_open(SpreadBound *outlook, const PartitionInstance *squad, Error *error) {
    outlook->squad = squad;
    return RESERVE(outlook->lightest, squad->shape->n, error) &&
           RESERVE(outlook->held_below, squad->shape->n, error) &&
           RESERVE(outlook->roles, squad->shape->n, error) &&
           RESERVE(outlook->places, squad->shape->k, error);
}

static void list_free_items(SpreadBound *outlook, const Element *seats) {
    const PartitionItem *players = outlook->squad->by_weight.at;
    int64_t *lightest = outlook->lightest.at;
    Element count = 0;
    Element held = 0;
    Element negatives = 0;
    lightest[0] = outlook->load = 0;
    for (const PartitionItem *end = players + outlook->squad->shape->n; players < end; players++) {
        const Element seat = seats[players->item];
        if (seat == SEAT_HELD) {
            held++;
            outlook->load += players->units;
        }
        outlook->held_below.at[count] = held;
        lightest[count + 1] = lightest[count] + players->units;
        count += seat == SEAT_FREE;
        negatives = players->units < 0 ? count : negatives;
    }
    outlook->count = count;
    outlook->held = held;
    outlook->negatives = negatives;
    outlook->total = lightest[count] + outlook->load;
}

static void list_roles(SpreadBound *outlook, const Element *seats) {
    const PartitionItem *players = outlook->squad->by_weight.at;
    Element *role = outlook->roles.at;
    memset(outlook->free_in_role, 0, sizeof outlook->free_in_role);
    memset(outlook->held_in_role, 0, sizeof outlook->held_in_role);
    for (const PartitionItem *end = players + outlook->squad->shape->n; players < end; players++) {
        const Element seat = seats[players->item];
        *role = players->role;
        role += seat == SEAT_FREE;
        outlook->free_in_role[players->role] += seat == SEAT_FREE;
        outlook->held_in_role[players->role] += seat == SEAT_HELD;
    }
}

static void count_places(SpreadBound *outlook) {
    const Runs sizes = outlook->squad->shape->group_sizes;
    Range *places = outlook->places.at;
    Element groups = 0;
    places[0] = (Range){0, 0};
    for (int run = 0; run < sizes.count; run++)
        for (Element i = 0; i < outlook->unfilled[run]; i++, groups++)
            places[groups + 1].low = places[groups].low + sizes.at[run].value;
    for (Element i = 1; i <= groups; i++)
        places[i].high = places[groups].low - places[groups - i].low;
    outlook->empty_groups = groups;
    outlook->vacancies = outlook->count - places[groups].low;
    outlook->groups = groups + (outlook->held > 0);
}

static void negate_weights(SpreadBound *outlook) {
    const Element count = outlook->count;
    int64_t *lightest = outlook->lightest.at;
    Element *below = outlook->held_below.at;
    const int64_t all = lightest[count];
    for (Element low = 0, high = count; low <= high; low++, high--) {
        const int64_t sum = lightest[low];
        lightest[low] = lightest[high] - all;
        lightest[high] = sum - all;
    }
    for (Element low = 0, high = count - 1; outlook->held > 0 && low <= high; low++, high--) {
        const Element held = below[low];
        below[low] = outlook->held - below[high];
        below[high] = outlook->held - held;
    }
    if (outlook->squad->role_count > 1)
        elements_reverse(outlook->roles.at, count);
    outlook->negatives = count - outlook->negatives;
    outlook->load = -outlook->load;
    outlook->total = -outlook->total;
    outlook->poles = (KnownTotals){-outlook->poles.bottom, -outlook->poles.top};
}

/* ---- The arguments ---- */

/* So many groups weigh at least so much together. It is seldom news, so it seldom divides. */
static inline void conclude(SpreadBound *outlook, Element groups, int64_t weight) {
    KnownTotals *poles = &outlook->poles;
    const Element others = outlook->groups - groups;
    if (weight > CANNOT_FILL / 2) {
        *poles = (KnownTotals){outlook->squad->widest + 1, LESSER(poles->bottom, 0)};
        return;
    }
    if (weight > poles->top * groups)
        poles->top = share_rounded_up(weight, groups);
    if (others > 0 && outlook->total - weight < poles->bottom * others)
        poles->bottom = share_rounded_down(outlook->total - weight, others);
}

/* The largest groups do no better than to take all the lightest items. */
static void argue_from_sizes(SpreadBound *outlook) {
    Element groups = 0;
    for (int run = outlook->squad->shape->group_sizes.count;; groups += outlook->unfilled[run]) {
        const Element places = outlook->places.at[groups].high;
        if (groups > 0)
            conclude(outlook, groups,
                     least_filling(outlook, (Filling){groups, places, .has_held = false}));
        if (outlook->held > 0)
            conclude(outlook, groups + 1,
                     least_filling(outlook, (Filling){groups + 1, places + outlook->vacancies,
                                                      .has_held = true}));
        if (--run < 0)
            return;
    }
}

static inline int64_t least_in(const SpreadBound *outlook, Range places) {
    return outlook->lightest.at[GREATER(places.low, LESSER(outlook->negatives, places.high))];
}

/* The least weight in these places, if `needed` go to items among the `heavy` heaviest. */
static inline int64_t least_with(const SpreadBound *outlook, Range places, Element heavy,
                                 Element needed) {
    const int64_t *first_heavy = outlook->lightest.at + outlook->count - heavy;
    if (needed > heavy || needed > places.high)
        return CANNOT_FILL;
    return first_heavy[needed] - first_heavy[0] +
           least_in(outlook, (Range){GREATER(places.low - needed, 0), places.high - needed});
}

/* Call any number of the heaviest items heavy. If they cannot be shared evenly, the groups with
 * most of them have at least one more each than an even share. This is what sees an outlier. */
static void argue_from_heavy_items(SpreadBound *outlook) {
    Element held = 0;
    Element share = 0;
    Element over = 0;
    for (Element heavy = 1; heavy < outlook->count; heavy++) {
        const Element now_held =
            outlook->held > 0 ? outlook->held - outlook->held_below.at[outlook->count - heavy] : 0;
        for (over += 1 + now_held - held; over >= outlook->groups; over -= outlook->groups)
            share++;
        held = now_held;
        if (over == 0)
            continue;
        const Element needed = (share + 1) * over;
        int64_t weight = least_with(outlook, outlook->places.at[over], heavy, needed);
        if (outlook->held > 0) {
            const Range others = outlook->places.at[over - 1];
            const Range places = {others.low + outlook->vacancies,
                                  others.high + outlook->vacancies};
            const int64_t with_held =
                outlook->load + least_with(outlook, places, heavy, GREATER(needed - held, 0));
            weight = LESSER(weight, with_held);
        }
        conclude(outlook, over, weight);
    }
}

/* The same for the heaviest item alone, allowing for the roles of its companions. */
static void argue_from_heaviest_item(SpreadBound *outlook) {
    const Runs sizes = outlook->squad->shape->group_sizes;
    int64_t weight = CANNOT_FILL;
    if (outlook->held > 0)
        weight = least_filling(outlook, (Filling){1, outlook->vacancies, true, true});
    for (int run = 0; run < sizes.count; run++) {
        if (outlook->unfilled[run] == 0)
            continue;
        const int64_t own = least_filling(outlook, (Filling){1, sizes.at[run].value, false, true});
        weight = LESSER(weight, own);
    }
    conclude(outlook, 1, weight);
}

static Element paired_items(const SpreadBound *outlook) {
    const Runs sizes = outlook->squad->shape->group_sizes;
    const int run = sizes.at[0].value == 1 && sizes.count > 1;
    return sizes.at[run].value == 2 ? 2 * outlook->unfilled[run] : 0;
}

/* Pairs do best to match the heaviest with the lightest, and so on inwards. */
static void argue_from_pairs(SpreadBound *outlook) {
    for (Element low = 0, high = paired_items(outlook) - 1; low < high; low++, high--)
        conclude(outlook, 1, free_weight(outlook, low) + free_weight(outlook, high));
}

/* The same where no two that have a role, or no two that lack it, may be a pair. The heaviest of
 * them may hide in the other groups. */
static void argue_from_mixed_pairs(SpreadBound *outlook, int role, bool has_role) {
    const Element *roles = outlook->roles.at;
    Element hidden = outlook->count - paired_items(outlook);
    Element low = 0;
    for (Element high = outlook->count - 1; high >= 0; high--) {
        if ((roles[high] == role) != has_role || hidden-- > 0)
            continue;
        while (low < outlook->count && (roles[low] == role) == has_role)
            low++;
        conclude(outlook, 1,
                 low < outlook->count ? free_weight(outlook, high) + free_weight(outlook, low++)
                                      : CANNOT_FILL);
    }
}

static void argue_from_roles(SpreadBound *outlook) {
    const PartitionInstance *squad = outlook->squad;
    argue_from_heaviest_item(outlook);
    for (int role = 1; role < squad->role_count && paired_items(outlook) > 0; role++) {
        if (squad->roles[role].high <= 1)
            argue_from_mixed_pairs(outlook, role, true);
        if (squad->roles[role].low >= 1)
            argue_from_mixed_pairs(outlook, role, false);
    }
}

KnownTotals outlook_of(SpreadBound *outlook, const Element *seats, const Element *unfilled,
                       KnownTotals known) {
    const bool has_roles = outlook->squad->role_count > 1;
    outlook->unfilled = unfilled;
    list_free_items(outlook, seats);
    if (has_roles)
        list_roles(outlook, seats);
    count_places(outlook);
    outlook->poles =
        (KnownTotals){GREATER(known.top, share_rounded_up(outlook->total, outlook->groups)),
                      LESSER(known.bottom, share_rounded_down(outlook->total, outlook->groups))};
    for (int side = 0; side < 2; side++) {
        if (side > 0)
            negate_weights(outlook);
        argue_from_sizes(outlook);
        argue_from_heavy_items(outlook);
        argue_from_pairs(outlook);
        if (has_roles)
            argue_from_roles(outlook);
    }
    return (KnownTotals){-outlook->poles.bottom, -outlook->poles.top};
}

/* The weights were left negated. */
Range64 outlook_totals(const SpreadBound *outlook) {
    const Range sizes = outlook->places.at[1];
    const Range others = {outlook->count - sizes.high, outlook->count - sizes.low};
    const int64_t *lightest = outlook->lightest.at;
    return (Range64){least_in(outlook, others) - lightest[outlook->count],
                     -least_in(outlook, sizes)};
}

void outlook_free(SpreadBound *outlook) {
    RELEASE(outlook->lightest);
    RELEASE(outlook->held_below);
    RELEASE(outlook->roles);
    RELEASE(outlook->places);
}
