/* size_between: bounds on the number of picks, or on the size of each group. Where the family
 * leaves those sizes free, that is a row which counts every item. */
#include "json/rules/rule.h"

static bool lower_size_between(RuleCall *call, Error *error) {
    Range sizes = {0, 0};
    Model *model = call->model;
    read_whole_number(&call->arguments, 0, &sizes.low);
    read_whole_number(&call->arguments, 1, &sizes.high);
    model->fixed_sizes = range_overlap(model->fixed_sizes, sizes);
    if (!model_is_packing(model))
        return true;
    LinearRows *rows = model_add_block(model, error);
    bool ok = rows && rows_add_row(rows, (Range64){sizes.low, sizes.high}, error);
    for (int32_t item = 0; ok && item < rows->item_count; item++)
        ok = rows_add_entry(rows, item, 1, error);
    return ok;
}

const Rule size_between_rule = {
    "size_between",
    "least, most",
    "A rule for a table: the number of picks, or the size of each group, is in this range",
    "1, 3",
    .arity = {2, 2},
    .parameters = {{"the least size", PARAMETER_WHOLE}, {"the greatest size", PARAMETER_WHOLE}},
    .lower = {lower_size_between, lower_size_between, lower_size_between}};
