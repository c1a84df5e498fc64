#include "model/order_rules.h"

/* ---- The exact test ---- */

static Element item_before(const OrderRules *order, const Object *sequence, int position) {
    return position > 0          ? sequence->at[position - 1] - 1
           : order_closes(order) ? sequence->at[sequence->size - 1] - 1
                                 : NOT_LISTED;
}

static void clear_tallies(const OrderRules *order, const Labelling *labelling,
                          const Object *sequence) {
    for (int position = 0; position < sequence->size; position++) {
        const List labels = lists_at(&labelling->labels, sequence->at[position] - 1);
        for (int32_t i = 0; i < labels.count; i++)
            order->tallies.at[labels.at[i]] = 0;
    }
}

/* No label may begin a second run. */
static bool has_labels_together(const OrderRules *order, const Object *sequence) {
    const Lists *by_item = &order->together.labels;
    bool holds = true;
    for (int position = 0; holds && position < sequence->size; position++) {
        const List labels = lists_at(by_item, sequence->at[position] - 1);
        const Element before = item_before(order, sequence, position);
        for (int32_t i = 0; holds && i < labels.count; i++)
            holds = (before != NOT_LISTED && list_has(lists_at(by_item, before), labels.at[i])) ||
                    order->tallies.at[labels.at[i]]++ == 0;
    }
    clear_tallies(order, &order->together, sequence);
    return holds;
}

static bool has_needs_met(const OrderRules *order, const Object *sequence) {
    bool holds = true;
    for (int position = 0; holds && position < sequence->size; position++) {
        const List needed = lists_at(&order->needers.labels, sequence->at[position] - 1);
        const List provided = lists_at(&order->providers.labels, sequence->at[position] - 1);
        for (int32_t i = 0; i < needed.count; i++)
            holds &= order->tallies.at[needed.at[i]] > 0;
        for (int32_t i = 0; i < provided.count; i++)
            order->tallies.at[provided.at[i]] = 1;
    }
    clear_tallies(order, &order->providers, sequence);
    return holds;
}

static bool test_order(Constraint *constraint, const Object *sequence, bool *holds, Error *error) {
    const OrderRules *order = (OrderRules *)constraint;
    (void)error;
    *holds = true;
    for (int position = 0; *holds && position < sequence->size; position++) {
        const Element item = sequence->at[position] - 1;
        const Element before = item_before(order, sequence, position);
        *holds = order_may_stand(order, item, position) &&
                 (before == NOT_LISTED || order_may_follow(order, before, item));
    }
    *holds = *holds && (order->together.items.count == 0 || has_labels_together(order, sequence)) &&
             (!order_has_needs(order) || has_needs_met(order, sequence));
    return true;
}

Object order_walk(const OrderRules *order, const Object *sequence) {
    for (int position = 0; position < sequence->size; position++) {
        const int next = position + 1 < sequence->size ? position + 1 : 0;
        const int32_t step =
            next > 0 || order_closes(order)
                ? order_step(order, sequence->at[position] - 1, sequence->at[next] - 1)
                : NOT_LISTED;
        order->walked.at[position] =
            step == NOT_LISTED ? NO_STEP_COST : order->steps.costs.at[step];
    }
    return (Object){.at = order->walked.at, .size = sequence->size};
}

/* ---- Opening and closing ---- */

enum { LABELLINGS = 4 };

static const Labelling *labelling_at(const OrderRules *order, int index) {
    const Labelling *const all[LABELLINGS] = {&order->apart, &order->together, &order->needers,
                                              &order->providers};
    return all[index];
}

void order_open(OrderRules *order, const Space *space) {
    static const ConstraintKind kind = {.test = test_order};
    const Family *family = space->family;
    const Shape *shape = &space->shape;
    order->space = space;
    order->repeats = !family_arranges(family);
    if (!family_is_sequence(family))
        return;
    order->base.kind = &kind;
    order->item_count = shape->multiset ? shape->multiset->kinds : shape->n;
    order->length = space->sizes.high;
    order->is_cyclic = family->layout == LAYOUT_CYCLIC;
    order->is_deranged = family->features & FEATURE_DERANGES;
    order->takes_all = !order->repeats && order->length == shape->n;
    order->has_positions = order->steps.are_listed = order->steps.have_costs = false;
    for (int i = 0; i < LABELLINGS; i++) {
        Labelling *labelling = (Labelling *)labelling_at(order, i);
        labelling->items.count = labelling->labels.count = 0;
    }
}

bool order_open_positions(OrderRules *order, Error *error) {
    const size_t words = bit_set_words(order->item_count);
    if (order->has_positions)
        return true;
    if (64.0 * (double)words * order->length > MAX_PLACINGS)
        return REFUSE(error, "%d items times %d positions exceeds the limit of %d",
                      order->item_count, order->length, MAX_PLACINGS);
    if (!RESERVE(order->positions, words * (size_t)order->length, error))
        return false;
    for (int position = 0; position < order->length; position++)
        bit_set_fill(order_items_at(order, position), order->item_count);
    return order->has_positions = true;
}

bool order_close(OrderRules *order, Error *error) {
    if (!order_has_rules(order) || space_is_empty(order->space))
        return true;
    for (int i = 0; i < LABELLINGS; i++) {
        Labelling *labelling = (Labelling *)labelling_at(order, i);
        if (!lists_transpose(&labelling->items, order->item_count, &labelling->labels, error) ||
            !RESERVE_ZEROED(order->tallies, labelling->items.count, error))
            return false;
    }
    return !order->steps.have_costs || RESERVE(order->walked, order->length, error);
}

unsigned order_rules_given(const OrderRules *order) {
    return (unsigned)(order->steps.are_listed << ORDER_STEPS |
                      order_has_needs(order) << ORDER_NEEDS |
                      order->has_positions << ORDER_POSITIONS |
                      (order->together.items.count > 0) << ORDER_TOGETHER |
                      (order->apart.items.count > 0) << ORDER_APART);
}

OrderRules order_with_only(const OrderRules *order, unsigned rules) {
    OrderRules view = *order;
    view.steps.are_listed &= rules >> ORDER_STEPS & 1;
    view.has_positions &= rules >> ORDER_POSITIONS & 1;
    if (!(rules >> ORDER_NEEDS & 1))
        view.needers = view.providers = (Labelling){0};
    if (!(rules >> ORDER_TOGETHER & 1))
        view.together = (Labelling){0};
    if (!(rules >> ORDER_APART & 1))
        view.apart = (Labelling){0};
    return view;
}

/* Steps tell all items apart, as far as we look. */
int order_compare_items(const OrderRules *order, Element a, Element b) {
    int sign = order->steps.are_listed || order->is_deranged ? THREE_WAY(a, b)
               : order->is_cyclic                            ? THREE_WAY(a > 0, b > 0)
                                                             : 0;
    for (int i = 0; sign == 0 && i < LABELLINGS; i++) {
        const List of_a = lists_at(&labelling_at(order, i)->labels, a);
        const List of_b = lists_at(&labelling_at(order, i)->labels, b);
        sign = elements_compare(of_a.at, of_a.count, of_b.at, of_b.count);
    }
    for (int position = 0; sign == 0 && order->has_positions && position < order->length;
         position++)
        sign = THREE_WAY(bit_set_has(order_items_at(order, position), a),
                         bit_set_has(order_items_at(order, position), b));
    return sign;
}

void order_free(OrderRules *order) {
    for (int i = 0; i < LABELLINGS; i++) {
        Labelling *labelling = (Labelling *)labelling_at(order, i);
        lists_free(&labelling->items);
        lists_free(&labelling->labels);
    }
    lists_free(&order->steps.successors);
    RELEASE(order->steps.costs);
    RELEASE(order->positions);
    RELEASE(order->tallies);
    RELEASE(order->walked);
}
