#include "model/objective.h"

enum {
    QUARTERS = 4,
    MOST_TARGET_DIGITS = 27, /* past any sum of 64-bit weights */
    FIRST_MEMBERS = 32       /* in the first window, if members were spread evenly */
};

static TotalConstraint *first_total(const Objective *objective) {
    return &objective->model->totals.at[0];
}

static const Scaling *scaling_of(const Objective *objective) {
    return &first_total(objective)->suffixes.scaling;
}

static Wide in_quarters(Wide units) {
    return wide_twice(wide_twice(units));
}

static Wide units_within(Wide quarters) {
    return wide_half(wide_half(quarters));
}

static Wide target_in_quarters(const Numeral *target, int decimals) {
    const int64_t whole_digits = LESSER(numeral_magnitude(target) + decimals, MOST_TARGET_DIGITS);
    const Text digits = numeral_significant(target);
    Wide whole = wide_of(0);
    size_t used = 0;
    for (int64_t i = 0; i < whole_digits; i++) {
        used += used < digits.length && digits.at[used] == '.';
        whole = wide_twice(wide_add(in_quarters(whole), whole));
        whole = wide_plus(whole, used < digits.length ? digits.at[used++] - '0' : 0);
    }
    used += used < digits.length && digits.at[used] == '.';
    int fraction = 0;
    if (used < digits.length) {
        const int first = whole_digits < 0 ? 0 : digits.at[used] - '0';
        fraction = first < 5 ? 1 : first == 5 && used + 1 == digits.length ? 2 : 3;
    }
    const Wide quarters = wide_plus(in_quarters(whole), fraction);
    return target->is_negative ? wide_negate(quarters) : quarters;
}

/* Whether SQL would read it as an integer. */
static bool read_whole_target(const Numeral *target, int64_t *whole) {
    return !target->has_point && !target->has_exponent && numeral_to_integer(target, 0, whole);
}

/* Decimal totals too long for a double are ordered as they are shown, after rounding. */
bool objective_open(Objective *objective, Model *model, Sense sense, const Numeral *target,
                    Error *error) {
    const Weights *weights = &model->totals.at[0].weights;
    *objective = (Objective){model, sense,
                             .is_real = weights->kind == WEIGHTS_REAL && sense != SENSE_FEWEST};
    if (model->is_split)
        return true;
    if (!model_ready(model, true, error))
        return false;
    if (sense != SENSE_NEAREST) {
        objective->is_real |= weights->kind == WEIGHTS_DECIMAL && scaling_of(objective)->slack > 0;
        return true;
    }
    objective->real_target = fmax(-DBL_MAX, fmin(numeral_to_double(target), DBL_MAX));
    objective->is_whole_target = read_whole_target(target, &(int64_t){0});
    objective->quarters = target_in_quarters(target, weights->decimals);
    return true;
}

static Wide key_of_exact_total(const Objective *objective, Wide sum) {
    if (objective->sense == SENSE_NEAREST)
        return wide_abs(wide_subtract(in_quarters(sum), objective->quarters));
    return objective->sense == SENSE_HIGHEST ? wide_negate(sum) : sum;
}

static Wide key_of_real_total(const Objective *objective, double total) {
    if (objective->sense == SENSE_NEAREST)
        return key_of_real(fabs(total - objective->real_target));
    return key_of_real(objective->sense == SENSE_HIGHEST ? -total : total);
}

bool objective_key(const Objective *objective, const Object *object, Wide *key, Error *error) {
    Model *model = objective->model;
    TotalConstraint *first = first_total(objective);
    Total total;
    if (model->is_split) {
        groups_load(&model->groups, object);
        *key = wide_of(model->groups.count);
        return objective->sense == SENSE_FEWEST ||
               groups_key(&model->groups,
                          objective->sense == SENSE_LIGHTEST ? SPLIT_HEAVIEST : SPLIT_SPREAD,
                          &first->weights, key, &first->overflow, error);
    }
    if (objective->is_real && !total_of(first, object, &total, error))
        return false;
    *key = objective->is_real ? key_of_real_total(objective, total.real)
                              : key_of_exact_total(objective, total_exact_sum(first, object));
    return true;
}

/* ---- What the ordering compares ---- */

/* An integer that does not fit becomes a REAL, as in SQL. */
static Total total_of_sum(const Weights *weights, Wide sum) {
    const int64_t integer = (int64_t)sum.low;
    if (weights->kind == WEIGHTS_INTEGER && wide_equal(sum, wide_of(integer)))
        return (Total){.integer = integer};
    return (Total){true, .real = wide_to_double(sum) / (double)weights->one};
}

bool objective_quantity(Model *model, Sense sense, const Numeral *target, const Object *object,
                        Total *quantity, Error *error) {
    int64_t whole = 0;
    if (sense == SENSE_FEWEST)
        *quantity = (Total){.integer = object_entries(model->space->family, object)};
    else if (!model_total(model, sense == SENSE_LIGHTEST, object, quantity, error))
        return false;
    if (sense == SENSE_NEAREST && !quantity->is_real && read_whole_target(target, &whole))
        *quantity =
            total_of_sum(&model->totals.at[0].weights,
                         wide_abs(wide_subtract(wide_of(quantity->integer), wide_of(whole))));
    else if (sense == SENSE_NEAREST)
        *quantity =
            (Total){true, .real = fabs(total_to_double(*quantity) - numeral_to_double(target))};
    return true;
}

/* The nearest sums on either side that are so many quarters from the target. */
static Total distance_at(const Objective *objective, Wide key) {
    const Weights *weights = &first_total(objective)->weights;
    const Wide far = wide_plus(key, QUARTERS - 1);
    if (weights->kind == WEIGHTS_INTEGER && objective->is_whole_target)
        return total_of_sum(weights, units_within(far));
    const Total below =
        total_of_sum(weights, units_within(wide_subtract(objective->quarters, key)));
    const Total above = total_of_sum(weights, units_within(wide_add(objective->quarters, far)));
    return (Total){true, .real = fmin(fabs(total_to_double(below) - objective->real_target),
                                      fabs(total_to_double(above) - objective->real_target))};
}

Total objective_quantity_at(const Objective *objective, Wide key) {
    const Wide signed_key = objective->sense == SENSE_HIGHEST ? wide_negate(key) : key;
    if (objective->sense == SENSE_FEWEST)
        return (Total){.integer = wide_clamp(key, INT32_MAX)};
    if (objective->is_real)
        return (Total){true, .real = key_to_real(signed_key)};
    return objective->sense == SENSE_NEAREST
               ? distance_at(objective, key)
               : total_of_sum(&first_total(objective)->weights, signed_key);
}

/* ---- From units to keys ---- */

WideRange objective_keys_of(const Objective *objective, Range64 units) {
    const Scaling *scaling = scaling_of(objective);
    Wide ends[2];
    bool holds_target = objective->sense == SENSE_NEAREST;
    if (units.low > units.high)
        return NO_KEYS;
    if (objective->is_real) {
        const double low = scaling_real_of_units(scaling, units.low, -1);
        const double high = scaling_real_of_units(scaling, units.high, 1);
        ends[0] = key_of_real_total(objective, low);
        ends[1] = key_of_real_total(objective, high);
        holds_target &= low <= objective->real_target && objective->real_target <= high;
    } else {
        const Wide low = scaling_sum_of_units(scaling, units.low, -1);
        const Wide high = scaling_sum_of_units(scaling, units.high, 1);
        ends[0] = key_of_exact_total(objective, low);
        ends[1] = key_of_exact_total(objective, high);
        holds_target &= wide_less(in_quarters(low), objective->quarters) &&
                        wide_less(objective->quarters, in_quarters(high));
    }
    return (WideRange){holds_target ? wide_of(0) : wide_min(ends[0], ends[1]),
                       wide_max(ends[0], ends[1])};
}

/* ---- From keys to units ---- */

static Range64 units_of_reals(const Scaling *scaling, double low, double high) {
    return (Range64){scaling_units_of_real(scaling, low, -1),
                     scaling_units_of_real(scaling, high, 1)};
}

static Range64 units_of_sums(const Scaling *scaling, Wide low, Wide high) {
    return (Range64){scaling_units_of_sum(scaling, low, -1),
                     scaling_units_of_sum(scaling, high, 1)};
}

/* Below the target, then above it. */
static void find_ranges_around_target(const Objective *objective, WideRange keys, Range64 *ranges) {
    const Scaling *scaling = scaling_of(objective);
    if (!objective->is_real) {
        const Wide below = objective->quarters;
        const Wide above = wide_plus(below, QUARTERS - 1); /* so as to round up */
        ranges[0] = units_of_sums(scaling, units_within(wide_subtract(above, keys.high)),
                                  units_within(wide_subtract(below, keys.low)));
        ranges[1] = units_of_sums(scaling, units_within(wide_add(above, keys.low)),
                                  units_within(wide_add(below, keys.high)));
        return;
    }
    const double target = objective->real_target;
    const double near = key_to_real(keys.low);
    const double far = key_to_real(keys.high);
    const double rounding = 4 * DBL_EPSILON * (fabs(target) + far);
    ranges[0] = ranges[1] = ALL_UNITS;
    if (isinf(rounding))
        return;
    ranges[0] = units_of_reals(scaling, target - far - rounding, target - near + rounding);
    ranges[1] = units_of_reals(scaling, target + near - rounding, target + far + rounding);
}

/* Returns how many ranges it has written. */
static int find_ranges_of_keys(const Objective *objective, WideRange keys, Range64 *ranges) {
    const Scaling *scaling = scaling_of(objective);
    if (objective->sense == SENSE_NEAREST) {
        find_ranges_around_target(objective, keys, ranges);
        return 2;
    }
    if (objective->sense == SENSE_HIGHEST)
        keys = (WideRange){wide_negate(keys.high), wide_negate(keys.low)};
    ranges[0] = objective->is_real ? units_of_reals(scaling, fmin(key_to_real(keys.low), DBL_MAX),
                                                    fmax(key_to_real(keys.high), -DBL_MAX))
                                   : units_of_sums(scaling, keys.low, keys.high);
    return 1;
}

bool objective_want(const Objective *objective, WideRange keys, Error *error) {
    Range64 ranges[2];
    const int count = find_ranges_of_keys(objective, keys, ranges);
    return total_want(first_total(objective), objective->model->sizes, ranges, count, error);
}

Range64 objective_units_up_to(const Objective *objective, Wide key) {
    Range64 ranges[2];
    if (find_ranges_of_keys(objective, (WideRange){key, key}, ranges) == 2)
        return (Range64){ranges[0].low, ranges[1].high};
    return objective->sense == SENSE_HIGHEST ? (Range64){ranges[0].low, UNITS_CEILING}
                                             : (Range64){-UNITS_CEILING, ranges[0].high};
}

/* ---- Estimates ---- */

static double objective_grain(const Objective *objective) {
    const Scaling *scaling = scaling_of(objective);
    const double blur = ldexp(4 * (double)scaling->slack, -scaling->shift);
    if (objective->is_real)
        return blur;
    const double sums =
        scaling->slack > 0
            ? blur * (double)scaling->weights->one
            : (double)suffixes_stride(&first_total(objective)->suffixes, objective->model->sizes);
    return fmax(sums, 1) * (objective->sense == SENSE_NEAREST ? QUARTERS : 1);
}

static Wide split_key_at(const Weights *weights, Bound bound, int end) {
    const double real = bound.is_set ? total_to_double(bound.value) : end * HUGE_VAL;
    if (weights->kind != WEIGHTS_REAL)
        return bound.is_set ? weights_sum_at_bound(weights, bound, end) : wide_from_double(real);
    return wide_plus(key_of_real(real),
                     bound.value.is_real && bound.is_strict && isfinite(real) ? -end : 0);
}

/* Some group weighs no less than all items together, or than nothing. */
static Wide least_heaviest(const Weights *weights, Element n) {
    Wide sum = wide_of(0);
    if (weights->kind == WEIGHTS_REAL)
        return key_of_real(-HUGE_VAL);
    for (Element e = 1; e <= n; e++)
        sum = wide_plus(sum, weights_at(weights, 0, e).exact);
    return wide_min(sum, wide_of(0));
}

WideRange split_keys_allowed(const Model *model, Sense sense) {
    if (sense == SENSE_FEWEST)
        return (WideRange){wide_of(model->sizes.low), wide_of(model->sizes.high)};
    const TotalConstraint *total = &model->totals.at[sense == SENSE_LIGHTEST];
    const Weights *weights = &total->weights;
    const Wide least =
        sense == SENSE_LIGHTEST ? least_heaviest(weights, model->space->shape.n) : wide_of(0);
    return (WideRange){wide_max(least, split_key_at(weights, total->floor, -1)),
                       split_key_at(weights, total->ceiling, 1)};
}

KeyEstimate objective_estimate(const Objective *objective) {
    const Model *model = objective->model;
    const TotalConstraint *total = first_total(objective);
    if (model->is_split)
        return (KeyEstimate){split_keys_allowed(model, objective->sense), .grain = 1};
    const Range64 whole = suffixes_extent(&total->suffixes, 0, 1, model->sizes);
    const double bits = model->space->family->estimate_bits(&model->space->shape);
    const double width = scaling_of(objective)->clipping.side != 0
                             ? 0
                             : keys_width(objective_keys_of(objective, whole), objective->is_real);
    return (KeyEstimate){
        objective_keys_of(objective, range64_overlap(whole, ranges_hull(&total->allowed))),
        objective_grain(objective), width * exp2(log2(FIRST_MEMBERS) - bits)};
}
