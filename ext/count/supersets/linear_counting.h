/* The counting method for sets and splits under linear constraints: one decision diagram, swept
 * over the kinds of item. For a sample, it takes in more of whichever rule rejects most. */
#ifndef COMBINATORICS_COUNT_SUPERSETS_LINEAR_COUNTING_H
#define COMBINATORICS_COUNT_SUPERSETS_LINEAR_COUNTING_H

#include "count/supersets/superset.h"

extern const CountingMethod linear_counting;

#endif
