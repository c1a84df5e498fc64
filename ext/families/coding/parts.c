#include "families/coding/parts.h"

#include "enumerate/space.h"

#include <inttypes.h>

Element blocks_longest(const Shape *shape) {
    return shape_can_split(shape) ? shape->n : NO_MEMBERS;
}

Element parts_longest(const Shape *shape) {
    return !shape_can_split(shape) ? NO_MEMBERS : shape->k == NO_K ? shape->n : shape->k;
}

bool parts_check_sum(const Space *space, const Object *parts, Element *culprit, Error *error) {
    *culprit = 0;
    int64_t sum = 0;
    for (int i = 0; i < parts->size; i++)
        sum += parts->at[i];
    if (sum != space->shape.n)
        return FAIL(error, "the parts sum to %" PRId64 ", not %d", sum, space->shape.n);
    return true;
}

bool parts_check_positive(const Space *space, const Object *parts, Element *culprit, Error *error) {
    for (int i = 0; i < parts->size; i++)
        if (parts->at[i] == 0)
            return FAIL(error, "a part is 0, but parts must be positive");
    return parts_check_sum(space, parts, culprit, error);
}
