/* Counting the splits of a multiset without a table, for any number of kinds but few blocks. */
#ifndef COMBINATORICS_FAMILIES_PARTITIONS_SPLIT_COUNTS_H
#define COMBINATORICS_FAMILIES_PARTITIONS_SPLIT_COUNTS_H

#include "enumerate/family.h"

/* About how many steps it would take, for a count of so many bits. */
double split_count_steps(const Shape *shape, double bits);

bool split_count(const Shape *shape, Number *count, Error *error);

#endif
