/* The driver for counting under rules: it tries the methods of blocks/, and then the sweep. */
#ifndef COMBINATORICS_COUNT_COUNTING_H
#define COMBINATORICS_COUNT_COUNTING_H

#include "count/supersets/superset.h"

/* Counts the members that meet a closed model, or refuses with the cause. `totals` is NULL, or a
 * zeroed Distribution for the first total, whose weights are exact. */
bool count_members(Model *model, Space *space, InterruptPoll *poll, Number *count,
                   Distribution *totals, Error *error);

/* Sets `superset` to one that is tighter than the present one, or to NULL if none fits. */
bool tighten_superset(CountingTask *task, const Rejections *rejections, Superset **superset,
                      Error *error);

#endif
