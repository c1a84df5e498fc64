/* The four families of sums from given parts. */
#ifndef COMBINATORICS_FAMILIES_SUMS_SUMS_H
#define COMBINATORICS_FAMILIES_SUMS_SUMS_H

#include "enumerate/family.h"

extern const Family restricted_partitions_family;
extern const Family strict_partitions_family;
extern const Family restricted_compositions_family;
extern const Family strict_compositions_family;

#endif
