/* How many objects a family has. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_CENSUS_H
#define COMBINATORICS_COUNT_POLYNOMIALS_CENSUS_H

#include "core/interrupt.h"
#include "enumerate/space.h"

/* As space_count, for a family that has members. Distinct k-subsets would build their whole ranking
 * table for it, so those are counted here, in one row and under the poll. */
bool count_objects(Space *space, InterruptPoll *poll, Number *count, Error *error);

#endif
