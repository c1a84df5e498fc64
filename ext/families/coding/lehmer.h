/* The Lehmer code: each element of an arrangement, as the number of smaller elements not yet
 * used. Memory follows the length of the arrangement, not n. */
#ifndef COMBINATORICS_FAMILIES_CODING_LEHMER_H
#define COMBINATORICS_FAMILIES_CODING_LEHMER_H

#include "enumerate/family.h"

/* The elements used so far, ascending. */
typedef struct Used {
    Element *sorted;
    int count;
} Used;

bool used_contains(const Used *used, Element element);

/* The unused element that has this digit. */
Element used_peek(const Used *used, Element digit);

/* Each marks an element as used. The first returns its digit, the second finds it by digit. */
Element used_add_element(Used *used, Element element);
Element used_add_digit(Used *used, Element digit);

void used_remove(Used *used, Element element);

/* For `count` of the elements 1..n. `to` may be `from`; `scratch` holds `count` elements. */
void lehmer_encode(Element n, int count, const Element *from, Element *to, Element *scratch);
void lehmer_decode(Element n, int count, const Element *from, Element *to, Element *scratch);

static inline bool shape_takes_all(const Shape *shape) {
    return shape->k == NO_K || shape->k == shape->n;
}

/* Of all n elements, in linear time. */
int permutation_parity(const Space *space, const Object *permutation);

#endif
