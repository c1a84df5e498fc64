/* Weighs a grouping exactly. Its model is read in a way of its own: the limits of the first measure
 * are on the spread of the groups' totals, and the quotas hold in every group. */
#ifndef COMBINATORICS_MODEL_GROUPS_H
#define COMBINATORICS_MODEL_GROUPS_H

#include "model/keys.h"
#include "model/model.h"

typedef struct Groups {
    Model *model;
    Elements members; /* group by group */
    Elements starts;
} Groups;

static inline bool family_has_spread(const Family *family) {
    return family->features & FEATURE_GROUPS;
}

bool scales_open(Groups *scales, Model *model, Error *error);

/* The functions below speak of the grouping that was loaded last. */
void scales_load(Groups *scales, const Object *grouping);

static inline Object scales_group(const Groups *scales, int group) {
    const Element *start = scales->starts.at + group;
    return (Object){.at = scales->members.at + start[0], .size = start[1] - start[0]};
}

/* The spread as a key. Fails if a floating-point total overflows. */
bool scales_key(const Groups *scales, Wide *key, Error *error);

/* Fails if it does not fit. */
bool scales_spread(const Groups *scales, Total *spread, Error *error);

bool scales_meet_limits(const Groups *scales, bool *admits, Error *error);
bool scales_meet_quotas(const Groups *scales);

/* Holds the key of every spread within the model's limits. */
WideRange spread_keys(const Model *model);

void scales_free(Groups *scales);

#endif
