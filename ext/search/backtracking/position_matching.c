#include "search/backtracking/position_matching.h"

/* ---- Augmenting paths ---- */

static Range places_of(const PositionMatching *matching, Element item) {
    const Multiset *multiset = matching->order->space->shape.multiset;
    return multiset ? (Range){multiset->ends[item], multiset->ends[item + 1] - 1}
                    : (Range){item, item};
}

static Element item_in_place(const PositionMatching *matching, Element place) {
    const Multiset *multiset = matching->order->space->shape.multiset;
    return multiset ? multiset->sorted[place] - 1 : place;
}

/* The item's first place whose position is in the range, or NOT_LISTED. */
static Element find_place(PositionMatching *matching, Element item, Range positions) {
    const Range places = places_of(matching, item);
    for (Element place = places.low; place <= places.high; place++, matching->work++)
        if (matching->positions.at[place] >= positions.low &&
            matching->positions.at[place] <= positions.high)
            return place;
    return NOT_LISTED;
}

static void give_place(PositionMatching *matching, int position, Element place) {
    matching->places.at[position] = place;
    matching->positions.at[place] = position;
}

static void give_spare_place(PositionMatching *matching, int position, Element item) {
    const Range spare = {NOT_LISTED, NOT_LISTED};
    give_place(matching, position, find_place(matching, item, spare));
    if (find_place(matching, item, spare) == NOT_LISTED)
        bit_set_remove(matching->unmatched.at, item);
}

/* This position takes a spare place, and each on the way back to the start takes that of the next.
 */
static void shift_places(PositionMatching *matching, int start, int position, Element item) {
    Element freed = matching->places.at[position];
    give_spare_place(matching, position, item);
    while (position != start) {
        position = matching->sources.at[position];
        const Element next = matching->places.at[position];
        give_place(matching, position, freed);
        freed = next;
    }
}

/* Finds another place for `start`, and moves only the positions after `depth`. */
static bool augment(PositionMatching *matching, int start, int depth) {
    uint64_t *reached = matching->reached.at;
    Element *queue = matching->queue.at;
    queue[0] = start;
    for (int head = 0, tail = 1; head < tail; head++) {
        const uint64_t *allowed = matching_items_at(matching, queue[head]);
        matching->work += 2 * (int64_t)matching->words + 10;
        for (size_t i = 0; i < matching->words; i++) {
            if (allowed[i] & matching->unmatched.at[i]) {
                shift_places(matching, start, queue[head],
                             bit_set_least(i, allowed[i] & matching->unmatched.at[i]));
                return true;
            }
        }
        for (size_t i = 0; i < matching->words; i++) {
            for (uint64_t fresh = allowed[i] & ~reached[i]; fresh; fresh &= fresh - 1) {
                const Range places = places_of(matching, bit_set_least(i, fresh));
                for (Element place = places.low; place <= places.high; place++) {
                    const int position = matching->positions.at[place];
                    if (position > depth) {
                        matching->sources.at[position] = queue[head];
                        queue[tail++] = position;
                    }
                }
                matching->work += 4 * (places.high - places.low + 1);
            }
            reached[i] |= allowed[i];
        }
    }
    return false;
}

static void forget_reached(PositionMatching *matching) {
    memset(matching->reached.at, 0, matching->words * sizeof(uint64_t));
}

/* Takes the place of a later position, which must then find another. */
static bool displace(PositionMatching *matching, int depth, Element item) {
    if (matching->failed_depth != depth)
        forget_reached(matching);
    matching->failed_depth = depth;
    if (bit_set_has(matching->reached.at, item))
        return false;
    const Element place = find_place(matching, item, (Range){depth + 1, INT32_MAX});
    const int displaced = matching->positions.at[place];
    give_place(matching, depth, place);
    if (augment(matching, displaced, depth))
        return true;
    give_place(matching, displaced, place);
    return false;
}

bool matching_pick(PositionMatching *matching, int depth, Element item) {
    if (depth >= matching->count || matching->order->repeats)
        return true;
    const Element old_place = matching->places.at[depth];
    const Element old_item = item_in_place(matching, old_place);
    if (item != old_item) {
        const bool was_unmatched = bit_set_has(matching->unmatched.at, old_item);
        matching->positions.at[old_place] = NOT_LISTED;
        bit_set_add(matching->unmatched.at, old_item);
        if (bit_set_has(matching->unmatched.at, item)) {
            give_spare_place(matching, depth, item);
        } else if (!displace(matching, depth, item)) {
            give_place(matching, depth, old_place);
            if (!was_unmatched)
                bit_set_remove(matching->unmatched.at, old_item);
            return false;
        }
    }
    matching->failed_depth = NOT_LISTED;
    return true;
}

/* ---- The allowed items ---- */

static void allow_items_at(PositionMatching *matching, const ElementBounds *elements,
                           int position) {
    const OrderRules *order = matching->order;
    uint64_t *allowed = matching_items_at(matching, position);
    Range kept = position < elements->count ? elements->allowed[position] : (Range){1, MAX_N};
    if (order->has_positions)
        memcpy(allowed, order_items_at(order, position), matching->words * sizeof *allowed);
    else
        bit_set_fill(allowed, order->item_count);
    if (order->is_deranged)
        bit_set_remove(allowed, position);
    if (order->is_cyclic && position == 0)
        kept.high = LESSER(kept.high, 1);
    for (Element item = 0; item < kept.low - 1; item++)
        bit_set_remove(allowed, item);
    for (Element item = kept.high; item < order->item_count; item++)
        bit_set_remove(allowed, item);
    matching->work += kept.high < MAX_N ? order->item_count : (int64_t)matching->words;
}

/* Where one item alone provides a label, those that need it cannot stand as early as it can (sweep
 * 1), nor it as late as they (-1). With such release times and deadlines, any matching can be put
 * in the order of the prerequisites by swaps (Garey and Johnson, 1976). */
static bool tighten_windows(PositionMatching *matching, const Element *sorted, int sweep,
                            WorkClock *clock, Error *error) {
    const OrderRules *order = matching->order;
    const int length = order->length;
    const Lists *labels = sweep > 0 ? &order->needers.labels : &order->providers.labels;
    const Lists *implied = sweep > 0 ? &order->providers.labels : &order->needers.labels;
    Element *margins = matching->queue.at; /* by label: positions kept free at that end */
    memset(margins, 0, (size_t)order->needers.items.count * sizeof *margins);
    for (int i = 0; i < length; i++) {
        const Element item = sorted[sweep > 0 ? i : length - 1 - i];
        const List own = lists_at(labels, item);
        const List others = lists_at(implied, item);
        int margin = 0;
        int passed = 0;
        for (int32_t j = 0; j < own.count; j++)
            if (lists_at(&order->providers.items, own.at[j]).count == 1)
                margin = GREATER(margin, margins[own.at[j]]);
        for (; passed < length; passed++) {
            uint64_t *allowed =
                matching_items_at(matching, sweep > 0 ? passed : length - 1 - passed);
            if (passed >= margin && bit_set_has(allowed, item))
                break;
            bit_set_remove(allowed, item);
        }
        for (int32_t j = 0; j < others.count; j++)
            margins[others.at[j]] = GREATER(margins[others.at[j]], passed + 1);
        if (!work_spend(clock, 4 * ((int64_t)passed + own.count + others.count), error))
            return false;
    }
    return true;
}

static bool has_any_item(const PositionMatching *matching, int position) {
    uint64_t any = 0;
    for (size_t i = 0; i < matching->words; i++)
        any |= matching_items_at(matching, position)[i];
    return any != 0;
}

static bool match_all(PositionMatching *matching, bool *is_feasible, WorkClock *clock,
                      Error *error) {
    const OrderRules *order = matching->order;
    for (Element place = 0; !order->repeats && place < order->space->shape.n; place++)
        matching->positions.at[place] = NOT_LISTED;
    bit_set_fill(matching->unmatched.at, order->item_count);
    for (int position = 0; *is_feasible && position < matching->count; position++) {
        forget_reached(matching);
        matching->places.at[position] = NOT_LISTED;
        *is_feasible = order->repeats ? has_any_item(matching, position)
                                      : augment(matching, position, NOT_LISTED);
        if (!work_spend(clock, matching->work, error))
            return false;
        matching->work = 0;
    }
    matching->failed_depth = NOT_LISTED;
    return true;
}

bool matching_start(PositionMatching *matching, const Model *model, const Element *sorted,
                    bool *is_feasible, WorkClock *clock, Error *error) {
    const OrderRules *order = matching->order = &model->order;
    const bool has_windows = sorted && (order->has_positions || model->elements.count > 0);
    matching->words = bit_set_words(order->item_count);
    matching->count = order->has_positions || order->is_deranged || has_windows
                          ? order->length
                          : GREATER(model->elements.count, order->is_cyclic && order->length > 0);
    if (matching->count == 0)
        return true;
    if (!RESERVE(matching->allowed, (size_t)matching->count * matching->words, error) ||
        !RESERVE(matching->places, matching->count, error) ||
        !RESERVE(matching->positions, order->space->shape.n, error) ||
        !RESERVE(matching->unmatched, matching->words, error) ||
        !RESERVE(matching->reached, matching->words, error) ||
        !RESERVE(matching->queue, GREATER(matching->count, order->needers.items.count), error) ||
        !RESERVE(matching->sources, matching->count, error))
        return false;
    for (int position = 0; position < matching->count; position++)
        allow_items_at(matching, &model->elements, position);
    return (!has_windows || (tighten_windows(matching, sorted, 1, clock, error) &&
                             tighten_windows(matching, sorted, -1, clock, error))) &&
           match_all(matching, is_feasible, clock, error);
}

void matching_free(PositionMatching *matching) {
    RELEASE(matching->allowed);
    RELEASE(matching->places);
    RELEASE(matching->positions);
    RELEASE(matching->unmatched);
    RELEASE(matching->reached);
    RELEASE(matching->queue);
    RELEASE(matching->sources);
}
