/* Iterated local search for a tour (Martin, Otto and Felten, 1991). A double bridge disturbs a
 * short stretch of it, and 2-opt and Or-opt then mend it, from the nodes whose arcs have changed
 * and among each node's nearest. Our Or-opt exchanges two adjacent segments of any length. It
 * reverses nothing, and so also serves where costs differ by direction. */
#ifndef COMBINATORICS_TOUR_SEARCH_H
#define COMBINATORICS_TOUR_SEARCH_H

#include "search/heuristics/neighbourhood.h"
#include "search/heuristics/tour_costs.h"

typedef struct TourSearch {
    Neighbourhood *neighbourhood;
    const TourCosts *costs;
    OrderRules
        other_rules; /* that the costs do not express; a move that breaks one is taken back */
    bool has_other_rules;
    Elements nearest; /* a few for each node, by the cost of the step there */

    Elements path;   /* from the depot, and back to it */
    Elements places; /* in that, by node */
    int64_t cost;
    Elements kept; /* the best path */
    int64_t kept_cost;
    Range changed; /* the places where the two may differ */

    Elements active; /* a stack of the nodes to look from */
    int32_t active_count;
    ARRAY(bool) is_active;
    int64_t work;
} TourSearch;

/* The sequences have all items, and at least four. */
bool tour_search_open(TourSearch *search, Neighbourhood *neighbourhood, const TourCosts *costs,
                      Error *error);

/* For a sequence that meets the other rules. */
void tour_search_move_to(TourSearch *search, const Object *sequence);

/* Goes on until the clock is due to pause, or to a local optimum that is better than the last or
 * that is wanted anyway. */
Progress tour_search_advance(TourSearch *search, bool wants_any, Error *error);

void tour_search_free(TourSearch *search);

#endif
