/* The linear constraints of a model in one form, for counting: rows of integers, each reduced to
 * the narrowest range that says the same. For a superset a rule may be left out, or relaxed by
 * dropping rows and rounding weights (Dyer, 2003). */
#ifndef COMBINATORICS_COUNT_SUPERSETS_COUNTED_ROWS_H
#define COMBINATORICS_COUNT_SUPERSETS_COUNTED_ROWS_H

#include "count/supersets/superset.h"

/* The parts of a model that are counted or left out as one: each block of rows, and then these. */
enum {
    PART_ELEMENTS = MAX_RULES,
    PART_AXES, /* one pick from each, which is always counted */
    PART_FIRST_ORDER_RULE,
    PART_FIRST_TOTAL = PART_FIRST_ORDER_RULE + ORDER_RULE_COUNT,
    PART_COUNT = PART_FIRST_TOTAL + MAX_TOTALS
};

/* How much of each part is counted: none at 0, and twice as many rows and steps at each level. */
typedef struct Detail {
    uint8_t of[PART_COUNT];
} Detail;

enum { FULL_DETAIL = 28, NO_COUNTED_ROW = -1 };

typedef struct CountedEntry {
    int32_t index; /* the item, in a row; the row, in a column */
    int64_t coefficient;
} CountedEntry;

typedef struct CountedRow {
    Range64 allowed; /* an end that cannot be passed is that of ALL_UNITS */
    Range64 sums;    /* of any prefix that may still be completed */
    int32_t part;
    int32_t end; /* of its entries, which follow those of the row before */
} CountedRow;

typedef struct CountedRows {
    int32_t item_count;
    Range sizes;  /* of an object, or of a group */
    bool repeats; /* an item may be picked again */
    bool is_infeasible;

    int32_t count;
    ARRAY(CountedRow) rows;
    int32_t entry_count;
    ARRAY(CountedEntry) entries;

    bool is_exact[PART_COUNT];
    bool is_whole[PART_COUNT]; /* more detail would change nothing */

    OrderRules order; /* a view of those that are counted */

    /* If the totals are wanted, each is `origin` plus `step` times the sum of this row. */
    int32_t total_row;
    int64_t origin;
    int64_t step;
} CountedRows;

/* For zeroed CountedRows, which the caller frees even after a failure. */
bool counted_rows_open(CountedRows *counted, CountingTask *task, const Detail *detail,
                       bool wants_totals, Error *error);

static inline int32_t counted_row_start(const CountedRows *counted, int32_t row) {
    return row > 0 ? counted->rows.at[row - 1].end : 0;
}

/* Adds 1 for each part that the object breaks. */
bool tally_broken_parts(Model *model, const Object *object, int *tallies, Error *error);

void counted_rows_free(CountedRows *counted);

#endif
