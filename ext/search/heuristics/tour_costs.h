/* The costs of a sequence's steps, as the heuristics see them: the least total is always the best,
 * and no cost is negative. A step that a rule forbids has a cost too, above that of any tour
 * without one. The nodes and the depot are those of tour_encoding.h. */
#ifndef COMBINATORICS_TOUR_COSTS_H
#define COMBINATORICS_TOUR_COSTS_H

#include "model/objective.h"

enum { TOUR_COST_BITS = 32 };

#define COSTED_RULES (1U << ORDER_STEPS | 1U << ORDER_APART)
#define FORBIDDEN_STEP (INT64_C(1) << 47)

typedef struct TourCosts {
    const OrderRules *order;
    Element nodes;
    Element depot;
    bool is_symmetric; /* apart from the steps at a depot that is no item */
    ARRAY(int64_t) by_step;
    int64_t of_no_step;

    /* A cost is the signed units, less `least`, times 2 to the `shift`, rounded down and at most 2
     * to the TOUR_COST_BITS. */
    int sign;
    int64_t least;
    int shift;
} TourCosts;

/* The objective is about step_total. */
bool tour_costs_open(TourCosts *costs, const Objective *objective, WorkClock *clock, Error *error);

/* Most lists of steps have every other item, and then need no search. */
static inline int64_t tour_cost(const TourCosts *costs, Element from, Element to) {
    const OrderRules *order = costs->order;
    if (from == order->item_count)
        return order_may_stand(order, to, 0) ? costs->of_no_step : FORBIDDEN_STEP;
    if (to == order->item_count)
        return order_may_stand(order, from, order->length - 1) ? costs->of_no_step : FORBIDDEN_STEP;
    const List successors = lists_at(&order->steps.successors, from);
    int32_t place = to - (to > from && successors.count < order->item_count);
    if (!range_holds((Range){0, successors.count - 1}, place) || successors.at[place] != to)
        place = list_place(successors, to);
    return place == NOT_LISTED ? FORBIDDEN_STEP
                               : costs->by_step.at[order->steps.successors.starts.at[from] + place];
}

/* No tour of all items that costs so much or more has a lower key. */
Wide tour_costs_least_key(const TourCosts *costs, const Objective *objective, int64_t cost);

#endif
