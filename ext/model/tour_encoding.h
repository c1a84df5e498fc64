/* An order of all items under `steps`, as the integer program of Dantzig, Fulkerson and Johnson
 * (1954). A variable picks an arc, and each node is left once and entered once. The cuts that make
 * one cycle of that are in branch_and_cut/tour_cuts.h.
 *
 * The nodes are the items, from 0. A cycle starts at the depot, which is the first item round a
 * table, and otherwise one more node that joins the two ends. Arcs that a rule forbids are left
 * out. Where costs are the same both ways, the relaxation has one variable for both, an edge, and
 * the arcs only follow the edges by propagation. */
#ifndef COMBINATORICS_TOUR_ENCODING_H
#define COMBINATORICS_TOUR_ENCODING_H

#include "model/element_bounds.h"
#include "model/order_rules.h"
#include "model/weights.h"

static inline bool order_is_tour(const OrderRules *order) {
    return order->takes_all && order->steps.are_listed && order->length >= 3 &&
           order->item_count == order->length;
}

/* As model_encoded_size. */
int64_t tour_encoded_size(const OrderRules *order);

/* As encoding_open. `costs` are the weights of the steps, if they have any. */
bool tour_encode(Encoding *tour, const OrderRules *order, const ElementBounds *bounds,
                 const Weights *costs, IntegerProgram *program, Error *error);

#endif
