/* What other families borrow from k-subsets. */
#ifndef COMBINATORICS_FAMILIES_SUBSETS_KSUBSETS_H
#define COMBINATORICS_FAMILIES_SUBSETS_KSUBSETS_H

#include "enumerate/family.h"

extern const Family ksubsets_family;

/* Its resume, next and prev take k from the object, not from the shape. */
extern const Ordering ksubset_lex;
void ksubset_lex_resume(const Space *space, Object *subset);

/* Family.longest where each item is taken at most once, and k of them if k is given. */
Element picks_longest(const Shape *shape);

/* 1, 2, 3 and so on, for as long as a member can be. */
void lowest_items(const Space *space, Object *object);

/* Family.check for any ascending set. */
bool set_check(const Space *space, const Object *set, Element *culprit, Error *error);

#endif
