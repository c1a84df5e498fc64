/* The folds of path_counts.h for a diagram with an adjacency. Each arc counts the paths that end in
 * it, so for orders of n items this is the dynamic program of Held and Karp (1962), with n 2^n
 * counts and no more arcs than that. */
#ifndef COMBINATORICS_ARC_COUNTS_H
#define COMBINATORICS_ARC_COUNTS_H

#include "count/diagrams/diagram.h"

/* Also gives each node of the last layer its cell. */
bool count_by_arcs(Diagram *diagram, bool keeps_all, Allowance *allowance, Error *error);

/* `rank` is among the paths to this node of the last layer. Returns about how much work it was. */
int64_t unrank_by_arcs(Diagram *diagram, const DiagramNode *end, Number *rank);

#endif
