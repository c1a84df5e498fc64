/* A split that local search changes item by item. It may break rows. A group's violation is how
 * many items it would at least take to mend them, in fractions, and counts by the group's weight.
 */
#ifndef COMBINATORICS_SPLIT_STATE_H
#define COMBINATORICS_SPLIT_STATE_H

#include "search/partitioning/group_sums.h"

typedef struct GroupState {
    Element first; /* of its items, or NO_ITEM */
    double violation;
    double weight;
} GroupState;

/* Groups are numbered from 1. */
typedef struct SplitState {
    PartitionInstance instance;
    Element count;
    ARRAY(GroupState) groups;
    GroupSums sums;
    Elements next; /* by item, in its group */

    int64_t work;
} SplitState;

/* Leaves so many empty groups, with room for `most`. The instance is open. */
bool split_state_clear(SplitState *split, Element count, Element most, WorkClock *clock,
                       Error *error);

static inline int64_t split_total(const SplitState *split, Element group) {
    return group_sums_of(&split->sums, group)[SUM_OF_UNITS];
}

static inline Element split_size(const SplitState *split, Element group) {
    return (Element)group_sums_of(&split->sums, group)[SUM_OF_SIZES];
}

/* Changes the group's sums alone, and returns by how much its violation rises. */
double split_try(SplitState *split, Element item, Element group, int change);

void split_add(SplitState *split, Element item, Element group);
void split_remove(SplitState *split, Element item, Element group);

/* As the family's object. `numbers` has room for one more than the groups. */
void split_write(const SplitState *split, Object *object, Element *numbers);

void split_state_free(SplitState *split);

#endif
