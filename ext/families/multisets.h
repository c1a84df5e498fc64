/* What the two distinct families share. */
#ifndef COMBINATORICS_FAMILIES_MULTISETS_H
#define COMBINATORICS_FAMILIES_MULTISETS_H

#include "core/family.h"

static inline Element multiset_copies(const Multiset *multiset, Element kind) {
    return multiset->ends[kind] - multiset->ends[kind - 1];
}

/* Family.check: no kind is used more often than the source has it. */
bool multiset_check(const Space *space, const Object *object, Element *culprit, Problem *problem);

#endif
