/* Dictionary steps through compositions whose parts may run out. Sums.stock belongs to the object
 * that was last resumed. */
#ifndef COMBINATORICS_FAMILIES_STOCK_STEPS_H
#define COMBINATORICS_FAMILIES_STOCK_STEPS_H

#include "families/sums.h"

/* Makes room for the steps, or refuses, and finds whether there is any sum. */
bool stock_guide(Sums *sums, bool *has_members, Problem *problem);

/* The first composition, or the last. */
void stock_end(Sums *sums, Object *parts, bool lowest);

/* Once the notes hold each part's kind and what was left before it. */
void stock_resume(Sums *sums, const Object *parts);

Change stock_next(Sums *sums, Object *parts);
Change stock_prev(Sums *sums, Object *parts);

#endif
