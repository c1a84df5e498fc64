/* exactly, at_least and at_most: for each label, a row that counts the picks that carry it. */
#include "json/rules/label_bounds.h"

static bool add_quota_row(void *state, const JsonList *list, int index, Carriers carriers,
                          Error *error) {
    const RuleCall *call = state;
    int32_t bound = 0;
    read_whole_number(list, index, &bound);
    const Range64 picks = {call->rule->has_floor ? bound : 0,
                           call->rule->has_ceiling ? bound : ANY_PICKS};
    return (picks.low == 0 && (picks.high == ANY_PICKS || carriers.count == 0)) ||
           (rows_add_row(&call->model->rows, picks, error) &&
            add_carriers(&call->model->rows, carriers, 1, error));
}

static bool lower_quota(RuleCall *call, Error *error) {
    return model_add_block(call->model, error) &&
           visit_label_bounds(call, add_quota_row, call, error);
}

#define QUOTA                                                                                      \
    .signature = "bound, labels", .arity = {2, 2},                                                 \
    .parameters = {{"the bound", PARAMETER_WHOLE_BOUND}, {"the labels", PARAMETER_LIST}},          \
    .lower = {lower_quota, lower_quota, lower_quota}

const Rule exactly_rule = {"exactly",
                           QUOTA,
                           .description = "A quota for a table: so many picks with each label",
                           .example = "'{\"GK\":1}', '[\"GK\",\"GK\",\"DEF\"]'",
                           .has_floor = true,
                           .has_ceiling = true};

const Rule at_least_rule = {
    "at_least", QUOTA, .description = "A quota for a table: so many picks or more with each label",
    .example = "1, '[[\"p\",\"q\"],\"q\",null]'", .has_floor = true};

const Rule at_most_rule = {
    "at_most", QUOTA, .description = "A quota for a table: so many picks or fewer with each label",
    .example = "1, '[\"a\",\"a\",\"b\"]'", .has_ceiling = true};
