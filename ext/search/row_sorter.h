/* Sorting rows in bounded memory, by repeated selection. Each pass over the rows keeps the least
 * that fit among those not yet served. Nearly always one pass holds them all. */
#ifndef COMBINATORICS_SEARCH_ROW_SORTER_H
#define COMBINATORICS_SEARCH_ROW_SORTER_H

#include "core/interrupt.h"
#include "enumerate/family.h"

/* A record is the length of the key, the key, and then the row's size and elements. The first two
 * records hold the keys that bound a pass. */
typedef struct RowSorter {
    size_t key_words; /* least significant first; no two keys are equal */
    size_t record_words;
    size_t limit;
    InterruptPoll *poll;
    ARRAY(uint64_t) records;
    size_t count;
    size_t served;
    bool has_floor;   /* the least key that the pass before had no room for */
    bool has_ceiling; /* the least key that this pass had no room for */
    bool has_passed;
} RowSorter;

void row_sorter_open(RowSorter *sorter, size_t key_words, int longest, InterruptPoll *poll);

/* If it says so, offer every row and then end the pass. */
bool row_sorter_needs_pass(RowSorter *sorter);

/* Where to write the key of the row to be offered next; or NULL. */
uint64_t *row_sorter_next_key(RowSorter *sorter, Error *error);
bool row_sorter_offer(RowSorter *sorter, const Object *row, Error *error);
bool row_sorter_end_pass(RowSorter *sorter, Error *error);

/* Lends the next row, if there is one. */
bool row_sorter_serve(RowSorter *sorter, Object *row);

#endif
