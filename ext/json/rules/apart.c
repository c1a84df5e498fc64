/* apart: in a set, or in each group of a split, a packing row for each label. */
#include "json/rules/labels.h"

static bool add_packing_row(const RuleCall *call, Carriers carriers, Error *error) {
    LinearRows *rows = &call->model->rows;
    return (carriers.count == 1 && most_repeats(call->model) == 1) ||
           (rows_add_row(rows, (Range64){0, 1}, error) && add_carriers(rows, carriers, 1, error));
}

static bool lower_apart(RuleCall *call, Error *error) {
    return lower_each_label(call, 0, add_packing_row, error);
}

const Rule apart_rule = {
    "apart",
    "labels",
    "A rule for a table: items that share a label are not picked, or grouped, together",
    "'[\"x\",\"x\",null]'",
    .arity = {1, 1},
    .parameters = {{"the labels", PARAMETER_LIST}},
    .lower = {[SCOPE_SETS] = lower_apart, [SCOPE_SPLITS] = lower_apart},
    .purpose = "is for sets and splits"};
