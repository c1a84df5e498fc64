#include "search/object_list.h"

#include "core/hash.h"
#include "core/limits.h"

bool object_list_add(ObjectList *list, const Object *object, Error *error) {
    const Element start = list->count > 0 ? list->ends.at[list->count - 1] : 0;
    list->has_overflowed |= start + object->size + list->count >= MAX_REMEMBERED_ELEMENTS;
    if (list->has_overflowed)
        return true;
    if (!RESERVE(list->ends, list->count, error) ||
        !RESERVE(list->elements, start + object->size, error))
        return false;
    memcpy(list->elements.at + start, object->at, (size_t)object->size * sizeof(Element));
    list->ends.at[list->count++] = start + object->size;
    return true;
}

/* The slot that holds the object, or is free for it. */
static Element *find_object_slot(const ObjectList *list, const Object *object) {
    const size_t mask = ((size_t)1 << list->slot_bits) - 1;
    uint64_t hash = 1;
    for (int i = 0; i < object->size; i++)
        hash = hash_word(hash ^ (uint64_t)object->at[i]);
    size_t place = (size_t)(hash >> (64 - list->slot_bits));
    for (; list->slots.at[place] != 0; place = (place + 1) & mask) {
        const Object held = object_list_at(list, list->slots.at[place] - 1);
        if (elements_compare(held.at, held.size, object->at, object->size) == 0)
            break;
    }
    return &list->slots.at[place];
}

bool object_list_index(ObjectList *list, Error *error) {
    const int bits = (int)number_bit_length(NUMBER((uint64_t)list->count)) + 1;
    if (!RESERVE(list->slots, 1 << bits, error))
        return false;
    list->slot_bits = bits;
    memset(list->slots.at, 0, sizeof(Element) << bits);
    for (int32_t i = 0; i < list->count; i++) {
        const Object object = object_list_at(list, i);
        *find_object_slot(list, &object) = i + 1;
    }
    return true;
}

bool object_list_held(const ObjectList *list, const Object *object) {
    return list->slot_bits > 0 && *find_object_slot(list, object) != 0;
}

void object_list_free(ObjectList *list) {
    RELEASE(list->ends);
    RELEASE(list->elements);
    RELEASE(list->slots);
}
