/* Late materialisation, for a reader that takes row after row of ORDER BY total and looks only
 * at the total. SQLite does that for max(total) in a join. A table cannot tell it from a query that
 * relies on the order, so the order must hold. But listing the totals and sorting them costs far
 * less than a best-first search, which need only catch up if an object is wanted after all. */
#ifndef COMBINATORICS_SEARCH_SORTED_TOTALS_H
#define COMBINATORICS_SEARCH_SORTED_TOTALS_H

#include "search/search.h"

typedef struct SortedTotals {
    enum { TOTALS_OFF, TOTALS_WATCHING, TOTALS_SERVING } state; /* the caller may turn it off */
    bool was_read_through; /* so the next call of a join is likely to be, too */
    size_t row;
    size_t most_rows;

    Search *search;
    Scan *scan;
    Model *model;
    const Order *order;
    InterruptPoll *poll;

    bool is_real;
    size_t count;
    const uint64_t *ascending; /* in `keys`, whose other half is for sorting */
    ARRAY(uint64_t) keys;
} SortedTotals;

/* In place of search_start, for the highest or lowest first. Stays off in a large family. */
bool sorted_totals_start(SortedTotals *totals, Search *search, Scan *scan, Model *model,
                         const Order *order, InterruptPoll *poll, Error *error);

/* In place of search_next, unless it is off. */
bool sorted_totals_next(SortedTotals *totals, Error *error);

/* The present row's total while serving, when the scan's object is not the row's. */
Total sorted_totals_present(const SortedTotals *totals);

/* Makes the scan's object the present row's. */
bool sorted_totals_find_object(SortedTotals *totals, Error *error);

#endif
