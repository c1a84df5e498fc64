/* Held and Karp's lower bound on a tour (1971). A tour is a 1-tree: a spanning tree of the other
 * nodes, and two edges at the depot. A potential at each node adds the same to every tour, and
 * subgradient steps raise those of the nodes that the least 1-tree uses too often. An edge costs
 * the cheaper of its two directions. All sums are exact. */
#ifndef COMBINATORICS_ONE_TREE_H
#define COMBINATORICS_ONE_TREE_H

#include "search/heuristics/tour_costs.h"

typedef struct TreeNode {
    int64_t potential;
    int64_t distance; /* from the tree so far */
    Element nearest;
    int32_t excess; /* its degree, less 2 */
    int32_t last_excess;
} TreeNode;

/* Zero `steps` and `bound` to start again. */
typedef struct OneTree {
    ARRAY(TreeNode) nodes;
    Elements outside;
    int steps;
    int64_t step_size;
    int64_t bound; /* the best so far */
} OneTree;

bool one_tree_is_settled(const OneTree *tree);

/* Takes one subgradient step. There are three nodes or more, and some tour costs `known`. */
bool one_tree_step(OneTree *tree, const TourCosts *costs, int64_t known, WorkClock *clock,
                   Error *error);

#endif
