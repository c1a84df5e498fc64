#include "model/objective.h"

enum {
    QUARTERS = 4,
    MOST_TARGET_DIGITS = 27, /* past any sum of 64-bit weights */
    FIRST_MEMBERS = 32       /* in the first band, if members were spread evenly */
};

static const SuffixBounds *suffixes_of(const Objective *objective) {
    return &objective->model->measures.at[0].suffixes;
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

/* Decimal totals too long for a double are ordered as they are shown, after rounding. */
void objective_open(Objective *objective, Model *model, Sense sense, const Numeral *target) {
    const SuffixBounds *suffixes = &model->measures.at[0].suffixes;
    const WeightKind kind = suffixes->weights->kind;
    *objective = (Objective){.model = model, .sense = sense};
    objective->is_real = kind == WEIGHTS_REAL ||
                         (kind == WEIGHTS_DECIMAL && suffixes->slack > 0 && sense != SENSE_NEAREST);
    if (sense != SENSE_NEAREST)
        return;
    objective->real_target = fmax(-DBL_MAX, fmin(numeral_to_double(target), DBL_MAX));
    objective->quarters = target_in_quarters(target, suffixes->weights->decimals);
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
    if (objective->is_real) {
        Total total;
        if (!model_total(objective->model, 0, object, &total, error))
            return false;
        *key = key_of_real_total(objective, total.real);
        return true;
    }
    const Weights *weights = suffixes_of(objective)->weights;
    Wide sum = wide_of(0);
    for (int i = 0; i < object->size; i++)
        sum = wide_plus(sum, weights_at(weights, i, object->at[i]).exact);
    *key = key_of_exact_total(objective, sum);
    return true;
}

/* ---- From units to keys ---- */

WideRange objective_band(const Objective *objective, Range64 units) {
    const SuffixBounds *suffixes = suffixes_of(objective);
    Wide ends[2];
    bool spans_target = objective->sense == SENSE_NEAREST;
    if (units.low > units.high)
        return (WideRange){wide_of(1), wide_of(0)};
    if (objective->is_real) {
        const double low = suffixes_real_of_units(suffixes, units.low, -1);
        const double high = suffixes_real_of_units(suffixes, units.high, 1);
        ends[0] = key_of_real_total(objective, low);
        ends[1] = key_of_real_total(objective, high);
        spans_target &= low <= objective->real_target && objective->real_target <= high;
    } else {
        const Wide low = suffixes_sum_of_units(suffixes, units.low, -1);
        const Wide high = suffixes_sum_of_units(suffixes, units.high, 1);
        ends[0] = key_of_exact_total(objective, low);
        ends[1] = key_of_exact_total(objective, high);
        spans_target &= wide_less(in_quarters(low), objective->quarters) &&
                        wide_less(objective->quarters, in_quarters(high));
    }
    return (WideRange){spans_target ? wide_of(0) : wide_min(ends[0], ends[1]),
                       wide_max(ends[0], ends[1])};
}

/* ---- From keys to units ---- */

static Range64 units_of_reals(const SuffixBounds *suffixes, double low, double high) {
    return (Range64){suffixes_units_at_least(suffixes, (Total){true, 0, low}, false),
                     suffixes_units_at_most(suffixes, (Total){true, 0, high}, false)};
}

static Range64 units_of_sums(const SuffixBounds *suffixes, Wide low, Wide high) {
    return (Range64){suffixes_units_of_sum(suffixes, low, -1),
                     suffixes_units_of_sum(suffixes, high, 1)};
}

/* Below the target, then above it. */
static void find_spans_around_target(const Objective *objective, WideRange band, Range64 *spans) {
    const SuffixBounds *suffixes = suffixes_of(objective);
    if (!objective->is_real) {
        const Wide below = objective->quarters;
        const Wide above = wide_plus(below, QUARTERS - 1); /* so as to round up */
        spans[0] = units_of_sums(suffixes, units_within(wide_subtract(above, band.high)),
                                 units_within(wide_subtract(below, band.low)));
        spans[1] = units_of_sums(suffixes, units_within(wide_add(above, band.low)),
                                 units_within(wide_add(below, band.high)));
        return;
    }
    const double target = objective->real_target;
    const double near = key_to_real(band.low);
    const double far = key_to_real(band.high);
    const double rounding = 4 * DBL_EPSILON * (fabs(target) + far);
    spans[0] = spans[1] = ALL_UNITS;
    if (isinf(rounding))
        return;
    spans[0] = units_of_reals(suffixes, target - far - rounding, target - near + rounding);
    spans[1] = units_of_reals(suffixes, target + near - rounding, target + far + rounding);
}

bool objective_want(const Objective *objective, WideRange band, Error *error) {
    const SuffixBounds *suffixes = suffixes_of(objective);
    Range64 spans[2];
    if (objective->sense == SENSE_NEAREST) {
        find_spans_around_target(objective, band, spans);
        return model_want(objective->model, spans, 2, error);
    }
    if (objective->sense == SENSE_HIGHEST)
        band = (WideRange){wide_negate(band.high), wide_negate(band.low)};
    spans[0] = objective->is_real ? units_of_reals(suffixes, fmin(key_to_real(band.low), DBL_MAX),
                                                   fmax(key_to_real(band.high), -DBL_MAX))
                                  : units_of_sums(suffixes, band.low, band.high);
    return model_want(objective->model, spans, 1, error);
}

static double objective_grain(const Objective *objective) {
    const SuffixBounds *suffixes = suffixes_of(objective);
    if (objective->is_real)
        return ldexp(4 * (double)suffixes->slack, -suffixes->shift);
    const double sums =
        suffixes->slack > 0
            ? ldexp(4 * (double)suffixes->slack, -suffixes->shift) * (double)suffixes->weights->one
            : (double)suffixes_stride(suffixes, objective->model->sizes);
    return fmax(sums, 1) * (objective->sense == SENSE_NEAREST ? QUARTERS : 1);
}

void objective_survey(const Objective *objective, Oracle *oracle) {
    const Model *model = objective->model;
    const TotalConstraint *measure = &model->measures.at[0];
    const Range64 whole = suffixes_extent(&measure->suffixes, 0, 1, model->sizes);
    const double bits = model->space->family->estimate_bits(&model->space->shape);
    oracle->keys = objective_band(objective, range64_overlap(whole, spans_hull(&measure->allowed)));
    oracle->is_real = objective->is_real;
    oracle->grain = objective_grain(objective);
    if (measure->suffixes.clipping.side != 0)
        oracle->first_width = 0;
    else
        oracle->first_width = keys_width(objective_band(objective, whole), objective->is_real) *
                              exp2(log2(FIRST_MEMBERS) - bits);
}
