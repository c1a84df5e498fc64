/* Weighs a grouping exactly. Its goal is read in a way of its own: the limits of the first measure
 * are on the spread of the groups' totals, and the quotas hold in every group. */
#ifndef COMBINATORICS_SEARCH_GROUPS_SCALES_H
#define COMBINATORICS_SEARCH_GROUPS_SCALES_H

#include "search/goal.h"
#include "search/keys.h"

typedef struct Scales {
    Goal *goal;
    Elements members; /* group by group */
    Elements starts;
} Scales;

static inline bool family_has_spread(const Family *family) {
    return family->features & FEATURE_GROUPS;
}

bool scales_open(Scales *scales, Goal *goal, Problem *problem);

/* The functions below speak of the grouping that was loaded last. */
void scales_load(Scales *scales, const Object *grouping);

static inline Object scales_group(const Scales *scales, int group) {
    const Element *start = scales->starts.at + group;
    return (Object){.at = scales->members.at + start[0], .size = start[1] - start[0]};
}

/* The spread as a key. Fails if a floating-point total overflows. */
bool scales_key(const Scales *scales, Wide *key, Problem *problem);

/* Fails if it does not fit. */
bool scales_spread(const Scales *scales, Total *spread, Problem *problem);

bool scales_meet_limits(const Scales *scales, bool *admits, Problem *problem);
bool scales_meet_quotas(const Scales *scales);

/* Holds the key of every spread within the goal's limits. */
Band spread_keys(const Goal *goal);

void scales_free(Scales *scales);

#endif
