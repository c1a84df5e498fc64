#include "model/groups.h"

bool scales_open(Groups *scales, Model *model, Error *error) {
    scales->model = model;
    return RESERVE(scales->members, model->space->shape.n, error) &&
           RESERVE(scales->starts, model->space->shape.k, error);
}

void scales_load(Groups *scales, const Object *grouping) {
    const Element groups = scales->model->space->shape.k;
    blocks_list(grouping, groups, scales->members.at, scales->starts.at);
    scales->starts.at[groups] = grouping->size;
}

static Wide exact_spread(const Groups *scales) {
    const Weights *weights = &scales->model->measures.at[0].weights;
    WideRange totals = {wide_of(0), wide_of(0)};
    for (int i = 0; i < scales->model->space->shape.k; i++) {
        const Object group = scales_group(scales, i);
        Wide sum = wide_of(0);
        for (int j = 0; j < group.size; j++)
            sum = wide_plus(sum, weights_at(weights, 0, group.at[j]).exact);
        totals = i == 0 ? (WideRange){sum, sum}
                        : (WideRange){wide_min(totals.low, sum), wide_max(totals.high, sum)};
    }
    return wide_subtract(totals.high, totals.low);
}

static bool real_spread(const Groups *scales, double *spread, Error *error) {
    double least = HUGE_VAL;
    double greatest = -HUGE_VAL;
    for (int i = 0; i < scales->model->space->shape.k; i++) {
        const Object group = scales_group(scales, i);
        Total total;
        if (!model_total(scales->model, 0, &group, &total, error))
            return false;
        least = fmin(least, total.real);
        greatest = fmax(greatest, total.real);
    }
    *spread = greatest - least;
    return true;
}

bool scales_key(const Groups *scales, Wide *key, Error *error) {
    double spread = 0;
    if (scales->model->measures.at[0].weights.kind != WEIGHTS_REAL) {
        *key = exact_spread(scales);
        return true;
    }
    if (!real_spread(scales, &spread, error))
        return false;
    *key = key_of_real(spread);
    return true;
}

bool scales_spread(const Groups *scales, Total *spread, Error *error) {
    const Weights *weights = &scales->model->measures.at[0].weights;
    *spread = (Total){.is_real = weights->kind != WEIGHTS_INTEGER};
    if (weights->kind == WEIGHTS_REAL)
        return real_spread(scales, &spread->real, error) &&
               (isfinite(spread->real) || FAIL(error, "floating-point overflow in spread"));
    const Wide exact = exact_spread(scales);
    spread->integer = wide_clamp(exact, INT64_MAX);
    spread->real = (double)spread->integer / (double)weights->one;
    return wide_equal(exact, wide_of(spread->integer)) ||
           FAIL(error, "integer overflow in spread, which is about %.0f", wide_to_double(exact));
}

bool scales_meet_limits(const Groups *scales, bool *admits, Error *error) {
    Total spread;
    *admits = true;
    if (!scales->model->bounded)
        return true;
    if (!scales_spread(scales, &spread, error))
        return false;
    *admits = measure_admits(&scales->model->measures.at[0], spread);
    return true;
}

bool scales_meet_quotas(const Groups *scales) {
    const Model *model = scales->model;
    for (int i = 0; model->quotas.count > 0 && i < model->space->shape.k; i++) {
        const Object group = scales_group(scales, i);
        if (!quotas_admit(&model->quotas, &group))
            return false;
    }
    return true;
}

/* `side` is 1 for a floor and -1 for a ceiling. */
static Wide key_at_limit(const Weights *weights, const Bound *limit, int side) {
    const Total value = limit->value;
    const SuffixBounds suffixes = {.weights = weights};
    if (weights->kind == WEIGHTS_REAL)
        return wide_plus(key_of_real(value.is_real ? value.real : (double)value.integer),
                         value.is_real && limit->is_strict && isfinite(value.real) ? side : 0);
    if (weights->kind == WEIGHTS_DECIMAL)
        return wide_of((side > 0 ? suffixes_units_at_least
                                 : suffixes_units_at_most)(&suffixes, value, limit->is_strict));
    if (!value.is_real)
        return wide_plus(wide_of(value.integer), limit->is_strict ? side : 0);
    const double whole = side > 0 ? ceil(value.real) : floor(value.real);
    return wide_plus(wide_from_double(whole), limit->is_strict && whole == value.real ? side : 0);
}

WideRange spread_keys(const Model *model) {
    const TotalConstraint *measure = &model->measures.at[0];
    const Weights *weights = &measure->weights;
    WideRange keys = {wide_of(0), weights->kind == WEIGHTS_REAL ? key_of_real(DBL_MAX)
                                                                : wide_from_double(HUGE_VAL)};
    if (measure->floor.is_set)
        keys.low = wide_max(keys.low, key_at_limit(weights, &measure->floor, 1));
    if (measure->ceiling.is_set)
        keys.high = wide_min(keys.high, key_at_limit(weights, &measure->ceiling, -1));
    return keys;
}

void scales_free(Groups *scales) {
    RELEASE(scales->members);
    RELEASE(scales->starts);
}
