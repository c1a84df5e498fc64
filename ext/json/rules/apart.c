/* apart: in a set, or in each group of a split, a packing row for each label. In a sequence
 * it is a rule on order. */
#include "json/rules/labels.h"

static bool add_packing_row(const RuleCall *call, Carriers carriers, Error *error) {
    LinearRows *rows = &call->model->rows;
    return (carriers.count == 1 && most_repeats(call->model) == 1) ||
           (rows_add_row(rows, (Range64){0, 1}, error) && add_carriers(rows, carriers, 1, error));
}

static bool lower_apart(RuleCall *call, Error *error) {
    return lower_each_label(call, 0, add_packing_row, error);
}

static bool keep_label_apart(const RuleCall *call, Carriers carriers, Error *error) {
    OrderRules *order = &call->model->order;
    return (carriers.count == 1 && order_copies(order, carriers.at[0]) == 1) ||
           lists_append(&order->apart.items, carriers, error);
}

static bool lower_apart_in_order(RuleCall *call, Error *error) {
    return lower_each_label(call, 0, keep_label_apart, error);
}

const Rule apart_rule = {"apart",
                         "labels",
                         "A rule for a table: items that share a label are not picked together, "
                         "neighbours or in one group",
                         "'[\"x\",\"x\",null]'",
                         .arity = {1, 1},
                         .parameters = {{"the labels", PARAMETER_LIST}},
                         .lower = {lower_apart, lower_apart_in_order, lower_apart}};
