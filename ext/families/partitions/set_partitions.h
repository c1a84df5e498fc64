/* The partitions of a set. */
#ifndef COMBINATORICS_FAMILIES_PARTITIONS_SET_PARTITIONS_H
#define COMBINATORICS_FAMILIES_PARTITIONS_SET_PARTITIONS_H

#include "enumerate/family.h"

extern const Family set_partitions_family;

#endif
