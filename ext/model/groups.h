/* Exact evaluation of a split: its groups, and what their totals come to. */
#ifndef COMBINATORICS_MODEL_GROUPS_H
#define COMBINATORICS_MODEL_GROUPS_H

#include "enumerate/space.h"
#include "model/keys.h"
#include "model/weights.h"

/* The greatest total less the least, and the greatest. Both are 0 if there are no groups. */
typedef enum SplitMeasure { SPLIT_SPREAD, SPLIT_HEAVIEST } SplitMeasure;

typedef struct Groups {
    Element count;
    Elements members; /* group by group */
    Elements starts;
} Groups;

/* There is room for the members and the starts. The functions below speak of this split. */
static inline void groups_load(Groups *groups, const Object *split) {
    groups->count = 0;
    for (int i = 0; i < split->size; i++)
        groups->count = GREATER(groups->count, split->at[i]);
    blocks_list(split, groups->count, groups->members.at, groups->starts.at);
    groups->starts.at[groups->count] = split->size;
}

static inline Object groups_at(const Groups *groups, int group) {
    const Element *start = groups->starts.at + group;
    return (Object){.at = groups->members.at + start[0], .size = start[1] - start[0]};
}

/* Fails if a floating-point total overflows. */
bool groups_key(const Groups *groups, SplitMeasure measure, const Weights *weights, Wide *key,
                Overflow *overflow, Error *error);

/* Also fails if the measure itself does not fit. */
bool groups_measure(const Groups *groups, SplitMeasure measure, const Weights *weights,
                    Total *value, Overflow *overflow, Error *error);

#endif
