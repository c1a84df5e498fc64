/* The state machine for sequences. Each layer fills one position with a kind of item. A state says
 * how often each kind has been picked, how far each run of `together` has got, and the rows' sums.
 * Under prerequisites those states are the ideals of the partial order. */
#ifndef COMBINATORICS_SEQUENCE_MACHINE_H
#define COMBINATORICS_SEQUENCE_MACHINE_H

#include "count/supersets/sweep.h"

/* The sweep has its rows and its kinds. It may give up its wide row. */
bool sequence_machine_open(Sweep *sweep, Allowance *allowance, Error *error);

/* Writes the sequence that a path stands for, and uses up its ways. */
void sequence_of_path(Sweep *sweep, PathStep *path, Object *sequence);

#endif
