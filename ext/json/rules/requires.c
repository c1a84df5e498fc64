/* requires, for sets: an item that needs a label is picked no more often than the other items that
 * carry it. A row for each such item makes the tighter relaxation. Where that would take too many
 * entries, the items that need a label and do not carry it share one row. In a sequence it
 * is a rule on order. */
#include "json/rules/labels.h"

enum { REQUIRES_NEEDS, REQUIRES_LABELS };

/* Separate rows may take so many times the entries of a shared one. */
enum { MOST_DISAGGREGATION = 16 };

static bool add_separate_row(LinearRows *rows, Element needer, Carriers carriers, int32_t copies,
                             Error *error) {
    bool ok = rows_add_row(rows, (Range64){0, UNITS_CEILING}, error) &&
              rows_add_entry(rows, needer, -1, error);
    for (int32_t i = 0; ok && i < carriers.count; i++)
        ok = carriers.at[i] == needer || rows_add_entry(rows, carriers.at[i], copies, error);
    return ok;
}

/* One carrier must outweigh all the needers that an object can have. */
static bool add_shared_row(Model *model, Carriers needers, Carriers carriers, Error *error) {
    const int64_t picks =
        LESSER((int64_t)needers.count * most_repeats(model), GREATER(model->space->longest, 1));
    bool ok = rows_add_row(&model->rows, (Range64){0, UNITS_CEILING}, error) &&
              add_carriers(&model->rows, carriers, (int32_t)picks, error);
    for (int32_t i = 0; ok && i < needers.count; i++)
        ok = list_has(carriers, needers.at[i]) ||
             rows_add_entry(&model->rows, needers.at[i], -1, error);
    return ok;
}

static bool add_requirement(const RuleCall *call, Carriers needers, Carriers carriers,
                            Error *error) {
    OrderRules *order = &call->model->order;
    if (family_is_sequence(order->space->family))
        return lists_append(&order->needers.items, needers, error) &&
               lists_append(&order->providers.items, carriers, error);
    const bool is_shared = (int64_t)needers.count * carriers.count >
                           MOST_DISAGGREGATION * ((int64_t)needers.count + carriers.count);
    for (int32_t i = 0; i < needers.count; i++)
        if ((!is_shared || list_has(carriers, needers.at[i])) &&
            !(poll_if_any(call->domain->poll, carriers.count, error) &&
              add_separate_row(&call->model->rows, needers.at[i], carriers,
                               most_repeats(call->model), error)))
            return false;
    return !is_shared || add_shared_row(call->model, needers, carriers, error);
}

static bool lower_requires(RuleCall *call, Error *error) {
    Labels needs = {0};
    Labels labels = {0};
    bool ok =
        (family_is_sequence(call->model->space->family) || model_add_block(call->model, error)) &&
        labels_read(&needs, call, REQUIRES_NEEDS, error) &&
        labels_read(&labels, call, REQUIRES_LABELS, error);
    for (int32_t need = 0; ok && need < needs.count; need++)
        ok = list_poll_item(&needs.list.labels, error) &&
             add_requirement(call, labels_carriers(&needs, need),
                             labels_find(&labels, labels_key(&needs, need)), error);
    labels_free(&needs);
    labels_free(&labels);
    return ok;
}

const Rule requires_rule = {
    "requires",
    "needs, labels",
    "A rule for a table: for each label that a pick needs, another pick carries it, in a sequence "
    "an earlier one",
    "'[null,1,[1,2]]', '[1,2,3]'",
    .arity = {2, 2},
    .parameters = {{"the needs", PARAMETER_LIST}, {"the labels", PARAMETER_LIST}},
    .lower = {[SCOPE_SETS] = lower_requires, [SCOPE_SEQUENCES] = lower_requires},
    .purpose = "is for sets and sequences, where one pick needs another; to keep items in one "
               "group, use together"};
