#include "search/groups/scales.h"

bool scales_open(Scales *scales, Goal *goal, Problem *problem) {
    scales->goal = goal;
    return RESERVE(scales->members, goal->space->shape.n, problem) &&
           RESERVE(scales->starts, goal->space->shape.k, problem);
}

void scales_load(Scales *scales, const Object *grouping) {
    const Element groups = scales->goal->space->shape.k;
    blocks_list(grouping, groups, scales->members.at, scales->starts.at);
    scales->starts.at[groups] = grouping->size;
}

static Wide exact_spread(const Scales *scales) {
    const Weights *weights = &scales->goal->measures.at[0].weights;
    Band totals = {wide_of(0), wide_of(0)};
    for (int i = 0; i < scales->goal->space->shape.k; i++) {
        const Object group = scales_group(scales, i);
        Wide sum = wide_of(0);
        for (int j = 0; j < group.size; j++)
            sum = wide_plus(sum, weights_at(weights, 0, group.at[j]).exact);
        totals = i == 0 ? (Band){sum, sum}
                        : (Band){wide_min(totals.low, sum), wide_max(totals.high, sum)};
    }
    return wide_subtract(totals.high, totals.low);
}

static bool real_spread(const Scales *scales, double *spread, Problem *problem) {
    double least = HUGE_VAL;
    double greatest = -HUGE_VAL;
    for (int i = 0; i < scales->goal->space->shape.k; i++) {
        const Object group = scales_group(scales, i);
        Total total;
        if (!goal_total(scales->goal, 0, &group, &total, problem))
            return false;
        least = fmin(least, total.real);
        greatest = fmax(greatest, total.real);
    }
    *spread = greatest - least;
    return true;
}

bool scales_key(const Scales *scales, Wide *key, Problem *problem) {
    double spread = 0;
    if (scales->goal->measures.at[0].weights.kind != WEIGHTS_REAL) {
        *key = exact_spread(scales);
        return true;
    }
    if (!real_spread(scales, &spread, problem))
        return false;
    *key = key_of_real(spread);
    return true;
}

bool scales_spread(const Scales *scales, Total *spread, Problem *problem) {
    const Weights *weights = &scales->goal->measures.at[0].weights;
    *spread = (Total){.is_real = weights->kind != WEIGHTS_INTEGER};
    if (weights->kind == WEIGHTS_REAL)
        return real_spread(scales, &spread->real, problem) &&
               (isfinite(spread->real) || FAIL(problem, "floating-point overflow in spread"));
    const Wide exact = exact_spread(scales);
    spread->integer = wide_clamp(exact, INT64_MAX);
    spread->real = (double)spread->integer / (double)weights->one;
    return wide_equal(exact, wide_of(spread->integer)) ||
           FAIL(problem, "integer overflow in spread, which is about %.0f", wide_to_double(exact));
}

bool scales_meet_limits(const Scales *scales, bool *admits, Problem *problem) {
    Total spread;
    *admits = true;
    if (!scales->goal->bounded)
        return true;
    if (!scales_spread(scales, &spread, problem))
        return false;
    *admits = measure_admits(&scales->goal->measures.at[0], spread);
    return true;
}

bool scales_meet_quotas(const Scales *scales) {
    const Goal *goal = scales->goal;
    for (int i = 0; goal->quotas.count > 0 && i < goal->space->shape.k; i++) {
        const Object group = scales_group(scales, i);
        if (!quotas_admit(&goal->quotas, &group))
            return false;
    }
    return true;
}

/* `side` is 1 for a floor and -1 for a ceiling. */
static Wide key_at_limit(const Weights *weights, const Limit *limit, int side) {
    const Total value = limit->value;
    const Pool pool = {.weights = weights};
    if (weights->kind == WEIGHTS_REAL)
        return wide_plus(key_of_real(value.is_real ? value.real : (double)value.integer),
                         value.is_real && limit->is_strict && isfinite(value.real) ? side : 0);
    if (weights->kind == WEIGHTS_DECIMAL)
        return wide_of(
            (side > 0 ? pool_units_at_least : pool_units_at_most)(&pool, value, limit->is_strict));
    if (!value.is_real)
        return wide_plus(wide_of(value.integer), limit->is_strict ? side : 0);
    const double whole = side > 0 ? ceil(value.real) : floor(value.real);
    return wide_plus(wide_from_double(whole), limit->is_strict && whole == value.real ? side : 0);
}

Band spread_keys(const Goal *goal) {
    const Measure *measure = &goal->measures.at[0];
    const Weights *weights = &measure->weights;
    Band keys = {wide_of(0),
                 weights->kind == WEIGHTS_REAL ? key_of_real(DBL_MAX) : wide_from_double(HUGE_VAL)};
    if (measure->floor.is_set)
        keys.low = wide_max(keys.low, key_at_limit(weights, &measure->floor, 1));
    if (measure->ceiling.is_set)
        keys.high = wide_min(keys.high, key_at_limit(weights, &measure->ceiling, -1));
    return keys;
}

void scales_free(Scales *scales) {
    RELEASE(scales->members);
    RELEASE(scales->starts);
}
