/* Items that no row tells apart are one kind, and only how many of them are picked matters. The
 * kinds are put in an order in which few rows are open at once: that of a narrow path
 * decomposition, as far as a few traversals in the manner of Cuthill and McKee can find one. */
#ifndef COMBINATORICS_COUNT_SUPERSETS_KINDS_H
#define COMBINATORICS_COUNT_SUPERSETS_KINDS_H

#include "count/supersets/counted_rows.h"

typedef struct CountedKind {
    const CountedEntry *column; /* by ascending row */
    int32_t length;
    int32_t first; /* of its items, in KindList.items */
    int32_t copies;
} CountedKind;

typedef struct KindList {
    int32_t count;
    ARRAY(CountedKind) list;
    Elements items; /* kind by kind; none if there are no rows, and so just one kind */
    ARRAY(CountedEntry) columns;
} KindList;

/* For zeroed KindList, which the caller frees even after a failure. */
bool kinds_open(KindList *kinds, const CountedRows *counted, Allowance *allowance, Error *error);

/* Numbered from 0, as in the rows. */
static inline int32_t kind_item(const KindList *kinds, const CountedKind *kind, int32_t copy) {
    return kinds->items.at ? kinds->items.at[kind->first + copy] : kind->first + copy;
}

/* The bits that a state needs for a row. Past a floor that is its only bound, all sums are alike.
 */
int counted_row_bits(const CountedRow *row);

void kinds_free(KindList *kinds);

#endif
