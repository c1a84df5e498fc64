#include "model/scaling.h"

void scaling_choose(Scaling *scaling, int picks, int total_bits, double largest_total) {
    const Weights *weights = scaling->weights;
    Clipping *clipping = &scaling->clipping;
    ASSERT(total_bits < 60);
    scaling->slack = scaling->shift = 0;
    if (clipping->side != 0 && weights->kind == WEIGHTS_INTEGER)
        return;
    if (weights->kind != WEIGHTS_REAL &&
        weights->largest * (picks + 1.0) < (double)(INT64_C(1) << total_bits) &&
        (weights->kind == WEIGHTS_INTEGER || largest_total < 0x1p52))
        return;
    const double largest =
        clipping->side != 0 ? clipping->cap : weights->largest / (double)weights->one;
    scaling->shift = total_bits - bits_in(largest) - bits_in(picks + 1.0);
    /* Truncating loses less than a unit. Each conversion or addition of doubles errs by at most
     * 2^(total_bits - 53) units. */
    scaling->slack = (picks + INT64_C(2)) << GREATER(total_bits - 51, 1);
    if (clipping->side != 0)
        clipping->horizon = (int64_t)ldexp(clipping->side * clipping->cap / 2, scaling->shift);
}

int64_t scaling_unit(const Scaling *scaling, int position, Weight weight) {
    const Weights *weights = scaling->weights;
    const Clipping *clipping = &scaling->clipping;
    if (scaling->slack == 0)
        return clipping->side == 0
                   ? weight.exact
                   : clipping_integer(clipping, weights->per_position ? position : 0, weight.exact);
    const bool is_real = weights->kind == WEIGHTS_REAL;
    return (int64_t)ldexp(is_real ? clipping_real(clipping, weight.real)
                                  : (double)weight.exact / (double)weights->one,
                          scaling->shift);
}

int64_t scaling_units_of_real(const Scaling *scaling, double real, int end) {
    const double ceiling = (double)UNITS_CEILING;
    const int64_t units = (int64_t)fmax(-ceiling, fmin(ldexp(real, scaling->shift), ceiling));
    return clipping_widen(&scaling->clipping, units + end * scaling->slack, end, UNITS_CEILING);
}

int64_t scaling_units_of_sum(const Scaling *scaling, Wide sum, int end) {
    if (scaling->slack > 0)
        return scaling_units_of_real(scaling, wide_to_double(sum) / (double)scaling->weights->one,
                                     end);
    const int64_t units = wide_clamp(wide_subtract(sum, scaling->clipping.origin), UNITS_CEILING);
    return clipping_widen(&scaling->clipping, units, end, UNITS_CEILING);
}

int64_t scaling_units_of_bound(const Scaling *scaling, Bound bound, int end) {
    if (!bound.is_set)
        return end * UNITS_CEILING;
    if (scaling->slack > 0)
        return scaling_units_of_real(scaling, total_to_double(bound.value), end);
    return scaling_units_of_sum(scaling, weights_sum_at_bound(scaling->weights, bound, end), end);
}

double scaling_real_of_units(const Scaling *scaling, int64_t units, int end) {
    const Clipping *clipping = &scaling->clipping;
    units += end * scaling->slack;
    if (end == clipping->side && !clipping_sees(clipping, units))
        return end * HUGE_VAL;
    return ldexp((double)clipping_widen(clipping, units, end, UNITS_CEILING), -scaling->shift);
}

Wide scaling_sum_of_units(const Scaling *scaling, int64_t units, int end) {
    if (scaling->slack > 0) {
        const double real = scaling_real_of_units(scaling, units, end);
        return wide_plus(wide_from_double(real * (double)scaling->weights->one), end);
    }
    if (end == scaling->clipping.side && !clipping_sees(&scaling->clipping, units))
        return wide_from_double(end * HUGE_VAL);
    return wide_plus(scaling->clipping.origin, units);
}
