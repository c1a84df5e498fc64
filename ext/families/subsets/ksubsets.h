/* What other families borrow from k-subsets. */
#ifndef COMBINATORICS_FAMILIES_SUBSETS_KSUBSETS_H
#define COMBINATORICS_FAMILIES_SUBSETS_KSUBSETS_H

#include "enumerate/family.h"

extern const Family ksubsets_family;

/* Its resume, next and prev take k from the object, not from the shape. */
extern const Ordering ksubset_lex;
void ksubset_lex_resume(const Space *space, Object *subset);

Element ksubset_longest(const Shape *shape);

/* Family.check for any ascending set. */
bool set_check(const Space *space, const Object *set, Element *culprit, Error *error);

#endif
