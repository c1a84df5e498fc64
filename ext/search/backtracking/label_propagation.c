#include "search/backtracking/label_propagation.h"

#include <string.h>

#define ENDLESS_COPIES (INT32_MAX / 2)

static List labels_of_pick(const LabelPropagation *labels, const Labelling *labelling, int depth) {
    return depth >= 0 && depth < labels->depth
               ? lists_at(&labelling->labels, labels->path.at[depth])
               : (List){NULL, 0};
}

/* ---- Prerequisites ---- */

/* `sign` is 1 for a pick, and -1 to take it back. */
static ALWAYS_INLINE void provide(LabelPropagation *labels, Element item, int sign) {
    const OrderRules *order = labels->order;
    const List provided = lists_at(&order->providers.labels, item);
    for (int32_t i = 0; i < provided.count; i++) {
        if ((labels->provided.at[provided.at[i]] += sign) != (sign > 0))
            continue;
        const List needers = lists_at(&order->needers.items, provided.at[i]);
        for (const Element *needer = needers.at; needer < needers.at + needers.count; needer++) {
            if ((labels->unmet.at[*needer] -= sign) == 0)
                bit_set_add(labels->ready.at, *needer);
            else
                bit_set_remove(labels->ready.at, *needer);
        }
        labels->work += 2 * needers.count;
    }
    labels->work += 2 * provided.count;
}

static void reset_needs(LabelPropagation *labels) {
    const OrderRules *order = labels->order;
    memset(labels->provided.at, 0, (size_t)order->needers.items.count * sizeof(Element));
    for (Element item = 0; item < order->item_count; item++) {
        labels->unmet.at[item] = lists_at(&order->needers.labels, item).count;
        if (labels->unmet.at[item] > 0)
            bit_set_remove(labels->ready.at, item);
    }
}

/* Kahn's topological sort. Returns how many picks the sorted items allow. */
static int64_t sort_by_needs(LabelPropagation *labels) {
    const OrderRules *order = labels->order;
    Element *sorted = labels->sorted.at;
    int64_t picks = 0;
    Element count = 0;
    reset_needs(labels);
    for (Element item = 0; item < order->item_count; item++)
        if (labels->unmet.at[item] == 0)
            sorted[count++] = item;
    for (Element next = 0; next < count; next++) {
        const List provided = lists_at(&order->providers.labels, sorted[next]);
        picks += order_copies(order, sorted[next]);
        for (int32_t i = 0; i < provided.count; i++) {
            const List needers = lists_at(&order->needers.items, provided.at[i]);
            const bool is_first = labels->provided.at[provided.at[i]]++ == 0;
            for (int32_t j = 0; is_first && j < needers.count; j++)
                if (--labels->unmet.at[needers.at[j]] == 0)
                    sorted[count++] = needers.at[j];
        }
    }
    reset_needs(labels);
    return picks;
}

/* ---- Apart ---- */

static ALWAYS_INLINE void thin_crowds(LabelPropagation *labels, Element item, int sign) {
    const List own = lists_at(&labels->order->apart.labels, item);
    Element *sizes = labels->crowd_sizes.at;
    for (int32_t i = 0; i < own.count; i++) {
        Element *crowd = &labels->crowds.at[own.at[i]];
        sizes[*crowd]--;
        sizes[ *crowd -= sign]++;
        labels->largest_crowd = GREATER(labels->largest_crowd, *crowd);
        labels->largest_crowd -= sizes[labels->largest_crowd] == 0;
    }
    labels->work += 4 * own.count;
}

/* The pigeonhole principle. A label can take every other one of the positions that will be left,
 * less those next to a pick that carries it. */
static bool leaves_room_apart(LabelPropagation *labels, Element item) {
    const OrderRules *order = labels->order;
    const List own = lists_at(&order->apart.labels, item);
    const List first = !order_closes(order) ? (List){NULL, 0} : lists_at(&order->apart.labels, 0);
    const int positions = order->length - labels->depth - 1;
    const Element *crowds = labels->crowds.at;
    int32_t largest_thinned = 0;
    labels->work += 8 * (own.count + first.count);
    for (int32_t i = 0; i < own.count; i++) {
        largest_thinned += crowds[own.at[i]] == labels->largest_crowd;
        if (crowds[own.at[i]] - 1 - labels->spare > (positions - list_has(first, own.at[i])) / 2)
            return false;
    }
    for (int32_t i = 0; i < first.count; i++)
        if (!list_has(own, first.at[i]) && crowds[first.at[i]] > positions / 2)
            return false;
    return labels->largest_crowd - labels->spare <= (positions + 1) / 2 ||
           largest_thinned == labels->crowd_sizes.at[labels->largest_crowd];
}

/* ---- Together ---- */

/* How many copies this pick would cut off from their runs. Round a table, a run that the first item
 * began can go on at the other end. */
static int32_t copies_cut_off(const LabelPropagation *labels, List own) {
    const Labelling *together = &labels->order->together;
    const List last = labels_of_pick(labels, together, labels->depth - 1);
    const List wrapping = labels_of_pick(labels, together, labels->order->is_cyclic ? 0 : -1);
    int32_t most = 0;
    for (int32_t i = 0; i < last.count && !labels->order->repeats; i++)
        if (!list_has(own, last.at[i]) && !list_has(wrapping, last.at[i]))
            most = GREATER(most, labels->runs.at[last.at[i]].left);
    return most;
}

static bool keeps_together(LabelPropagation *labels, Element item) {
    const OrderRules *order = labels->order;
    const List own = lists_at(&order->together.labels, item);
    const List last = labels_of_pick(labels, &order->together, labels->depth - 1);
    labels->work += 8 * (own.count + last.count);
    for (int32_t i = 0; i < own.count; i++) {
        const RunTally *run = &labels->runs.at[own.at[i]];
        if (run->picked > 0 && !list_has(last, own.at[i]) &&
            !(order->is_cyclic && run->left == order->length - labels->depth))
            return false;
    }
    return labels->lost.at[labels->depth] + copies_cut_off(labels, own) <= labels->spare;
}

static ALWAYS_INLINE void extend_runs(LabelPropagation *labels, Element item, int sign) {
    const List own = lists_at(&labels->order->together.labels, item);
    if (sign > 0)
        labels->lost.at[labels->depth + 1] =
            labels->are_runs_disjoint ? labels->lost.at[labels->depth] + copies_cut_off(labels, own)
                                      : 0;
    for (int32_t i = 0; i < own.count; i++) {
        labels->runs.at[own.at[i]].picked += sign;
        labels->runs.at[own.at[i]].left -= sign;
    }
}

/* ---- The prefix ---- */

static bool has_crowds(const OrderRules *order) {
    return order->apart.items.count > 0 && !order->repeats;
}

bool labels_admit(LabelPropagation *labels, Element item) {
    const OrderRules *order = labels->order;
    const int depth = labels->depth;
    labels->work += 10;
    return (depth == 0 || order_may_follow(order, labels->path.at[depth - 1], item)) &&
           (depth + 1 < order->length || !order_closes(order) ||
            order_may_follow(order, item, 0)) &&
           (!has_crowds(order) || leaves_room_apart(labels, item)) &&
           (order->together.items.count == 0 || keeps_together(labels, item));
}

static ALWAYS_INLINE void count_pick(LabelPropagation *labels, Element item, int sign) {
    const OrderRules *order = labels->order;
    if (order_has_needs(order))
        provide(labels, item, sign);
    if (has_crowds(order))
        thin_crowds(labels, item, sign);
    if (order->together.items.count > 0)
        extend_runs(labels, item, sign);
}

void labels_push(LabelPropagation *labels, Element item) {
    if (--labels->left.at[item] == 0)
        bit_set_remove(labels->ready.at, item);
    count_pick(labels, item, 1);
    labels->path.at[labels->depth++] = item;
}

void labels_pop(LabelPropagation *labels) {
    const Element item = labels->path.at[--labels->depth];
    count_pick(labels, item, -1);
    labels->left.at[item]++;
    bit_set_add(labels->ready.at, item);
}

static int32_t copies_with_label(const OrderRules *order, const Labelling *labelling,
                                 int32_t label) {
    const List items = lists_at(&labelling->items, label);
    int32_t copies = 0;
    for (int32_t i = 0; i < items.count && !order->repeats; i++)
        copies += order_copies(order, items.at[i]);
    return copies;
}

static bool start_crowds(LabelPropagation *labels, Error *error) {
    const OrderRules *order = labels->order;
    const Element copies = order->space->shape.n;
    if (!RESERVE(labels->crowds, order->apart.items.count, error) ||
        !RESERVE(labels->crowd_sizes, copies, error))
        return false;
    memset(labels->crowd_sizes.at, 0, ((size_t)copies + 1) * sizeof(Element));
    labels->largest_crowd = 0;
    for (int32_t label = 0; label < order->apart.items.count; label++) {
        const int32_t crowd = copies_with_label(order, &order->apart, label);
        labels->crowds.at[label] = crowd;
        labels->crowd_sizes.at[crowd]++;
        labels->largest_crowd = GREATER(labels->largest_crowd, crowd);
    }
    return true;
}

static bool start_runs(LabelPropagation *labels, Error *error) {
    const OrderRules *order = labels->order;
    if (!RESERVE(labels->runs, order->together.items.count, error) ||
        !RESERVE(labels->lost, order->length, error))
        return false;
    labels->lost.at[0] = 0;
    labels->are_runs_disjoint = true;
    for (Element item = 0; item < order->item_count; item++)
        labels->are_runs_disjoint &= lists_at(&order->together.labels, item).count <= 1;
    for (int32_t label = 0; label < order->together.items.count; label++)
        labels->runs.at[label] = (RunTally){0, copies_with_label(order, &order->together, label)};
    return true;
}

static bool start_needs(LabelPropagation *labels, bool *is_feasible, Error *error) {
    const OrderRules *order = labels->order;
    if (!RESERVE(labels->provided, order->needers.items.count, error) ||
        !RESERVE(labels->unmet, order->item_count, error) ||
        !RESERVE(labels->sorted, order->item_count, error))
        return false;
    *is_feasible &= sort_by_needs(labels) >= order->length;
    return true;
}

bool labels_start(LabelPropagation *labels, const OrderRules *order, bool *is_feasible,
                  Error *error) {
    labels->order = order;
    labels->depth = 0;
    labels->spare = order->repeats ? ENDLESS_COPIES : order->space->shape.n - order->length;
    labels->work = 10 * (int64_t)order->item_count;
    if (!RESERVE(labels->path, order->length, error) ||
        !RESERVE(labels->left, order->item_count, error) ||
        !RESERVE(labels->ready, bit_set_words(order->item_count), error))
        return false;
    bit_set_fill(labels->ready.at, order->item_count);
    for (Element item = 0; item < order->item_count; item++)
        labels->left.at[item] = order_copies(order, item);
    return (!order_has_needs(order) || start_needs(labels, is_feasible, error)) &&
           (!has_crowds(order) || start_crowds(labels, error)) &&
           (order->together.items.count == 0 || start_runs(labels, error));
}

void label_propagation_free(LabelPropagation *labels) {
    RELEASE(labels->path);
    RELEASE(labels->left);
    RELEASE(labels->ready);
    RELEASE(labels->provided);
    RELEASE(labels->unmet);
    RELEASE(labels->sorted);
    RELEASE(labels->crowds);
    RELEASE(labels->crowd_sizes);
    RELEASE(labels->runs);
    RELEASE(labels->lost);
}
