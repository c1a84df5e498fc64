/* sum_exactly, sum_at_least and sum_at_most. One sum over all the picks is a total with a bound,
 * just as if WHERE had it. A sum for each label, or for each group of a split, is a sparse row. */
#include "model/label_sums.h"
#include "json/read/weight_reader.h"
#include "json/rules/label_bounds.h"

enum { SUM_BOUND, SUM_WEIGHTS, SUM_LABELS };

typedef struct SumRows {
    const RuleCall *call;
    Scaling scaling;
    LabelSums *exact; /* or NULL, if the scaling is exact */
} SumRows;

/* As SQL would read the number. */
static void read_sum_bounds(const Rule *rule, const JsonList *list, int index, Bound bounds[2]) {
    Numeral numeral;
    Total value = {0};
    list_numeral(list, index, &numeral);
    value.real = numeral_to_double(&numeral);
    value.is_real = numeral.has_point || numeral.has_exponent ||
                    !numeral_to_integer(&numeral, 0, &value.integer);
    bounds[0] = (Bound){value, rule->has_floor, false};
    bounds[1] = (Bound){value, rule->has_ceiling, false};
}

static Weight weight_of_item(const Weights *weights, const LinearRows *rows, int32_t item,
                             int axes) {
    const int axis = elements_below(rows->axis_starts.at + 1, axes, item + 1);
    return weights_at(weights, axis, item - rows->axis_starts.at[axis] + 1);
}

static bool add_sum_row(void *state, const JsonList *list, int index, Carriers carriers,
                        Error *error) {
    const SumRows *sums = state;
    const Scaling *scaling = &sums->scaling;
    LinearRows *rows = &sums->call->model->rows;
    Bound bounds[2];
    read_sum_bounds(sums->call->rule, list, index, bounds);
    const Range64 allowed = {scaling_units_of_bound(scaling, bounds[0], -1),
                             scaling_units_of_bound(scaling, bounds[1], 1)};
    if (!rows_add_row(rows, range64_overlap(allowed, ALL_UNITS), error))
        return false;
    for (int32_t i = 0; i < carriers.count; i++) {
        const Weight weight = weight_of_item(scaling->weights, rows, carriers.at[i],
                                             domain_source_count(sums->call->domain));
        const int32_t unit = (int32_t)scaling_unit(scaling, 0, weight);
        if (unit != 0 && !rows_add_entry(rows, carriers.at[i], unit, error))
            return false;
    }
    return !sums->exact || (label_sums_add(sums->exact, bounds, error) &&
                            add_carriers(&sums->exact->carriers, carriers, 1, error));
}

static bool add_row_for_all_items(SumRows *sums, Error *error) {
    const int32_t count = sums->call->model->rows.item_count;
    Elements all = {0};
    if (!RESERVE(all, count, error) || !all.at)
        return false;
    elements_count_up(all.at, count, 0);
    const bool ok =
        add_sum_row(sums, &sums->call->arguments, SUM_BOUND, (Carriers){all.at, count}, error);
    RELEASE(all);
    return ok;
}

/* Takes the weights over. */
static bool open_exact_test(SumRows *sums, Weights *weights, Error *error) {
    Model *model = sums->call->model;
    sums->exact = label_sums_new();
    if (!sums->exact)
        return OUT_OF_MEMORY(error);
    constraints_add(&model->others, &sums->exact->base);
    model->block_origins[model->rows.block_count - 1].is_relaxed = true;
    sums->exact->weights = *weights;
    sums->scaling.weights = &sums->exact->weights;
    *weights = (Weights){0};
    if (!rows_open(&sums->exact->carriers, model->space, error))
        return false;
    sums->exact->carriers.block_count = 1;
    return true;
}

static bool add_sum_rows(const RuleCall *call, Weights *weights, Error *error) {
    const int picks = GREATER(call->model->space->longest, 0);
    SumRows sums = {call, .scaling.weights = weights};
    scaling_choose(&sums.scaling, picks, COEFFICIENT_BITS - 1 + bits_in(picks + 1.0), 0);
    return model_add_block(call->model, error) &&
           (scaling_is_exact(&sums.scaling) || open_exact_test(&sums, weights, error)) &&
           (call->arguments.count > SUM_LABELS ? visit_label_bounds(call, add_sum_row, &sums, error)
                                               : add_row_for_all_items(&sums, error)) &&
           (!sums.exact || rows_close(&sums.exact->carriers, error));
}

static bool lower_sum(RuleCall *call, Error *error) {
    const bool has_labels = call->arguments.count > SUM_LABELS;
    const Text json = list_json(&call->arguments, SUM_WEIGHTS);
    WeightReader reader = {0};
    Weights weights = {0};
    Bound bounds[2];
    if (!has_labels && call->arguments.items.at[SUM_BOUND].kind == ITEM_OBJECT)
        return FAIL(
            error, "the bound %s is by label, but there are no labels; give them after the weights",
            list_excerpt(&call->arguments, SUM_BOUND).chars);
    bool ok = read_weights(&reader, call->domain, &json, &weights, error);
    weight_reader_free(&reader);
    if (ok && (has_labels || call->model->is_split)) {
        ok = add_sum_rows(call, &weights, error);
    } else if (ok) {
        read_sum_bounds(call->rule, &call->arguments, SUM_BOUND, bounds);
        ok = model_add_sum(call->model, call->first_total, &weights, bounds, error);
    }
    weights_free(&weights);
    return ok;
}

#define SUM_RULE                                                                                   \
    .signature = "bound, weights [, labels]", .arity = {2, 3},                                     \
    .parameters = {{"the bound", PARAMETER_BOUND},                                                 \
                   {"the weights", PARAMETER_LIST},                                                \
                   {"the labels", PARAMETER_LIST}},                                                \
    .lower = {lower_sum, lower_sum, lower_sum}

const Rule sum_exactly_rule = {
    "sum_exactly",
    SUM_RULE,
    .description =
        "A rule for a table: the picks' weights add up to the bound, in all or for each label",
    .example = "0.3, '[0.1,0.2,0.4]'",
    .has_floor = true,
    .has_ceiling = true};

const Rule sum_at_least_rule = {"sum_at_least", SUM_RULE,
                                .description = "A rule for a table: the picks' weights add up to "
                                               "the bound or more, in all or for each label",
                                .example = "5, '[3,4,2]'", .has_floor = true};

const Rule sum_at_most_rule = {
    "sum_at_most", SUM_RULE,
    .description =
        "A rule for a table: a budget for the picks' weights, or a capacity for each label",
    .example = "5, '[3,4,2]', '[\"a\",\"a\",\"b\"]'", .has_ceiling = true};
