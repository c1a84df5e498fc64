/* Dictionary steps through the splits of a multiset into blocks. */
#ifndef COMBINATORICS_FAMILIES_PARTITIONS_SPLIT_STEPS_H
#define COMBINATORICS_FAMILIES_PARTITIONS_SPLIT_STEPS_H

#include "enumerate/space.h"

void split_first(const Space *space, Object *object);
void split_last(const Space *space, Object *object);
void split_resume(const Space *space, Object *object);
Change split_next(const Space *space, Object *object);
Change split_prev(const Space *space, Object *object);

#endif
