/* Bounds on the elements at the first few positions, as from WHERE e3 = 7. Where the picks ascend,
 * a bound at one position also holds down those before it. */
#ifndef COMBINATORICS_MODEL_ELEMENT_BOUNDS_H
#define COMBINATORICS_MODEL_ELEMENT_BOUNDS_H

#include "model/constraint.h"

enum { BOUNDED_POSITIONS = 16 };

typedef struct ElementBounds {
    Constraint base;
    int count; /* the later positions are free; the model keeps every object at least so long */
    Range allowed[BOUNDED_POSITIONS];
} ElementBounds;

/* In some fixed order, in which 0 means that no bound tells the two apart. */
static inline int element_bounds_compare(const ElementBounds *bounds, Element a, Element b) {
    int sign = 0;
    for (int i = 0; sign == 0 && i < bounds->count; i++)
        sign = THREE_WAY(range_holds(bounds->allowed[i], a), range_holds(bounds->allowed[i], b));
    return sign;
}

/* Returns whether any element is left at each position. */
bool element_bounds_add(ElementBounds *bounds, const Space *space, int position, Range elements);

#endif
