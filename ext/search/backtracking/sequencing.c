#include "search/backtracking/sequencing.h"

enum { WORK_PER_PUSH = 20, WORK_PER_STATE = 40, WORK_PER_BOUNDED_STEP = 4 };

/* ---- The costs of the steps ---- */

static int64_t cost_of_step(const Sequencing *sequencing, int32_t step) {
    return suffixes_unit(&sequencing->total->suffixes, 0,
                         step == NOT_LISTED ? NO_STEP_COST
                                            : sequencing->model->order.steps.costs.at[step]);
}

/* An item that no step enters can only come first, and is given costs of 0. */
static bool bound_entering_steps(Sequencing *sequencing, Error *error) {
    const OrderRules *order = &sequencing->model->order;
    const Lists *successors = &order->steps.successors;
    if (!RESERVE(sequencing->entering, order->item_count, error))
        return false;
    Range64 *entering = sequencing->entering.at;
    sequencing->any_step = NO_RANGE64;
    for (Element item = 0; item < order->item_count; item++)
        entering[item] = NO_RANGE64;
    for (Element from = 0; from < successors->count; from++) {
        for (int32_t step = successors->starts.at[from]; step < successors->starts.at[from + 1];
             step++) {
            const Element to = successors->entries.at[step];
            const int64_t cost = cost_of_step(sequencing, step);
            if (to != from)
                entering[to] = range64_union(entering[to], (Range64){cost, cost});
        }
    }
    Range64 *all = &sequencing->costs.at[0].entering;
    for (Element item = 0; item < order->item_count; item++) {
        if (entering[item].low > entering[item].high)
            entering[item] = (Range64){0, 0};
        sequencing->any_step = range64_union(sequencing->any_step, entering[item]);
        if (order->takes_all)
            *all = (Range64){all->low + entering[item].low, all->high + entering[item].high};
    }
    sequencing->labels.work += WORK_PER_BOUNDED_STEP * lists_size(successors);
    return true;
}

/* Fills in the costs of the prefix with this item added, and bounds those of the steps to come. The
 * step from the last position is counted with the first pick, unless it closes a tour. */
static Range64 add_step_cost(const Sequencing *sequencing, Element item, PrefixCosts *costs) {
    const OrderRules *order = &sequencing->model->order;
    const int depth = sequencing->labels.depth;
    const int64_t more = order->length - depth - 1;
    const Element last = depth > 0 ? sequencing->labels.path.at[depth - 1] : NOT_LISTED;
    if (depth == 0 && order_closes(order))
        return costs->entering;
    costs->spent +=
        cost_of_step(sequencing, depth > 0 ? order_step(order, last, item) : NOT_LISTED);
    if (more == 0) {
        costs->spent +=
            order_closes(order) ? cost_of_step(sequencing, order_step(order, item, 0)) : 0;
        return (Range64){0, 0};
    }
    if (!order->takes_all)
        return (Range64){more * sequencing->any_step.low, more * sequencing->any_step.high};
    costs->entering.low -= sequencing->entering.at[item].low;
    costs->entering.high -= sequencing->entering.at[item].high;
    return costs->entering;
}

static Range64 shift_costs(Range64 range, int64_t by) {
    return range.low > range.high ? NO_RANGE64 : (Range64){range.low + by, range.high + by};
}

static bool wants_any_of(const Sequencing *sequencing, Range64 totals) {
    if (sequencing->total)
        totals = range64_overlap(totals, ranges_hull(&sequencing->total->wanted));
    return totals.low <= totals.high;
}

/* ---- The prefix ---- */

static inline void pop_to(Sequencing *sequencing, int depth) {
    LabelPropagation *labels = &sequencing->labels;
    while (labels->depth > depth) {
        PrefixCosts *costs = &sequencing->costs.at[labels->depth];
        costs[-1].seen = range64_union(costs[-1].seen, costs->seen);
        if (sequencing->states.are_kept)
            states_count(&sequencing->states, labels->path.at[labels->depth - 1], -1);
        labels_pop(labels);
    }
}

/* The nearest from this one on that is ready and may stand here, or one that is out of range. */
static inline Element next_ready_item(Sequencing *sequencing, Element item, Range items,
                                      bool ascending) {
    const uint64_t *allowed = matching_items_at(&sequencing->matching, sequencing->labels.depth);
    uint64_t mask = ascending ? UINT64_MAX << (item & 63) : UINT64_MAX >> (63 - (item & 63));
    for (size_t i = (size_t)item / 64;; i = ascending ? i + 1 : i - 1, mask = UINT64_MAX) {
        const uint64_t word = sequencing->labels.ready.at[i] & mask & (allowed ? allowed[i] : mask);
        if (word)
            return ascending ? bit_set_least(i, word) : bit_set_greatest(i, word);
        if (i == (size_t)(ascending ? items.high : items.low) / 64)
            return NOT_LISTED;
        sequencing->labels.work++;
    }
}

/* The nearest after this one that a step leads to, as far as is known. */
static Element next_stepped_item(const LabelPropagation *labels, Element item, bool ascending) {
    if (!labels->order->steps.are_listed || labels->depth == 0)
        return item + (ascending ? 1 : -1);
    const List successors =
        lists_at(&labels->order->steps.successors, labels->path.at[labels->depth - 1]);
    const int place =
        elements_below(successors.at, successors.count, item + ascending) - !ascending;
    return place >= 0 && place < successors.count ? successors.at[place] : NOT_LISTED;
}

bool sequencing_skip(Sequencing *sequencing, int depth, Range *untried, bool ascending) {
    LabelPropagation *labels = &sequencing->labels;
    const Range items = {untried->low - 1, untried->high - 1};
    pop_to(sequencing, depth);
    for (Element item = ascending ? items.low : items.high; range_holds(items, item);
         item = next_stepped_item(labels, item, ascending)) {
        item = next_ready_item(sequencing, item, items, ascending);
        if (!range_holds(items, item))
            break;
        if (!order_has_neighbours(labels->order) || labels_admit(labels, item)) {
            *(ascending ? &untried->low : &untried->high) = item + 1;
            return true;
        }
    }
    *untried = (Range){1, 0};
    return false;
}

bool sequencing_push(Sequencing *sequencing, Element element) {
    LabelPropagation *labels = &sequencing->labels;
    SequenceStates *states = &sequencing->states;
    const Element item = element - 1;
    const int depth = labels->depth;
    PrefixCosts *costs = &sequencing->costs.at[depth + 1];
    *costs = (PrefixCosts){costs[-1].spent, costs[-1].entering, NO_RANGE64};
    Range64 rest = sequencing->total ? add_step_cost(sequencing, item, costs) : (Range64){0, 0};
    if (states->are_kept) {
        states_count(states, item, 1);
        rest = range64_overlap(rest, states_recall(states, depth + 1, item));
        states_count(states, item, -1);
        labels->work += WORK_PER_STATE;
    }
    const Range64 totals = shift_costs(rest, costs->spent);
    labels->work += WORK_PER_PUSH;
    if (!wants_any_of(sequencing, totals)) {
        costs[-1].seen = range64_union(costs[-1].seen, totals);
        return false;
    }
    if (!matching_pick(&sequencing->matching, depth, item))
        return false;
    if (states->are_kept)
        states_count(states, item, 1);
    if (depth + 1 == labels->order->length)
        costs->seen = totals;
    labels_push(labels, item);
    return true;
}

void sequencing_leave(Sequencing *sequencing, int depth) {
    const PrefixCosts *costs = &sequencing->costs.at[depth];
    pop_to(sequencing, depth);
    if (depth == 0 || wants_any_of(sequencing, costs->seen))
        return;
    sequencing->dead_ends += sequencing->dead_ends >= 0;
    if (sequencing->states.are_kept)
        states_record(&sequencing->states, depth, sequencing->labels.path.at[depth - 1],
                      shift_costs(costs->seen, -costs->spent));
}

/* Sorting the items into kinds waits until dead ends have cost about as much. */
bool sequencing_keep_up(Sequencing *sequencing, WorkClock *clock, Error *error) {
    SequenceStates *states = &sequencing->states;
    const LabelPropagation *labels = &sequencing->labels;
    const int64_t work = sequencing_work(sequencing);
    sequencing->labels.work = sequencing->matching.work = 0;
    if (!work_spend(clock, work, error))
        return false;
    if (sequencing->dead_ends <= labels->order->item_count)
        return !states->are_kept || nogoods_grow(&states->nogoods, error);
    sequencing->dead_ends = -1;
    work_count(clock, "backtracking.state_tables", 1);
    if (!states_open(states, sequencing->model, clock, error))
        return false;
    for (int depth = 0; states->are_kept && depth < labels->depth; depth++)
        states_count(states, labels->path.at[depth], 1);
    return true;
}

bool sequencing_start(Sequencing *sequencing, const Model *model, bool *is_feasible,
                      WorkClock *clock, Error *error) {
    const OrderRules *order = &model->order;
    const bool is_sorted =
        order_has_needs(order) && order->length == order->item_count && order->takes_all;
    sequencing->model = model;
    sequencing->total =
        order->steps.have_costs && model->totals.at[0].prunes ? model->totals.at : NULL;
    sequencing->states.are_kept = false;
    sequencing->dead_ends = 0;
    if (!RESERVE(sequencing->costs, order->length, error) ||
        !labels_start(&sequencing->labels, order, is_feasible, error))
        return false;
    sequencing->costs.at[0] = (PrefixCosts){.seen = NO_RANGE64};
    return !*is_feasible || (matching_start(&sequencing->matching, model,
                                            is_sorted ? sequencing->labels.sorted.at : NULL,
                                            is_feasible, clock, error) &&
                             (!sequencing->total || bound_entering_steps(sequencing, error)) &&
                             sequencing_keep_up(sequencing, clock, error));
}

void sequencing_free(Sequencing *sequencing) {
    label_propagation_free(&sequencing->labels);
    matching_free(&sequencing->matching);
    states_free(&sequencing->states);
    RELEASE(sequencing->entering);
    RELEASE(sequencing->costs);
}
