/* How many integer partitions there are, in all and with a cap on the parts. */
#ifndef COMBINATORICS_FAMILIES_PARTITION_COUNTS_H
#define COMBINATORICS_FAMILIES_PARTITION_COUNTS_H

#include "core/space.h"

/* The Family verbs, and Ordering.prepare. */
double partitions_estimate_bits(const Shape *shape);
bool partitions_count(Space *space, Number *count, Problem *problem);
bool partitions_prepare(Space *space, Problem *problem);

/* The ways to finish a partition that has `done` parts and still needs `rest`, using no part
 * above `cap`. Only for prefixes that members have. */
void partitions_capped(const Space *space, int done, Element rest, Element cap, Number *count);

#endif
