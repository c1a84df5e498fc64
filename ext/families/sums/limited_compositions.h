/* Dictionary steps through compositions whose parts may run out. Sums.stock belongs to the object
 * that was last resumed. */
#ifndef COMBINATORICS_FAMILIES_SUMS_LIMITED_COMPOSITIONS_H
#define COMBINATORICS_FAMILIES_SUMS_LIMITED_COMPOSITIONS_H

#include "families/sums/sum_state.h"

/* Makes room for the steps, or refuses, and finds whether there is any sum. */
bool stock_guide(Sums *sums, bool *has_members, Error *error);

/* The first composition, or the last. */
void stock_end(Sums *sums, Object *parts, bool lowest);

/* Leaves in stock all but these parts. */
void stock_take_out(Sums *sums, const Element *parts, int count);

/* Without k: whether the stock can make `rest`, starting with this kind. */
bool stock_allows(Sums *sums, Element kind, Element rest);

/* The notes hold each part's kind, and what was left before it. */
Change stock_next(Sums *sums, Object *parts);
Change stock_prev(Sums *sums, Object *parts);

#endif
