#include "count/supersets/sequence_kinds.h"

#include "core/sort.h"

enum { WORK_PER_SEQUENCE_ITEM = 300, BYTES_PER_SEQUENCE_ITEM = 160, WORK_PER_NEED = 5 };

/* ---- Finding the kinds ---- */

typedef struct ComparedItem {
    const OrderRules *order;
    const ElementBounds *bounds;
    const CountedKind *sums;
    Element item;
} ComparedItem;

static int compare_item_traits(const ComparedItem *a, const ComparedItem *b) {
    const OrderRules *order = a->order;
    const Element lone_a =
        !order->repeats && order_copies(order, a->item) > 1 ? a->item : NOT_LISTED;
    const Element lone_b =
        !order->repeats && order_copies(order, b->item) > 1 ? b->item : NOT_LISTED;
    int sign = a->sums != b->sums ? THREE_WAY(a->sums, b->sums) : THREE_WAY(lone_a, lone_b);
    if (sign == 0)
        sign = element_bounds_compare(a->bounds, a->item + 1, b->item + 1);
    return sign != 0 ? sign : order_compare_items(order, a->item, b->item);
}

static int compare_sequence_items(const void *a, const void *b) {
    const int sign = compare_item_traits(a, b);
    return sign != 0 ? sign
                     : THREE_WAY(((const ComparedItem *)a)->item, ((const ComparedItem *)b)->item);
}

static void gather_sequence_kinds(SequenceKinds *kinds, const OrderRules *order,
                                  const ComparedItem *sorted) {
    for (int32_t i = 0; i < order->item_count; i++) {
        const Element item = sorted[i].item;
        if (i == 0 || compare_item_traits(&sorted[i - 1], &sorted[i]) != 0) {
            int32_t deadline = order->length - 1;
            while (order->takes_all && deadline >= 0 && !order_may_stand(order, item, deadline))
                deadline--;
            kinds->list.at[kinds->count++] =
                (SequenceKind){sorted[i].sums, item, i, .deadline = deadline};
        }
        SequenceKind *kind = &kinds->list.at[kinds->count - 1];
        kind->members++;
        kind->copies = order->repeats ? order->length : kind->copies + order_copies(order, item);
        kinds->items.at[i] = item;
        kinds->kind_of.at[item] = kinds->count - 1;
    }
}

/* ---- Stages ---- */

/* While the stages are sought, these are the kinds that have none. */
enum { UNSTAGED = -1 };

static SequenceKind *kind_of_item(const SequenceKinds *kinds, Element item) {
    return &kinds->list.at[kinds->kind_of.at[item]];
}

static int32_t count_unstaged(const SequenceKinds *kinds, List items) {
    int32_t count = 0;
    for (int32_t i = 0; i < items.count; i++)
        count += kind_of_item(kinds, items.at[i])->stage == UNSTAGED;
    return count;
}

/* The stages at the start count up from 0, and those at the end down from the number of kinds. */
static bool is_provided_at_start(const SequenceKinds *kinds, const OrderRules *order, int32_t label,
                                 int32_t first_free) {
    const List providers = lists_at(&order->providers.items, label);
    for (int32_t i = 0; i < providers.count; i++)
        if (range_holds((Range){0, first_free - 1}, kind_of_item(kinds, providers.at[i])->stage))
            return true;
    return false;
}

/* Among the kinds that have no stage. */
static bool may_come_first(const SequenceKinds *kinds, const OrderRules *order, Element item,
                           Range free) {
    const List needs = lists_at(&order->needers.labels, item);
    for (int32_t i = 0; i < needs.count; i++)
        if (!is_provided_at_start(kinds, order, needs.at[i], free.low))
            return false;
    return true;
}

static bool may_come_last(const SequenceKinds *kinds, const OrderRules *order, Element item,
                          Range free) {
    const List labels = lists_at(&order->providers.labels, item);
    (void)free;
    for (int32_t i = 0; i < labels.count; i++)
        if (lists_at(&order->providers.items, labels.at[i]).count == 1 &&
            order_copies(order, item) == 1 &&
            count_unstaged(kinds, lists_at(&order->needers.items, labels.at[i])) > 0)
            return false;
    return true;
}

/* The one item that can be at this end, or NULL. */
static SequenceKind *forced_end(const SequenceKinds *kinds, const OrderRules *order, bool is_start,
                                Range free) {
    SequenceKind *only = NULL;
    for (SequenceKind *kind = kinds->list.at; kind < kinds->list.at + kinds->count; kind++) {
        if (kind->stage != UNSTAGED ||
            !(is_start ? may_come_first : may_come_last)(kinds, order, kind->item, free))
            continue;
        if (only || kind->copies > 1)
            return NULL;
        only = kind;
    }
    return only;
}

/* Breadth first, over the labels that are still needed. Returns the work. */
static int64_t stage_component(SequenceKinds *kinds, const OrderRules *order, int32_t root,
                               int32_t stage, int32_t first_free) {
    const Labelling *const sides[2] = {&order->needers, &order->providers};
    Element *queue = kinds->stages.at;
    int64_t work = 0;
    kinds->list.at[root].stage = stage;
    queue[0] = root;
    for (int32_t next = 0, end = 1; next < end; next++)
        for (int side = 0; side < 2; side++) {
            const List labels = lists_at(&sides[side]->labels, kinds->list.at[queue[next]].item);
            for (const Element *label = labels.at; label < labels.at + labels.count; label++) {
                const List others = lists_at(&sides[!side]->items, *label);
                work += others.count + lists_at(&order->providers.items, *label).count;
                if (is_provided_at_start(kinds, order, *label, first_free))
                    continue;
                for (int32_t i = 0; i < others.count; i++)
                    if (kind_of_item(kinds, others.at[i])->stage == UNSTAGED) {
                        kind_of_item(kinds, others.at[i])->stage = stage;
                        queue[end++] = kinds->kind_of.at[others.at[i]];
                    }
            }
        }
    return work * WORK_PER_NEED;
}

static bool find_stages(SequenceKinds *kinds, const OrderRules *order, Allowance *allowance,
                        Error *error) {
    const int64_t pass =
        WORK_PER_NEED * ((int64_t)kinds->count + lists_size(&order->needers.items) +
                         lists_size(&order->providers.items));
    Range free = {0, kinds->count - 1};
    for (int32_t i = 0; i < kinds->count; i++)
        kinds->list.at[i].stage = UNSTAGED;
    for (int is_start = 1; is_start >= 0; is_start--)
        for (SequenceKind *kind; (kind = forced_end(kinds, order, is_start, free));) {
            kind->stage = is_start ? free.low++ : free.high--;
            if (!allowance_spend(allowance, pass, 0, error))
                return false;
        }
    for (int32_t i = 0, stage = free.low; i < kinds->count; i++)
        if (kinds->list.at[i].stage == UNSTAGED &&
            !allowance_spend(allowance, stage_component(kinds, order, i, stage++, free.low), 0,
                             error))
            return false;
    for (int32_t i = 0, layer = 0; i < kinds->count; i++)
        for (int32_t copy = 0; copy < kinds->list.at[i].copies; copy++)
            kinds->stages.at[layer++] = kinds->list.at[i].stage;
    elements_sort(kinds->stages.at, order->length);
    kinds->interleaved = (Range){free.low, order->length - kinds->count + free.high};
    return true;
}

bool sequence_kinds_open(SequenceKinds *kinds, const CountedRows *counted, const KindList *by_rows,
                         const ElementBounds *bounds, Allowance *allowance, Error *error) {
    const OrderRules *order = &counted->order;
    const int64_t items = order->item_count;
    const int64_t work = WORK_PER_SEQUENCE_ITEM + (order->has_positions ? 10 * order->length : 0);
    ARRAY(ComparedItem) sorted = {0};
    kinds->interleaved = (Range){1, 0};
    if (!allowance_spend(allowance, work * items, BYTES_PER_SEQUENCE_ITEM * items, error) ||
        !RESERVE(kinds->list, items, error) || !RESERVE(kinds->items, items, error) ||
        !RESERVE(kinds->kind_of, items, error) ||
        !RESERVE_ZEROED(kinds->stages, order->length, error) || !RESERVE(sorted, items, error) ||
        !sorted.at)
        return false;
    ComparedItem *next = sorted.at;
    for (const CountedKind *sums = by_rows->list.at; sums < by_rows->list.at + by_rows->count;
         sums++)
        for (int32_t i = 0; i < sums->copies; i++)
            *next++ = (ComparedItem){order, bounds, sums, kind_item(by_rows, sums, i)};
    const bool ok = sort_polled(sorted.at, (size_t)items, sizeof *sorted.at, compare_sequence_items,
                                allowance->clock->poll, error);
    if (ok)
        gather_sequence_kinds(kinds, order, sorted.at);
    RELEASE(sorted);
    const bool has_only_needs = order_rules_given(order) == 1U << ORDER_NEEDS && order->takes_all &&
                                !order->is_cyclic && !order->is_deranged && bounds->count == 0;
    return ok && (!has_only_needs || find_stages(kinds, order, allowance, error));
}

void sequence_kinds_free(SequenceKinds *kinds) {
    RELEASE(kinds->list);
    RELEASE(kinds->items);
    RELEASE(kinds->kind_of);
    RELEASE(kinds->stages);
    RELEASE(kinds->adjacency);
    RELEASE(kinds->runs);
    RELEASE(kinds->per_pick);
    RELEASE(kinds->moves);
    *kinds = (SequenceKinds){0};
}
