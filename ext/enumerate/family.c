#include "enumerate/family.h"

#include <stdlib.h>
#include <string.h>

int object_entries(const Family *family, const Object *object) {
    if (family->layout != LAYOUT_BLOCKS)
        return object->size;
    Element blocks = 0;
    for (int i = 0; i < object->size; i++)
        blocks = GREATER(blocks, object->at[i]);
    return blocks;
}

void blocks_list(const Object *partition, Element blocks, Element *members, Element *starts) {
    memset(starts, 0, (size_t)blocks * sizeof *starts);
    for (int i = 0; i < partition->size; i++)
        starts[partition->at[i] - 1]++;
    for (Element block = 1; block < blocks; block++)
        starts[block] += starts[block - 1];
    for (Element element = partition->size; element >= 1; element--)
        members[--starts[partition->at[element - 1] - 1]] = element;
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

void blocks_renumber(Object *partition, const Element *order, Element *numbers) {
    Element blocks = 0;
    for (int i = 0; i < partition->size; i++)
        numbers[partition->at[i]] = 0;
    for (int i = 0; i < partition->size; i++) {
        Element *block = &partition->at[order ? order[i] : i];
        if (numbers[*block] == 0)
            numbers[*block] = ++blocks;
        *block = numbers[*block];
    }
}

/* Two starts compete. Where they first differ the greater is out, and so is every start within what
 * it had matched. That takes linear time. */
void elements_rotate_to_least(Element *elements, int count) {
    int best = 0;
    for (int rival = 1, matched = 0; rival < count && matched < count;) {
        const Element ours = elements[(best + matched) % count];
        const Element theirs = elements[(rival + matched) % count];
        if (ours == theirs) {
            matched++;
            continue;
        }
        if (ours < theirs) {
            rival += matched + 1;
        } else {
            best = GREATER(best + matched + 1, rival);
            rival = best + 1;
        }
        matched = 0;
    }
    if (best == 0)
        return;
    elements_reverse(elements, best);
    elements_reverse(elements + best, count - best);
    elements_reverse(elements, count);
}

int elements_compare(const Element *a, int a_count, const Element *b, int b_count) {
    for (int i = 0; i < a_count && i < b_count; i++)
        if (a[i] != b[i])
            return THREE_WAY(a[i], b[i]);
    return THREE_WAY(a_count, b_count);
}
