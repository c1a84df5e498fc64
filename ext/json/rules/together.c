/* together: in a set, or in each group of a split, every item with a label is there exactly when
 * the first with that label is. Tying each to the first shows at once how many more picks that
 * needs. In a sequence it is a rule on order. */
#include "json/rules/labels.h"

/* x times `copies`, less y, lies in the range. */
static bool add_difference(LinearRows *rows, int32_t x, int32_t copies, int32_t y, Range64 range,
                           Error *error) {
    return rows_add_row(rows, range, error) && rows_add_entry(rows, x, copies, error) &&
           rows_add_entry(rows, y, -1, error);
}

/* Where picks may repeat, two items need not have as many, but neither may be without the other. */
static bool add_together_rows(const RuleCall *call, Carriers carriers, Error *error) {
    LinearRows *rows = &call->model->rows;
    const int32_t copies = most_repeats(call->model);
    const Range64 range = {0, copies == 1 ? 0 : UNITS_CEILING};
    for (int32_t i = 1; i < carriers.count; i++)
        if (!add_difference(rows, carriers.at[0], copies, carriers.at[i], range, error) ||
            (copies > 1 &&
             !add_difference(rows, carriers.at[i], copies, carriers.at[0], range, error)))
            return false;
    return true;
}

static bool lower_together(RuleCall *call, Error *error) {
    return lower_each_label(call, 0, add_together_rows, error);
}

static bool keep_label_together(const RuleCall *call, Carriers carriers, Error *error) {
    OrderRules *order = &call->model->order;
    return (carriers.count == 1 && order_copies(order, carriers.at[0]) == 1) ||
           lists_append(&order->together.items, carriers, error);
}

static bool lower_together_in_order(RuleCall *call, Error *error) {
    return lower_each_label(call, 0, keep_label_together, error);
}

const Rule together_rule = {"together",
                            "labels",
                            "A rule for a table: items that share a label are all picked or none, "
                            "side by side or in one group",
                            "'[\"x\",null,\"x\"]'",
                            .arity = {1, 1},
                            .parameters = {{"the labels", PARAMETER_LIST}},
                            .lower = {lower_together, lower_together_in_order, lower_together}};
