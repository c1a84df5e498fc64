/* Dictionary steps through sums, for a space whose own is a Sums. */
#ifndef COMBINATORICS_FAMILIES_SUMS_SUM_STEPS_H
#define COMBINATORICS_FAMILIES_SUMS_SUM_STEPS_H

#include "families/sums/sum_state.h"

/* Builds what the steps need, or refuses, and finds whether there is any sum. */
bool sums_prepare_steps(Sums *sums, bool *has_members, Error *error);

void sum_first(const Space *space, Object *object);
void sum_last(const Space *space, Object *object);
void sum_resume(const Space *space, Object *parts);
Change sum_next(const Space *space, Object *object);
Change sum_prev(const Space *space, Object *object);

#endif
