/* The state machine for sets. Each layer decides how many items of one kind are picked, and a state
 * is the frontier. */
#ifndef COMBINATORICS_COUNT_SUPERSETS_SET_MACHINE_H
#define COMBINATORICS_COUNT_SUPERSETS_SET_MACHINE_H

#include "count/supersets/sweep.h"

/* The sweep has its rows, its kinds and its wide row. */
bool set_machine_open(Sweep *sweep, Allowance *allowance, Error *error);

/* Writes the set that a path stands for, and uses up its ways. */
void set_of_path(Sweep *sweep, PathStep *path, Object *set);

#endif
