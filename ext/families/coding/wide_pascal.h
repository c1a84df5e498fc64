/* Pascal's triangle with entries wider than a word, for combinadic.c. Filling it costs as much as
 * several ranks do without it, so it waits until it has been asked for a few times. */
#ifndef COMBINATORICS_FAMILIES_CODING_WIDE_PASCAL_H
#define COMBINATORICS_FAMILIES_CODING_WIDE_PASCAL_H

#include "core/number/grid.h"
#include "enumerate/space.h"

typedef struct WidePascal {
    NumberGrid grid; /* a spare cell, then C(0..n, i) for each i up to k */
    Element n;
    Element k;
    int requests;
} WidePascal;

/* Makes room in the space's own, unless the triangle would be large. */
bool wide_pascal_prepare(Space *space, Element n, Element k, Error *error);

/* The space's triangle, filled, if it reaches this far and is due. Otherwise NULL. */
const WidePascal *wide_pascal_of(const Space *space, Element n, Element k);

static inline size_t wide_pascal_cell(const WidePascal *pascal, Element top, Element i) {
    ASSERT(top >= 0 && top <= pascal->n && i <= pascal->k);
    return 1 + (size_t)i * ((size_t)pascal->n + 1) + (size_t)top;
}

#endif
