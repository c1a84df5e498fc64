/* An object as the user typed it, before its entries are matched to a source. */
#ifndef COMBINATORICS_JSON_READ_ENTRIES_H
#define COMBINATORICS_JSON_READ_ENTRIES_H

#include "enumerate/family.h"
#include "json/text/index.h"

typedef struct Entries {
    Text text; /* borrowed */
    int count;

    /* Most objects are compact arrays of small integers, like our own results. Those are read
     * straight into `plain`, and `list` is filled only if it is asked for. */
    bool is_plain;
    Elements plain;

    bool is_listed;
    JsonList list;
    Buffer rewritten;

    Index index;
    JsonList inner; /* for the reader of blocks */
} Entries;

/* Takes JSON, or numbers typed as {1,3,5}, (1, 3, 5), 1,3,5 or 1 3 5. */
bool entries_read(Entries *entries, Text text, Error *error);

/* Fills `list`. */
bool entries_list(Entries *entries, Error *error);

/* Whether the entries are plain, and are 1..count in some order. */
bool entries_count_from_one(const Entries *entries);

/* Writes the entries in ascending order, as a JSON array. */
bool entries_sorted_json(Entries *entries, Buffer *buffer, Text *json, Error *error);

/* The size of the symmetric difference of two sets. */
bool entries_distance(Entries *a, Entries *b, int *distance, Error *error);

void entries_free(Entries *entries);

#endif
