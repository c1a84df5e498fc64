#include "search/backtracking/sequence_states.h"

#include "core/sort.h"

/* The first word of a key has the depth and the last item. */
enum { FIRST_FIELD = 64 };

typedef struct SortedItem {
    const Model *model;
    Element item;
} SortedItem;

static bool counts_picks(const Model *model, const TotalConstraint *total) {
    return total->prunes && !total->order && model->order.length > 0;
}

static int compare_by_rules(const void *a, const void *b) {
    const Model *model = ((const SortedItem *)a)->model;
    const Element x = ((const SortedItem *)a)->item;
    const Element y = ((const SortedItem *)b)->item;
    int sign = order_compare_items(&model->order, x, y);
    if (sign == 0 && model->rows.count > 0)
        sign = sparse_compare(rows_column(&model->rows, x), rows_column(&model->rows, y));
    for (int i = 0; sign == 0 && i < model->total_count; i++)
        if (counts_picks(model, &model->totals.at[i]))
            sign = THREE_WAY(suffixes_unit(&model->totals.at[i].suffixes, 0, x + 1),
                             suffixes_unit(&model->totals.at[i].suffixes, 0, y + 1));
    return sign != 0 ? sign : element_bounds_compare(&model->elements, x + 1, y + 1);
}

/* Gives each kind enough bits to count its picks, all in one word. Returns where they end. */
static int64_t lay_out_fields(SequenceStates *states, const OrderRules *order,
                              const SortedItem *sorted) {
    int64_t end = FIRST_FIELD;
    for (Element first = 0, next = 0; first < order->item_count; first = next) {
        int64_t copies = 0;
        for (; next < order->item_count && compare_by_rules(sorted + first, sorted + next) == 0;
             next++)
            copies += order_copies(order, sorted[next].item);
        const int width = bits_in((double)LESSER(copies, order->length));
        end += end % 64 + width > 64 ? 64 - end % 64 : 0;
        for (Element i = first; i < next; i++)
            states->fields.at[sorted[i].item] = (Element)end;
        end += width;
    }
    return end;
}

static bool has_counted_picks(const Model *model) {
    const OrderRules *order = &model->order;
    return !order->repeats || model->pruning.count > 1 || order_has_needs(order) ||
           order->together.items.count > 0;
}

bool states_open(SequenceStates *states, const Model *model, WorkClock *clock, Error *error) {
    const OrderRules *order = &model->order;
    const size_t count = (size_t)order->item_count;
    const int64_t work = 200 * (int64_t)count * (order->has_positions ? 1 + order->length / 8 : 1);
    ARRAY(SortedItem) sorted = {0};
    if (work > MAX_SEQUENCE_STATE_WORK)
        return true;
    if (!RESERVE(states->fields, count, error) || !RESERVE(sorted, count, error) || !sorted.at)
        return false;
    for (size_t i = 0; i < count; i++)
        sorted.at[i] = (SortedItem){model, (Element)i};
    const bool ok =
        sort_polled(sorted.at, count, sizeof *sorted.at, compare_by_rules, clock->poll, error) &&
        work_spend(clock, work, error);
    const int64_t end = ok ? lay_out_fields(states, order, sorted.at) : 0;
    RELEASE(sorted);
    states->has_last = order_has_neighbours(order);
    states->has_counts = has_counted_picks(model);
    const size_t words = states->has_counts ? (size_t)divide_up(end, 64) : 1;
    if (!ok || words > MAX_SEQUENCE_STATE_WORDS)
        return ok;
    memset(states->key, 0, sizeof states->key);
    nogoods_reset(&states->nogoods, words, 2, MAX_NOGOOD_BYTES);
    return states->are_kept = nogoods_grow(&states->nogoods, error);
}

static const uint64_t *key_of_state(SequenceStates *states, int depth, Element last) {
    ASSERT(depth > 0);
    states->key[0] =
        (uint64_t)depth << 32 | (uint64_t)(states->has_last ? states->fields.at[last] : 0);
    return states->key;
}

Range64 states_recall(SequenceStates *states, int depth, Element last) {
    const uint64_t *value = nogoods_find(&states->nogoods, key_of_state(states, depth, last));
    return value ? (Range64){(int64_t)value[0], (int64_t)value[1]} : ALL_UNITS;
}

void states_record(SequenceStates *states, int depth, Element last, Range64 costs) {
    uint64_t *value = nogoods_add(&states->nogoods, key_of_state(states, depth, last));
    value[0] = (uint64_t)costs.low;
    value[1] = (uint64_t)costs.high;
}

void states_free(SequenceStates *states) {
    RELEASE(states->fields);
    RELEASE(states->nogoods.slots);
}
