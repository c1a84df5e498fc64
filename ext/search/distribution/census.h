/* How many objects a family has. */
#ifndef COMBINATORICS_SEARCH_DISTRIBUTION_CENSUS_H
#define COMBINATORICS_SEARCH_DISTRIBUTION_CENSUS_H

#include "core/space.h"
#include "core/watch.h"

/* As space_count, for a family that has members. Distinct k-subsets would build their whole ranking
 * table for it, so those are counted here, in one row and under the watch. */
bool count_objects(Space *space, Watch *watch, Number *count, Problem *problem);

#endif
