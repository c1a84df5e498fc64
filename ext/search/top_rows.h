/* The rows of a call with top(n), effort or sharing_at_most, which its arguments alone define.
 * SQLite plans a query before it sees the arguments, so the table may already have promised to
 * apply some WHERE terms and an ORDER BY. Those must not reach the search. They are applied here,
 * to its rows. */
#ifndef COMBINATORICS_SEARCH_TOP_ROWS_H
#define COMBINATORICS_SEARCH_TOP_ROWS_H

#include "search/row_sorter.h"
#include "search/search.h"

/* What the table has promised. */
typedef struct RowOrder {
    Sense sense; /* of the first total, or SENSE_NONE */
    bool by_rank;
    bool backwards;
} RowOrder;

typedef struct TopRows {
    bool is_on;
    bool is_pruned; /* for an effort alone: the terms on the model reach the search after all */
    bool has_all;   /* of its rows in `stored`, for the next row of a join */
    bool was_asked; /* with these arguments */
    bool is_asked_again;

    /* The owner's to set. */
    Search *search;
    Scan *scan;
    Model *model;
    const Order *order; /* of the call itself */
    InterruptPoll *poll;
    uint64_t limit;
    RowOrder promised;

    Selection ranks;
    Bound bounds[MAX_WEIGHT_LISTS][2];
    int bounded_count;

    bool has_passed_any;
    uint64_t taken;
    bool is_replaying;
    Elements stored; /* each row's size, then its elements */
    size_t stored_length;
    size_t replayed;

    bool is_sorting;
    RowSorter sorter;
} TopRows;

/* For when the arguments change. */
static inline void top_rows_forget(TopRows *top) {
    top->has_all = top->was_asked = false;
}

/* The scan follows. Takes the WHERE terms back out of its selection and out of the model, and goes
 * to the first row. */
bool top_rows_start(TopRows *top, Error *error);

bool top_rows_next(TopRows *top, Error *error);

void top_rows_free(TopRows *top);

#endif
