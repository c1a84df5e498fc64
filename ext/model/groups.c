#include "model/groups.h"

static Wide exact_measure(const Groups *groups, SplitMeasure measure, const Weights *weights) {
    WideRange sums = {wide_of(0), wide_of(0)};
    for (int i = 0; i < groups->count; i++) {
        const Object group = groups_at(groups, i);
        const Wide sum = weights_sum(weights, &group);
        sums = i == 0 ? (WideRange){sum, sum}
                      : (WideRange){wide_min(sums.low, sum), wide_max(sums.high, sum)};
    }
    return measure == SPLIT_SPREAD ? wide_subtract(sums.high, sums.low) : sums.high;
}

static bool real_measure(const Groups *groups, SplitMeasure measure, const Weights *weights,
                         double *value, Overflow *overflow, Error *error) {
    double least = 0;
    double greatest = 0;
    for (int i = 0; i < groups->count; i++) {
        const Object group = groups_at(groups, i);
        Total total;
        if (!weights_total(weights, &group, &total, overflow, error))
            return false;
        least = i == 0 ? total.real : fmin(least, total.real);
        greatest = i == 0 ? total.real : fmax(greatest, total.real);
    }
    *value = measure == SPLIT_SPREAD ? greatest - least : greatest;
    return true;
}

bool groups_key(const Groups *groups, SplitMeasure measure, const Weights *weights, Wide *key,
                Overflow *overflow, Error *error) {
    const bool is_real = weights->kind == WEIGHTS_REAL;
    double value = 0;
    if (is_real && !real_measure(groups, measure, weights, &value, overflow, error))
        return false;
    *key = is_real ? key_of_real(value) : exact_measure(groups, measure, weights);
    return true;
}

bool groups_measure(const Groups *groups, SplitMeasure measure, const Weights *weights,
                    Total *value, Overflow *overflow, Error *error) {
    *value = (Total){.is_real = weights->kind != WEIGHTS_INTEGER};
    if (weights->kind == WEIGHTS_REAL)
        return real_measure(groups, measure, weights, &value->real, overflow, error) &&
               (isfinite(value->real) || FAIL(error, "floating-point overflow in spread"));
    const Wide exact = exact_measure(groups, measure, weights);
    const Wide least = wide_of(INT64_MIN);
    value->integer = wide_equal(exact, least) ? INT64_MIN : wide_clamp(exact, INT64_MAX);
    value->real = (double)value->integer / (double)weights->one;
    return wide_equal(exact, wide_of(value->integer)) ||
           FAIL(error, "integer overflow in %s, which is about %.0f",
                measure == SPLIT_SPREAD ? "spread" : "heaviest", wide_to_double(exact));
}
