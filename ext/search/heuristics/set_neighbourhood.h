/* The neighbourhoods of families that pick items, on the model's integer program. Most rounds fix
 * many variables as the centre has them, and leave the rest to branch and cut. The others go to
 * local search. Strategies that have improved the centre lately get more of the work. */
#ifndef COMBINATORICS_SEARCH_HEURISTICS_SET_NEIGHBOURHOOD_H
#define COMBINATORICS_SEARCH_HEURISTICS_SET_NEIGHBOURHOOD_H

#include "search/heuristics/neighbourhood.h"

/* The model is ready. */
extern const NeighbourhoodKind set_neighbourhood_kind;

#endif
