/* The general counting method: one decision diagram, swept over the items of a set or a split, or
 * over the positions of a sequence. For a sample, it takes in more of whichever rule rejects most.
 */
#ifndef COMBINATORICS_COUNT_SUPERSETS_SWEEP_COUNTING_H
#define COMBINATORICS_COUNT_SUPERSETS_SWEEP_COUNTING_H

#include "count/supersets/superset.h"

/* Counts the members that meet the model, or says what makes that too hard. `totals` is NULL, or a
 * zeroed Distribution for the first total, whose weights are exact. */
bool count_by_sweep(CountingTask *task, Number *count, Distribution *totals, Error *error);

/* Makes a superset that takes in more of the rules than the present one, or fails with ERROR_LIMIT.
 * It is called again while too many draws fail, so it takes in a little at a time. */
bool tighten_by_sweep(CountingTask *task, const Rejections *rejections, Superset **superset,
                      Error *error);

#endif
