/* The state machine for splits. Each layer puts one item into a group, and a state is the frontiers
 * of all the groups, sorted, since groups have no names. Where their sizes are given, the most
 * numerous kind comes last and fills one group in each layer. */
#ifndef COMBINATORICS_COUNT_SUPERSETS_SPLIT_MACHINE_H
#define COMBINATORICS_COUNT_SUPERSETS_SPLIT_MACHINE_H

#include "count/supersets/sweep.h"

/* The sweep has its rows and its kinds. */
bool split_machine_open(Sweep *sweep, Allowance *allowance, Error *error);

/* Writes the split that a path stands for, and uses up its ways. */
void split_of_path(Sweep *sweep, PathStep *path, Object *split);

#endif
