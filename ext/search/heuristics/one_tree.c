#include "search/heuristics/one_tree.h"

enum { SUBGRADIENT_STEPS = 150, WORK_PER_TREE_EDGE = 2 };

bool one_tree_is_settled(const OneTree *tree) {
    return tree->steps >= SUBGRADIENT_STEPS;
}

static inline int64_t edge_length(const OneTree *tree, const TourCosts *costs, Element a,
                                  Element b) {
    const int64_t cost = tour_cost(costs, a, b);
    return (costs->is_symmetric && a != costs->depot ? cost
                                                     : LESSER(cost, tour_cost(costs, b, a))) +
           tree->nodes.at[a].potential + tree->nodes.at[b].potential;
}

/* Takes the nearest node out of those outside, after measuring them from this one. */
static Element take_nearest(OneTree *tree, const TourCosts *costs, Element from, int32_t count,
                            int64_t *length) {
    TreeNode *nodes = tree->nodes.at;
    Element *outside = tree->outside.at;
    int32_t best = 0;
    for (int32_t i = 0; i < count; i++) {
        TreeNode *node = &nodes[outside[i]];
        const int64_t distance = edge_length(tree, costs, from, outside[i]);
        if (distance < node->distance) {
            node->distance = distance;
            node->nearest = from;
        }
        best = node->distance < nodes[outside[best]].distance ? i : best;
    }
    const Element taken = outside[best];
    elements_swap(&outside[best], &outside[count - 1]);
    *length += nodes[taken].distance;
    nodes[taken].excess++;
    nodes[nodes[taken].nearest].excess++;
    return taken;
}

/* By Prim's algorithm. Sets each node's excess. */
static bool measure_one_tree(OneTree *tree, const TourCosts *costs, int64_t *length,
                             WorkClock *clock, Error *error) {
    TreeNode *nodes = tree->nodes.at;
    const int32_t others = costs->nodes - 1;
    for (Element node = 0; node < costs->nodes; node++) {
        nodes[node] = (TreeNode){nodes[node].potential, INT64_MAX, 0, -2, nodes[node].excess};
        *length -= 2 * nodes[node].potential;
    }
    elements_count_up(tree->outside.at, others, costs->depot == 0);
    for (int i = 0; i < 2; i++)
        take_nearest(tree, costs, costs->depot, others - i, length);
    for (Element node = 0; node < costs->nodes; node++)
        nodes[node].distance = INT64_MAX;
    for (Element count = others - 1, last = tree->outside.at[count]; count > 0; count--) {
        last = take_nearest(tree, costs, last, count, length);
        if (!work_spend(clock, WORK_PER_TREE_EDGE * (int64_t)count * (costs->is_symmetric ? 1 : 2),
                        error))
            return false;
    }
    return true;
}

/* Steps shrink geometrically, and keep some of their last direction (Volgenant and Jonker, 1982).
 */
bool one_tree_step(OneTree *tree, const TourCosts *costs, int64_t known, WorkClock *clock,
                   Error *error) {
    const int64_t largest = INT64_C(1) << (TOUR_COST_BITS + 2);
    int64_t length = 0;
    if (!RESERVE(tree->nodes, costs->nodes, error) || !RESERVE(tree->outside, costs->nodes, error))
        return false;
    if (tree->steps++ == 0)
        memset(tree->nodes.at, 0, (size_t)costs->nodes * sizeof *tree->nodes.at);
    if (!measure_one_tree(tree, costs, &length, clock, error))
        return false;
    tree->bound = GREATER(tree->bound, length);
    tree->step_size = tree->steps == 1 ? LESSER(GREATER(known - length, 0) / costs->nodes, largest)
                                       : tree->step_size - tree->step_size / 25;
    for (TreeNode *node = tree->nodes.at; node < tree->nodes.at + costs->nodes; node++) {
        const int64_t potential =
            node->potential + tree->step_size * (7 * node->excess + 3 * node->last_excess) / 10;
        node->potential = GREATER(LESSER(potential, largest), -largest);
    }
    return true;
}
