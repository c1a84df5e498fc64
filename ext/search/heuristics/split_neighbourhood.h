/* The improvement loop's methods for splits. A dive places the heaviest items first: each in the
 * lightest group (Graham, 1969), or for `fewest` in the first that it fits. Local search then makes
 * exchanges. A group that it cannot mend gains weight, as in the breakout method (Morris, 1993),
 * and a split that it cannot balance is disturbed at random. For `fewest`, each success is followed
 * by sharing out the lightest group. */
#ifndef COMBINATORICS_SPLIT_NEIGHBOURHOOD_H
#define COMBINATORICS_SPLIT_NEIGHBOURHOOD_H

#include "search/heuristics/neighbourhood.h"

extern const NeighbourhoodKind split_neighbourhood_kind;

#endif
