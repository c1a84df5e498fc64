#include "search/heuristics/tour_costs.h"

enum { WORK_PER_COSTED_STEP = 25, BITS_ABOVE_USUAL = 16 };

static int64_t units_above_least(const TourCosts *costs, const SuffixBounds *suffixes,
                                 Element weight) {
    return costs->sign * suffixes_unit(suffixes, 0, weight) - costs->least;
}

/* A huge cost that only forbids a step must not make all the others alike. So the scale suits the
 * cheapest quarter of those that are not 0. */
static int choose_cost_shift(const TourCosts *costs, const SuffixBounds *suffixes) {
    const Steps *steps = &costs->order->steps;
    int32_t by_bits[64] = {0};
    int32_t cheaper = 0;
    int usual = 0;
    for (int32_t step = 0; step < lists_size(&steps->successors); step++)
        by_bits[number_bit_length(
            NUMBER((uint64_t)units_above_least(costs, suffixes, steps->costs.at[step])))]++;
    while (4 * cheaper < lists_size(&steps->successors) - by_bits[0])
        cheaper += by_bits[++usual];
    return TOUR_COST_BITS - BITS_ABOVE_USUAL - usual;
}

static int64_t cost_of_weight(const TourCosts *costs, const SuffixBounds *suffixes,
                              Element weight) {
    const int64_t units = units_above_least(costs, suffixes, weight);
    const int64_t most = INT64_C(1) << TOUR_COST_BITS;
    return LESSER(costs->shift < 0 ? units >> -costs->shift : LESSER(units, most) << costs->shift,
                  most);
}

bool tour_costs_open(TourCosts *costs, const Objective *objective, WorkClock *clock, Error *error) {
    const OrderRules *order = costs->order = &objective->model->order;
    const SuffixBounds *suffixes = &objective->model->totals.at[0].suffixes;
    const Lists *successors = &order->steps.successors;
    const Range64 units = suffixes_unit_range(suffixes, 0);
    costs->nodes = order->item_count + !order->is_cyclic;
    costs->depot = order->is_cyclic ? 0 : order->item_count;
    costs->sign = objective->sense == SENSE_HIGHEST ? -1 : 1;
    costs->least = costs->sign > 0 ? units.low : -units.high;
    costs->shift = choose_cost_shift(costs, suffixes);
    costs->of_no_step = cost_of_weight(costs, suffixes, NO_STEP_COST);
    costs->is_symmetric = true;
    if (!RESERVE(costs->by_step, lists_size(successors), error))
        return false;
    for (Element from = 0; from < successors->count; from++) {
        for (int32_t step = successors->starts.at[from]; step < successors->starts.at[from + 1];
             step++) {
            const Element to = successors->entries.at[step];
            costs->by_step.at[step] =
                to != from && order_may_follow(order, from, to)
                    ? cost_of_weight(costs, suffixes, order->steps.costs.at[step])
                    : FORBIDDEN_STEP;
            costs->is_symmetric &= to > from
                                       ? order_step(order, to, from) != NOT_LISTED
                                       : costs->by_step.at[step] == tour_cost(costs, to, from);
        }
        if (!work_spend(clock, WORK_PER_COSTED_STEP * (int64_t)lists_at(successors, from).count,
                        error))
            return false;
    }
    return true;
}

/* A path has one weight of no step, and two arcs at its depot that each cost that. */
Wide tour_costs_least_key(const TourCosts *costs, const Objective *objective, int64_t cost) {
    const int64_t own = GREATER(cost - (costs->order->is_cyclic ? 0 : costs->of_no_step), 0);
    const int64_t least =
        costs->least * costs->order->length +
        (costs->shift < 0 ? own << -costs->shift : divide_up(own, INT64_C(1) << costs->shift));
    return objective_keys_of(objective, (Range64){costs->sign * least, costs->sign * least}).low;
}
