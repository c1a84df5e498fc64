/* Exact evaluation of a split: its groups, and the spread of their totals. */
#ifndef COMBINATORICS_MODEL_GROUPS_H
#define COMBINATORICS_MODEL_GROUPS_H

#include "enumerate/space.h"
#include "model/keys.h"
#include "model/weights.h"

typedef struct Groups {
    Element count;
    Elements members; /* group by group */
    Elements starts;
} Groups;

/* There is room for the members and the starts. The functions below speak of this split. */
static inline void groups_load(Groups *groups, const Object *split) {
    blocks_list(split, groups->count, groups->members.at, groups->starts.at);
    groups->starts.at[groups->count] = split->size;
}

static inline Object groups_at(const Groups *groups, int group) {
    const Element *start = groups->starts.at + group;
    return (Object){.at = groups->members.at + start[0], .size = start[1] - start[0]};
}

/* Fails if a floating-point total overflows. */
bool groups_spread_key(const Groups *groups, const Weights *weights, Wide *key, Overflow *overflow,
                       Error *error);

/* Also fails if the spread itself does not fit. */
bool groups_spread(const Groups *groups, const Weights *weights, Total *spread, Overflow *overflow,
                   Error *error);

#endif
