/* A list of objects, packed one after another, with a hash index that is built on demand. */
#ifndef COMBINATORICS_SEARCH_OBJECT_LIST_H
#define COMBINATORICS_SEARCH_OBJECT_LIST_H

#include "enumerate/family.h"

typedef struct ObjectList {
    int32_t count;
    Elements ends;
    Elements elements;
    bool has_overflowed; /* so some objects are missing */
    int slot_bits;       /* 0 while there is no index */
    Elements slots;      /* the place of an object, from 1; or 0 */
} ObjectList;

static inline void object_list_clear(ObjectList *list) {
    list->count = list->slot_bits = 0;
    list->has_overflowed = false;
}

/* Valid until the list next changes. */
static inline Object object_list_at(const ObjectList *list, int32_t index) {
    const Element start = index > 0 ? list->ends.at[index - 1] : 0;
    return (Object){.at = list->elements.at + start, .size = list->ends.at[index] - start};
}

/* Sets `has_overflowed` instead, past MAX_REMEMBERED_ELEMENTS. */
bool object_list_add(ObjectList *list, const Object *object, Error *error);

bool object_list_index(ObjectList *list, Error *error);

/* Whether it was there when the list was last indexed. */
bool object_list_held(const ObjectList *list, const Object *object);

void object_list_free(ObjectList *list);

#endif
