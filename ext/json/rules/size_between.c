/* size_between: bounds on the number of picks, or on the size of each group. */
#include "json/rules/rule.h"

static bool lower_size_between(RuleCall *call, Error *error) {
    Range sizes = {0, 0};
    (void)error;
    read_whole_number(&call->arguments, 0, &sizes.low);
    read_whole_number(&call->arguments, 1, &sizes.high);
    call->model->fixed_sizes = range_overlap(call->model->fixed_sizes, sizes);
    return true;
}

const Rule size_between_rule = {
    "size_between",
    "least, most",
    "A rule for a table: the number of picks, or the size of each group, is in this range",
    "1, 3",
    .arity = {2, 2},
    .parameters = {{"the least size", PARAMETER_WHOLE}, {"the greatest size", PARAMETER_WHOLE}},
    .lower = {lower_size_between, lower_size_between, lower_size_between}};
