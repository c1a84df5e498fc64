/* How many integer partitions there are, in all and with a cap on the parts. */
#ifndef COMBINATORICS_FAMILIES_SUMS_PARTITION_COUNTS_H
#define COMBINATORICS_FAMILIES_SUMS_PARTITION_COUNTS_H

#include "enumerate/space.h"

/* The Family verbs, and Ordering.prepare. */
double partitions_estimate_bits(const Shape *shape);
bool partitions_count(Space *space, Number *count, Error *error);
bool partitions_prepare(Space *space, Error *error);

/* The ways to finish a partition that has `done` parts and still needs `rest`, using no part
 * above `cap`. Only for prefixes that members have. */
void partitions_capped(const Space *space, int done, Element rest, Element cap, Number *count);

#endif
