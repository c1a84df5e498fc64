/* Dictionary steps through compositions whose parts may run out. Sums.copies_left belongs to the
 * object that was last resumed. */
#ifndef COMBINATORICS_FAMILIES_SUMS_LIMITED_COMPOSITIONS_H
#define COMBINATORICS_FAMILIES_SUMS_LIMITED_COMPOSITIONS_H

#include "families/sums/sum_state.h"

/* Makes room for the steps, or refuses, and finds whether there is any sum. */
bool limited_prepare_steps(Sums *sums, bool *has_members, Error *error);

/* Finds the first composition, or the last, if there is any. `parts` may be NULL. */
bool limited_end(Sums *sums, Object *parts, bool lowest);

/* Sets Sums.copies_left to what remains after these parts. */
void limited_take_out(Sums *sums, const Element *parts, int count);

/* Without k: whether the parts left can make `rest`, starting with this kind. */
bool limited_allows(Sums *sums, Element kind, Element rest);

/* The notes hold each part's kind, and what was left before it. */
Change limited_next(Sums *sums, Object *parts);
Change limited_prev(Sums *sums, Object *parts);

#endif
