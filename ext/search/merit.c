#include "search/merit.h"

enum {
    QUARTERS = 4,
    MOST_TARGET_DIGITS = 27, /* past any sum of 64-bit weights */
    FIRST_MEMBERS = 32       /* in the first band, if members were spread evenly */
};

static const Pool *pool_of(const Merit *merit) {
    return &merit->goal->measures.at[0].pool;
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
void merit_open(Merit *merit, Goal *goal, Aim aim, const Numeral *target) {
    const Pool *pool = &goal->measures.at[0].pool;
    const WeightKind kind = pool->weights->kind;
    *merit = (Merit){.goal = goal, .aim = aim};
    merit->is_real =
        kind == WEIGHTS_REAL || (kind == WEIGHTS_DECIMAL && pool->slack > 0 && aim != AIM_NEAREST);
    if (aim != AIM_NEAREST)
        return;
    merit->real_target = fmax(-DBL_MAX, fmin(numeral_to_double(target), DBL_MAX));
    merit->quarters = target_in_quarters(target, pool->weights->decimals);
}

static Wide key_of_exact_total(const Merit *merit, Wide sum) {
    if (merit->aim == AIM_NEAREST)
        return wide_abs(wide_subtract(in_quarters(sum), merit->quarters));
    return merit->aim == AIM_HIGHEST ? wide_negate(sum) : sum;
}

static Wide key_of_real_total(const Merit *merit, double total) {
    if (merit->aim == AIM_NEAREST)
        return key_of_real(fabs(total - merit->real_target));
    return key_of_real(merit->aim == AIM_HIGHEST ? -total : total);
}

bool merit_key(const Merit *merit, const Object *object, Wide *key, Problem *problem) {
    if (merit->is_real) {
        Total total;
        if (!goal_total(merit->goal, 0, object, &total, problem))
            return false;
        *key = key_of_real_total(merit, total.real);
        return true;
    }
    const Weights *weights = pool_of(merit)->weights;
    Wide sum = wide_of(0);
    for (int i = 0; i < object->size; i++)
        sum = wide_plus(sum, weights_at(weights, i, object->at[i]).exact);
    *key = key_of_exact_total(merit, sum);
    return true;
}

/* ---- From units to keys ---- */

Band merit_band(const Merit *merit, Span units) {
    const Pool *pool = pool_of(merit);
    Wide ends[2];
    bool spans_target = merit->aim == AIM_NEAREST;
    if (units.low > units.high)
        return (Band){wide_of(1), wide_of(0)};
    if (merit->is_real) {
        const double low = pool_real_of_units(pool, units.low, -1);
        const double high = pool_real_of_units(pool, units.high, 1);
        ends[0] = key_of_real_total(merit, low);
        ends[1] = key_of_real_total(merit, high);
        spans_target &= low <= merit->real_target && merit->real_target <= high;
    } else {
        const Wide low = pool_sum_of_units(pool, units.low, -1);
        const Wide high = pool_sum_of_units(pool, units.high, 1);
        ends[0] = key_of_exact_total(merit, low);
        ends[1] = key_of_exact_total(merit, high);
        spans_target &= wide_less(in_quarters(low), merit->quarters) &&
                        wide_less(merit->quarters, in_quarters(high));
    }
    return (Band){spans_target ? wide_of(0) : wide_min(ends[0], ends[1]),
                  wide_max(ends[0], ends[1])};
}

/* ---- From keys to units ---- */

static Span units_of_reals(const Pool *pool, double low, double high) {
    return (Span){pool_units_at_least(pool, (Total){true, 0, low}, false),
                  pool_units_at_most(pool, (Total){true, 0, high}, false)};
}

static Span units_of_sums(const Pool *pool, Wide low, Wide high) {
    return (Span){pool_units_of_sum(pool, low, -1), pool_units_of_sum(pool, high, 1)};
}

/* Below the target, then above it. */
static void find_spans_around_target(const Merit *merit, Band band, Span *spans) {
    const Pool *pool = pool_of(merit);
    if (!merit->is_real) {
        const Wide below = merit->quarters;
        const Wide above = wide_plus(below, QUARTERS - 1); /* so as to round up */
        spans[0] = units_of_sums(pool, units_within(wide_subtract(above, band.high)),
                                 units_within(wide_subtract(below, band.low)));
        spans[1] = units_of_sums(pool, units_within(wide_add(above, band.low)),
                                 units_within(wide_add(below, band.high)));
        return;
    }
    const double target = merit->real_target;
    const double near = key_to_real(band.low);
    const double far = key_to_real(band.high);
    const double rounding = 4 * DBL_EPSILON * (fabs(target) + far);
    spans[0] = spans[1] = ALL_UNITS;
    if (isinf(rounding))
        return;
    spans[0] = units_of_reals(pool, target - far - rounding, target - near + rounding);
    spans[1] = units_of_reals(pool, target + near - rounding, target + far + rounding);
}

bool merit_want(const Merit *merit, Band band, Problem *problem) {
    const Pool *pool = pool_of(merit);
    Span spans[2];
    if (merit->aim == AIM_NEAREST) {
        find_spans_around_target(merit, band, spans);
        return goal_want(merit->goal, spans, 2, problem);
    }
    if (merit->aim == AIM_HIGHEST)
        band = (Band){wide_negate(band.high), wide_negate(band.low)};
    spans[0] = merit->is_real ? units_of_reals(pool, fmin(key_to_real(band.low), DBL_MAX),
                                               fmax(key_to_real(band.high), -DBL_MAX))
                              : units_of_sums(pool, band.low, band.high);
    return goal_want(merit->goal, spans, 1, problem);
}

static double merit_grain(const Merit *merit) {
    const Pool *pool = pool_of(merit);
    if (merit->is_real)
        return ldexp(4 * (double)pool->slack, -pool->shift);
    const double sums =
        pool->slack > 0 ? ldexp(4 * (double)pool->slack, -pool->shift) * (double)pool->weights->one
                        : (double)pool_stride(pool, merit->goal->sizes);
    return fmax(sums, 1) * (merit->aim == AIM_NEAREST ? QUARTERS : 1);
}

void merit_survey(const Merit *merit, Finder *finder) {
    const Goal *goal = merit->goal;
    const Measure *measure = &goal->measures.at[0];
    const Span whole = pool_extent(&measure->pool, 0, 1, goal->sizes);
    const double bits = goal->space->family->estimate_bits(&goal->space->shape);
    finder->keys = merit_band(merit, span_overlap(whole, spans_hull(&measure->allowed)));
    finder->is_real = merit->is_real;
    finder->grain = merit_grain(merit);
    if (measure->pool.zoom.side != 0)
        finder->first_width = 0;
    else
        finder->first_width =
            band_width(merit_band(merit, whole), merit->is_real) * exp2(log2(FIRST_MEMBERS) - bits);
}
