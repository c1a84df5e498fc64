#include "core/family.h"

#include <stdlib.h>

int object_entries(const Family *family, const Object *object) {
    if (family->layout != LAYOUT_BLOCKS)
        return object->size;
    Element blocks = 0;
    for (int i = 0; i < object->size; i++)
        blocks = GREATER(blocks, object->at[i]);
    return blocks;
}

static int compare_elements(const void *a, const void *b) {
    return THREE_WAY(*(const Element *)a, *(const Element *)b);
}

void elements_sort(Element *elements, int count) {
    int in_order = 1;
    while (in_order < count && elements[in_order - 1] <= elements[in_order])
        in_order++;
    if (in_order < count)
        qsort(elements, (size_t)count, sizeof *elements, compare_elements);
}
