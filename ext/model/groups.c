#include "model/groups.h"

static Wide exact_spread(const Groups *groups, const Weights *weights) {
    WideRange sums = {wide_of(0), wide_of(0)};
    for (int i = 0; i < groups->count; i++) {
        const Object group = groups_at(groups, i);
        const Wide sum = weights_sum(weights, &group);
        sums = i == 0 ? (WideRange){sum, sum}
                      : (WideRange){wide_min(sums.low, sum), wide_max(sums.high, sum)};
    }
    return wide_subtract(sums.high, sums.low);
}

static bool real_spread(const Groups *groups, const Weights *weights, double *spread,
                        Overflow *overflow, Error *error) {
    double least = HUGE_VAL;
    double greatest = -HUGE_VAL;
    for (int i = 0; i < groups->count; i++) {
        const Object group = groups_at(groups, i);
        Total total;
        if (!weights_total(weights, &group, &total, overflow, error))
            return false;
        least = fmin(least, total.real);
        greatest = fmax(greatest, total.real);
    }
    *spread = greatest - least;
    return true;
}

bool groups_spread_key(const Groups *groups, const Weights *weights, Wide *key, Overflow *overflow,
                       Error *error) {
    double spread = 0;
    if (weights->kind == WEIGHTS_REAL && !real_spread(groups, weights, &spread, overflow, error))
        return false;
    *key = weights->kind == WEIGHTS_REAL ? key_of_real(spread) : exact_spread(groups, weights);
    return true;
}

bool groups_spread(const Groups *groups, const Weights *weights, Total *spread, Overflow *overflow,
                   Error *error) {
    *spread = (Total){.is_real = weights->kind != WEIGHTS_INTEGER};
    if (weights->kind == WEIGHTS_REAL)
        return real_spread(groups, weights, &spread->real, overflow, error) &&
               (isfinite(spread->real) || FAIL(error, "floating-point overflow in spread"));
    const Wide exact = exact_spread(groups, weights);
    spread->integer = wide_clamp(exact, INT64_MAX);
    spread->real = (double)spread->integer / (double)weights->one;
    return wide_equal(exact, wide_of(spread->integer)) ||
           FAIL(error, "integer overflow in spread, which is about %.0f", wide_to_double(exact));
}
