/* Propagation of the rules on order that go by labels: which items are left, which have their
 * prerequisites, and whether the rest can still be kept apart or together. With one label on each
 * item, none of these rules by itself leads to a dead end. */
#ifndef COMBINATORICS_SEARCH_BACKTRACKING_LABEL_PROPAGATION_H
#define COMBINATORICS_SEARCH_BACKTRACKING_LABEL_PROPAGATION_H

#include "model/order_rules.h"

/* The picks that carry a label of `together`, and the copies that are left. */
typedef struct RunTally {
    int32_t picked;
    int32_t left;
} RunTally;

typedef struct LabelPropagation {
    const OrderRules *order;
    int32_t spare; /* copies that are never picked */
    int depth;
    Elements path;
    Elements left; /* copies, by item */
    Words ready;   /* the items that have a copy left, and no unmet need */

    Elements provided; /* picks, by label */
    Elements unmet;    /* labels, by item */
    Elements sorted;   /* the items that can ever be ready, in the order that they become so */

    Elements crowds;      /* copies left, by label of `apart` */
    Elements crowd_sizes; /* labels, by that number */
    int32_t largest_crowd;

    ARRAY(RunTally) runs;
    bool are_runs_disjoint;
    Elements lost; /* by depth: copies whose run has ended without them */
    int64_t work;
} LabelPropagation;

/* Makes the prefix empty. Clears `is_feasible` if too few items can ever have their needs met. */
bool labels_start(LabelPropagation *labels, const OrderRules *order, bool *is_feasible,
                  Error *error);

/* For an item that is ready. Also judges `steps`. */
bool labels_admit(LabelPropagation *labels, Element item);

void labels_push(LabelPropagation *labels, Element item);
void labels_pop(LabelPropagation *labels);

void label_propagation_free(LabelPropagation *labels);

#endif
