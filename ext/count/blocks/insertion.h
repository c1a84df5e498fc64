/* Orders under `apart` and `together`, by insertion. The items of a label that stand together are
 * one unit. Then the units of one label after another are cut into runs, and the runs go into the
 * gaps between the units so far. A state is the number of conflicts, which are the gaps between two
 * units that must be apart. None may be left at the end. */
#ifndef COMBINATORICS_INSERTION_H
#define COMBINATORICS_INSERTION_H

#include "count/blocks/block_superset.h"

extern const BlockMethod insertion_method;

#endif
