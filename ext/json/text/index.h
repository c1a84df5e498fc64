/* The items of a list in sorted order: to find one, and to tell which are equal. Sorting, unlike
 * hashing, has no input that makes it slow. */
#ifndef COMBINATORICS_JSON_TEXT_INDEX_H
#define COMBINATORICS_JSON_TEXT_INDEX_H

#include "json/text/list.h"

typedef enum Comparison {
    COMPARE_AS_TYPED,   /* strings after unescaping, numbers by value, the rest by compact text */
    COMPARE_AS_NUMBERS, /* the same, but numeric strings are numbers */
    COMPARE_AS_STRINGS  /* everything by its bytes */
} Comparison;

typedef enum KeyClass { KEY_NUMBER, KEY_STRING, KEY_OTHER } KeyClass;

typedef struct Key {
    uint64_t summary; /* orders most pairs without a look at the text */
    Text text; /* of a number, just the significant digits, perhaps with a point among them */
    int64_t magnitude; /* of a number */
    int32_t item;
    KeyClass class;
} Key;

/* Keys ascend; equal ones are in the order of their items. */
typedef struct Index {
    ARRAY(Key) keys;
    int count;
} Index;

Key key_for(const JsonList *list, int item, Comparison comparison);
int key_compare(const Key *a, const Key *b);

/* Indexes every `stride`-th item: 1 for an array, 2 for the keys of an object. */
bool index_build(Index *index, const JsonList *list, int stride, Comparison comparison,
                 Error *error);

/* The place in `keys` of the first that equals this one, or -1. */
int index_find(const Index *index, const Key *key);

/* Whether the key at this place equals the next. */
bool index_repeats(const Index *index, int place);

/* An item that equals an earlier one, or -1. */
int index_any_repeat(const Index *index);

#endif
