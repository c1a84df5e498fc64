#include "families/coding/multisets.h"

#include "enumerate/space.h"

#include <string.h>

bool multiset_check(const Space *space, const Object *object, Element *culprit, Error *error) {
    Element *sorted = space->scratch.at;
    memcpy(sorted, object->at, (size_t)object->size * sizeof *sorted);
    elements_sort(sorted, object->size);
    for (int start = 0, end = 0; start < object->size; start = end) {
        while (end < object->size && sorted[end] == sorted[start])
            end++;
        const Element copies = shape_copies(&space->shape, sorted[start]);
        if (end - start > copies) {
            *culprit = sorted[start];
            return FAIL(error, "is repeated: it occurs %d times, but the source has %d",
                        end - start, copies);
        }
    }
    return true;
}
