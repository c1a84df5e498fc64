/* Every label that the items of a source carry, as one flat list. */
#ifndef COMBINATORICS_JSON_READ_LABEL_LIST_H
#define COMBINATORICS_JSON_READ_LABEL_LIST_H

#include "json/read/shaped.h"

typedef struct LabelList {
    JsonList labels;   /* strings and numbers, item after item */
    Elements carriers; /* the item of each, from 0 and axis after axis */

    /* While it is read. */
    Shaped shaped;
    JsonList inner;
    Buffer json;
    size_t length;
    int count;
} LabelList;

/* An item's entry is a label, null, or an array of labels, perhaps spelled in a string. */
bool label_list_read(LabelList *list, Domain *domain, Text json, Error *error);

void label_list_free(LabelList *list);

#endif
