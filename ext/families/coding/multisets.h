/* What the distinct families share. */
#ifndef COMBINATORICS_FAMILIES_CODING_MULTISETS_H
#define COMBINATORICS_FAMILIES_CODING_MULTISETS_H

#include "enumerate/family.h"

static inline Element multiset_copies(const Multiset *multiset, Element kind) {
    return multiset->ends[kind] - multiset->ends[kind - 1];
}

/* These two also serve a source with no equal items. */
static inline Element shape_kinds(const Shape *shape) {
    return shape->multiset ? shape->multiset->kinds : shape->n;
}

static inline Element shape_copies(const Shape *shape, Element kind) {
    return shape->multiset ? multiset_copies(shape->multiset, kind) : 1;
}

/* Family.check: no kind is used more often than the source has it. */
bool multiset_check(const Space *space, const Object *object, Element *culprit, Error *error);

#endif
