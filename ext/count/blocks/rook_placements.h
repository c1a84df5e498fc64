/* Orders whose forbidden positions fall into blocks, as in a gift draw among households: no item of
 * a block may stand at a position of that block. An order is a placement of rooks on the board
 * without those rectangles. We add one block at a time, and match some of its items and positions
 * with those that earlier blocks left open. A state is the number of open positions. Unlike a rook
 * polynomial this never subtracts, so a rank leads to an order. */
#ifndef COMBINATORICS_ROOK_PLACEMENTS_H
#define COMBINATORICS_ROOK_PLACEMENTS_H

#include "count/blocks/block_superset.h"

extern const BlockMethod rook_placement_method;

#endif
