#include "search/partitioning/spread_bound.h"

bool spread_bound_open(SpreadBound *bound, const PartitionInstance *instance, Error *error) {
    bound->instance = instance;
    return RESERVE(bound->lightest, instance->shape->n, error) &&
           RESERVE(bound->held_below, instance->shape->n, error) &&
           RESERVE(bound->classes, instance->shape->n, error) &&
           RESERVE(bound->places, instance->shape->k, error);
}

static void list_free_items(SpreadBound *bound, const Element *group_of) {
    const PartitionItem *items = bound->instance->by_weight.at;
    int64_t *lightest = bound->lightest.at;
    Element count = 0;
    Element held = 0;
    Element negatives = 0;
    lightest[0] = bound->load = 0;
    for (const PartitionItem *end = items + bound->instance->shape->n; items < end; items++) {
        const Element group = group_of[items->item];
        if (group == GROUP_PARTIAL) {
            held++;
            bound->load += items->units;
        }
        bound->held_below.at[count] = held;
        lightest[count + 1] = lightest[count] + items->units;
        count += group == GROUP_NONE;
        negatives = items->units < 0 ? count : negatives;
    }
    bound->count = count;
    bound->held = held;
    bound->negatives = negatives;
    bound->total = lightest[count] + bound->load;
}

static void list_classes(SpreadBound *bound, const Element *group_of) {
    const PartitionItem *items = bound->instance->by_weight.at;
    Element *class_index = bound->classes.at;
    memset(bound->free_in_class, 0, sizeof bound->free_in_class);
    memset(bound->held_in_class, 0, sizeof bound->held_in_class);
    for (const PartitionItem *end = items + bound->instance->shape->n; items < end; items++) {
        const Element group = group_of[items->item];
        *class_index = items->class_index;
        class_index += group == GROUP_NONE;
        bound->free_in_class[items->class_index] += group == GROUP_NONE;
        bound->held_in_class[items->class_index] += group == GROUP_PARTIAL;
    }
}

static void count_places(SpreadBound *bound) {
    const Runs sizes = bound->instance->shape->group_sizes;
    Range *places = bound->places.at;
    Element groups = 0;
    places[0] = (Range){0, 0};
    for (int run = 0; run < sizes.count; run++)
        for (Element i = 0; i < bound->unfilled[run]; i++, groups++)
            places[groups + 1].low = places[groups].low + sizes.at[run].value;
    for (Element i = 1; i <= groups; i++)
        places[i].high = places[groups].low - places[groups - i].low;

    bound->vacancies = bound->count - places[groups].low;
    bound->groups = groups + (bound->held > 0);
}

static void count_free_places(SpreadBound *bound) {
    const Range each = bound->instance->free_sizes.each;
    const Element groups = bound->unfilled[0];
    bound->vacancies = bound->held > 0 ? bound->vacancies : 0;
    const Element all = bound->count - bound->vacancies;
    for (Element i = 0; i <= groups; i++)
        bound->places.at[i] = (Range){GREATER(i * each.low, all - (groups - i) * each.high),
                                      LESSER(i * each.high, all - (groups - i) * each.low)};
    bound->groups = groups + (bound->held > 0);
}

static void negate_weights(SpreadBound *bound) {
    const Element count = bound->count;
    int64_t *lightest = bound->lightest.at;
    Element *below = bound->held_below.at;
    const int64_t all = lightest[count];
    for (Element low = 0, high = count; low <= high; low++, high--) {
        const int64_t sum = lightest[low];
        lightest[low] = lightest[high] - all;
        lightest[high] = sum - all;
    }
    for (Element low = 0, high = count - 1; bound->held > 0 && low <= high; low++, high--) {
        const Element held = below[low];
        below[low] = bound->held - below[high];
        below[high] = bound->held - held;
    }
    if (bound->instance->class_count > 1)
        elements_reverse(bound->classes.at, count);
    bound->negatives = count - bound->negatives;
    bound->load = -bound->load;
    bound->total = -bound->total;
    bound->known = (KnownTotals){-bound->known.bottom, -bound->known.top};
}

/* ---- Filling some of the open groups, with their share of each class ---- */

/* For groups that cannot be filled at all. It stays above half of this when a total is added. */
#define CANNOT_FILL UNITS_CEILING

typedef struct Filling {
    Element groups;
    Element places;    /* for free items */
    bool has_held;     /* one of the groups is the partly filled one */
    bool has_heaviest; /* they must take the heaviest free item; only where there are classes */
} Filling;

static inline int64_t free_weight(const SpreadBound *bound, Element index) {
    return bound->lightest.at[index + 1] - bound->lightest.at[index];
}

/* How many free items of a class these groups may take, so that the others can still have their
 * share. */
static Range class_share(const SpreadBound *bound, Filling filling, int class_index) {
    const Range each = bound->instance->classes[class_index];
    const int64_t own = filling.groups;
    const int64_t others = bound->groups - own;
    const int64_t all = bound->free_in_class[class_index] + bound->held_in_class[class_index];
    const int64_t taken =
        (filling.has_held ? bound->held_in_class[class_index] : 0) +
        (filling.has_heaviest && bound->classes.at[bound->count - 1] == class_index);
    const int64_t low = GREATER(own * each.low, all - others * each.high) - taken;
    const int64_t high = LESSER(own * each.high, all - others * each.low) - taken;
    return high < GREATER(low, 0) ? (Range){1, 0}
                                  : (Range){(Element)GREATER(low, 0), (Element)high};
}

/* The least that the groups can weigh together, or CANNOT_FILL. Greedily takes the lightest that
 * each class needs, and for the spare places the lightest of any. */
static int64_t least_filling(const SpreadBound *bound, Filling filling) {
    int64_t weight = filling.has_held ? bound->load : 0;
    if (bound->instance->class_count == 1)
        return weight + bound->lightest.at[filling.places];
    Range left[MAX_CLASSES];
    Element places = filling.places - filling.has_heaviest;
    Element spare = places;
    for (int class_index = 0; class_index < bound->instance->class_count; class_index++) {
        left[class_index] = class_share(bound, filling, class_index);
        spare -= left[class_index].low;
        if (left[class_index].low > left[class_index].high || spare < 0)
            return CANNOT_FILL;
    }
    for (Element i = 0; places > 0; i++) {
        if (i == bound->count - filling.has_heaviest)
            return CANNOT_FILL;
        Range *own = &left[bound->classes.at[i]];
        if (own->high == 0 || (own->low <= 0 && spare == 0))
            continue;
        spare -= own->low <= 0;
        *own = (Range){own->low - 1, own->high - 1};
        weight += free_weight(bound, i);
        places--;
    }
    return filling.has_heaviest ? weight + free_weight(bound, bound->count - 1) : weight;
}

/* ---- The bounds ---- */

/* So many groups weigh at least so much together. That seldom improves the bounds, so it
 * compares products first and divides only then. */
static inline void apply_least_weight(SpreadBound *bound, Element groups, int64_t weight) {
    KnownTotals *known = &bound->known;
    const Element others = bound->groups - groups;
    if (weight > CANNOT_FILL / 2) {
        *known = (KnownTotals){bound->instance->widest + 1, LESSER(known->bottom, 0)};
        return;
    }
    if (weight > known->top * groups)
        known->top = divide_up(weight, groups);
    if (others > 0 && bound->total - weight < known->bottom * others)
        known->bottom = divide_down(bound->total - weight, others);
}

/* The largest groups do no better than to take all the lightest items. */
static void bound_from_sizes(SpreadBound *bound) {
    Element groups = 0;
    for (int run = bound->instance->shape->group_sizes.count;; groups += bound->unfilled[run]) {
        const Element places = bound->places.at[groups].high;
        if (groups > 0)
            apply_least_weight(bound, groups,
                               least_filling(bound, (Filling){groups, places, .has_held = false}));
        if (bound->held > 0)
            apply_least_weight(bound, groups + 1,
                               least_filling(bound, (Filling){groups + 1, places + bound->vacancies,
                                                              .has_held = true}));
        if (--run < 0)
            return;
    }
}

static inline int64_t least_in(const SpreadBound *bound, Range places) {
    return bound->lightest.at[GREATER(places.low, LESSER(bound->negatives, places.high))];
}

/* The least weight in these places, if `needed` go to items among the `heavy` heaviest. */
static inline int64_t least_with(const SpreadBound *bound, Range places, Element heavy,
                                 Element needed) {
    const int64_t *first_heavy = bound->lightest.at + bound->count - heavy;
    if (needed > heavy || needed > places.high)
        return CANNOT_FILL;
    return first_heavy[needed] - first_heavy[0] +
           least_in(bound, (Range){GREATER(places.low - needed, 0), places.high - needed});
}

/* Call any number of the heaviest items heavy. If they cannot be shared evenly, the groups with
 * most of them have at least one more each than an even share. This is the pigeonhole principle,
 * and sees an outlier. */
static void bound_from_heavy_items(SpreadBound *bound) {
    Element held = 0;
    Element share = 0;
    Element over = 0;
    for (Element heavy = 1; heavy < bound->count; heavy++) {
        const Element now_held =
            bound->held > 0 ? bound->held - bound->held_below.at[bound->count - heavy] : 0;
        for (over += 1 + now_held - held; over >= bound->groups; over -= bound->groups)
            share++;
        held = now_held;
        if (over == 0)
            continue;
        const Element needed = (share + 1) * over;
        int64_t weight = least_with(bound, bound->places.at[over], heavy, needed);
        if (bound->held > 0) {
            const Range others = bound->places.at[over - 1];
            const Range places = {others.low + bound->vacancies, others.high + bound->vacancies};
            const int64_t with_held =
                bound->load + least_with(bound, places, heavy, GREATER(needed - held, 0));
            weight = LESSER(weight, with_held);
        }
        apply_least_weight(bound, over, weight);
    }
}

/* The same for the heaviest item alone, allowing for the classes of its companions. */
static void bound_from_heaviest_item(SpreadBound *bound) {
    const Runs sizes = bound->instance->shape->group_sizes;
    int64_t weight = CANNOT_FILL;
    if (bound->held > 0)
        weight = least_filling(bound, (Filling){1, bound->vacancies, true, true});
    for (int run = 0; run < sizes.count; run++) {
        if (bound->unfilled[run] == 0)
            continue;
        const int64_t own = least_filling(bound, (Filling){1, sizes.at[run].value, false, true});
        weight = LESSER(weight, own);
    }
    apply_least_weight(bound, 1, weight);
}

static Element paired_items(const SpreadBound *bound) {
    const Runs sizes = bound->instance->shape->group_sizes;
    const int run = sizes.at[0].value == 1 && sizes.count > 1;
    return sizes.at[run].value == 2 ? 2 * bound->unfilled[run] : 0;
}

/* Pairs do best to match the heaviest with the lightest, and so on inwards. */
static void bound_from_pairs(SpreadBound *bound) {
    for (Element low = 0, high = paired_items(bound) - 1; low < high; low++, high--)
        apply_least_weight(bound, 1, free_weight(bound, low) + free_weight(bound, high));
}

/* The same where no two in a class, or no two outside it, may be a pair. The heaviest of
 * them are left out, as many as could go to groups of other sizes. */
static void bound_from_mixed_pairs(SpreadBound *bound, int class_index, bool is_in_class) {
    const Element *classes = bound->classes.at;
    Element hidden = bound->count - paired_items(bound);
    Element low = 0;
    for (Element high = bound->count - 1; high >= 0; high--) {
        if ((classes[high] == class_index) != is_in_class || hidden-- > 0)
            continue;
        while (low < bound->count && (classes[low] == class_index) == is_in_class)
            low++;
        apply_least_weight(bound, 1,
                           low < bound->count ? free_weight(bound, high) + free_weight(bound, low++)
                                              : CANNOT_FILL);
    }
}

static void bound_from_classes(SpreadBound *bound) {
    const PartitionInstance *instance = bound->instance;
    bound_from_heaviest_item(bound);
    for (int class_index = 1; class_index < instance->class_count && paired_items(bound) > 0;
         class_index++) {
        if (instance->classes[class_index].high <= 1)
            bound_from_mixed_pairs(bound, class_index, true);
        if (instance->classes[class_index].low >= 1)
            bound_from_mixed_pairs(bound, class_index, false);
    }
}

KnownTotals spread_bound_of(SpreadBound *bound, const Element *group_of, const Element *unfilled,
                            KnownTotals known) {
    const bool has_classes = bound->instance->class_count > 1;
    bound->unfilled = unfilled;
    list_free_items(bound, group_of);
    if (has_classes)
        list_classes(bound, group_of);
    (bound->instance->has_free_sizes ? count_free_places : count_places)(bound);
    bound->known = (KnownTotals){GREATER(known.top, divide_up(bound->total, bound->groups)),
                                 LESSER(known.bottom, divide_down(bound->total, bound->groups))};
    for (int side = 0; side < 2; side++) {
        if (side > 0)
            negate_weights(bound);
        bound_from_sizes(bound);
        bound_from_heavy_items(bound);
        if (bound->instance->has_free_sizes)
            continue;
        bound_from_pairs(bound);
        if (has_classes)
            bound_from_classes(bound);
    }
    return (KnownTotals){-bound->known.bottom, -bound->known.top};
}

/* The weights were left negated. */
Range64 spread_bound_totals(const SpreadBound *bound) {
    const Range sizes = bound->places.at[1];
    const Range others = {bound->count - sizes.high, bound->count - sizes.low};
    return (Range64){least_in(bound, others) - bound->lightest.at[bound->count],
                     -least_in(bound, sizes)};
}

void spread_bound_free(SpreadBound *bound) {
    RELEASE(bound->lightest);
    RELEASE(bound->held_below);
    RELEASE(bound->classes);
    RELEASE(bound->places);
}
