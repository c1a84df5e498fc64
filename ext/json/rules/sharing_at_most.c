/* sharing_at_most: the model gains a constraint for each row that is kept. */
#include "json/rules/rule.h"

static bool lower_sharing(RuleCall *call, Error *error) {
    Model *model = call->model;
    int32_t most = 0;
    read_whole_number(&call->arguments, 0, &most);
    return model_add_block(model, error) &&
           sharing_open(&model->sharing, &model->rows, model->space, LESSER(most, MAX_ELEMENTS),
                        error);
}

const Rule sharing_at_most_rule = {
    "sharing_at_most",
    "m",
    "A rule for a table: skip a row that shares more than m picks with an earlier one",
    "1",
    .arity = {1, 1},
    .parameters = {{"m", PARAMETER_WHOLE}},
    .lower = {[SCOPE_SETS] = lower_sharing, [SCOPE_SPLITS] = lower_sharing},
    .purpose = "is for sets and splits, whose rows it makes differ from one another"};
