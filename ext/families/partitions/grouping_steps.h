/* Steps through groupings in their lex order. */
#ifndef COMBINATORICS_FAMILIES_PARTITIONS_GROUPING_STEPS_H
#define COMBINATORICS_FAMILIES_PARTITIONS_GROUPING_STEPS_H

#include "enumerate/space.h"

void grouping_first(const Space *space, Object *object);
void grouping_last(const Space *space, Object *object);
void grouping_resume(const Space *space, Object *grouping);
Change grouping_next(const Space *space, Object *grouping);
Change grouping_prev(const Space *space, Object *grouping);

#endif
