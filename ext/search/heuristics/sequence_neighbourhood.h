/* The improvement loop's methods for sequences whose steps have costs. A dive goes from each item
 * to the nearest that the rules allow next. Orders of all items are then improved by tour_search.h,
 * and bounded by one_tree.h. */
#ifndef COMBINATORICS_SEQUENCE_NEIGHBOURHOOD_H
#define COMBINATORICS_SEQUENCE_NEIGHBOURHOOD_H

#include "search/heuristics/neighbourhood.h"

extern const NeighbourhoodKind sequence_neighbourhood_kind;

#endif
