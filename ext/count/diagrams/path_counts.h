/* The folds over a decision diagram: counting its paths by dynamic programming, and unranking one
 * by the recursive method (Nijenhuis and Wilf, 1978). */
#ifndef COMBINATORICS_COUNT_DIAGRAMS_PATH_COUNTS_H
#define COMBINATORICS_COUNT_DIAGRAMS_PATH_COUNTS_H

#include "count/diagrams/diagram.h"

/* Counts the accepted paths, each as many times as it has ways; or refuses before any arithmetic.
 * Only two layers of counts are held at a time, unless they are kept for unranking. */
bool diagram_count(Diagram *diagram, bool will_unrank, Allowance *allowance, Number *count,
                   Error *error);

static inline size_t node_cell(const DiagramNode *node, int64_t sum) {
    return (size_t)(sum - node->sums.low + node->cell);
}

/* The paths to a node of the last layer that have one of its sums. */
static inline const Number *diagram_paths(const Diagram *diagram, const DiagramNode *node,
                                          int32_t sum, Number *view) {
    return grid_view(&diagram->counts, node_cell(node, sum), view);
}

/* Fills in Diagram.path, and uses up `rank`. Returns about how much work that was. */
int64_t diagram_unrank(Diagram *diagram, Number *rank);

#endif
