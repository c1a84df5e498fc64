/* Sparse linear constraints: rows that each bound a weighted sum of how often the items are picked.
 * Items are numbered from 0, and axis after axis. A quota is a row for each label, with the
 * coefficient 1 for each item that carries it. Where all coefficients are 1, which is the common
 * case, the loops are compiled apart. */
#ifndef COMBINATORICS_MODEL_LINEAR_ROWS_H
#define COMBINATORICS_MODEL_LINEAR_ROWS_H

#include "model/constraint.h"

/* More picks than any object has. */
#define ANY_PICKS INT32_MAX

enum { NO_ITEM = -1, COEFFICIENT_BITS = 29 /* so that no sum of a row overflows */ };

/* A coefficient, as its row lists it (by item) and as its item does (by row). */
typedef struct SparseEntry {
    int32_t index;
    int32_t coefficient;
} SparseEntry;

typedef struct SparseVector {
    const SparseEntry *at;
    int32_t count;
} SparseVector;

typedef struct LinearRow {
    Range64 allowed;
    int32_t end; /* of its entries, which follow those of the row before */
    int32_t block;
    int32_t largest; /* of its coefficients, in magnitude; at least 1 */
    int32_t last[2]; /* the last item that raises its sum, and that lowers it; or NO_ITEM */
} LinearRow;

/* The rows of one rule are a block, since a pick mends few of them at once. Each pair is for the
 * sums that are too low, and for those that are too high. */
typedef struct RowBlock {
    int64_t needed[2];      /* picks, at least, to mend each row when nothing is picked; added up */
    int32_t most_mended[2]; /* rows, by one pick */
} RowBlock;

/* If a row's sum is too low (side 0) or too high (1), no item after this one can mend it. */
typedef struct Deadline {
    int32_t item;
    int32_t row;
    int32_t side;
} Deadline;

/* The prefix after some picks. */
typedef struct RowLevel {
    int32_t item;   /* the last of them */
    int32_t next;   /* the first item still on offer */
    int32_t urgent; /* the first deadline of a row that is violated */
} RowLevel;

typedef struct LinearRows {
    Constraint base;
    int32_t item_count;
    bool per_position;
    bool is_ascending;    /* the picks are, and they are not per axis */
    Elements axis_starts; /* the first item of each axis, then item_count */

    int32_t count;
    ARRAY(LinearRow) rows;
    int32_t entry_count;
    ARRAY(SparseEntry) entries;
    int block_count; /* raise it to start a block, to which the next rows go */
    bool is_unit;

    /* Set by closing. */
    Elements starts; /* of each item's column in `columns` */
    ARRAY(SparseEntry) columns;
    RowBlock blocks[MAX_RULES];
    int32_t violated_count; /* when nothing is picked */
    bool is_infeasible;     /* some row cannot be met */
    ARRAY(int64_t) scratch; /* by row; zeros between calls */

    /* The prefix. */
    int depth;
    ARRAY(RowLevel) levels;
    ARRAY(int64_t) sums;
    int64_t needed[MAX_RULES][2];
    ARRAY(Deadline) deadlines; /* ascending */
    int32_t deadline_count;
} LinearRows;

/* Leaves no rows. Add them, each followed by its entries, and then close. */
bool rows_open(LinearRows *rows, const Space *space, Error *error);
bool rows_add_row(LinearRows *rows, Range64 allowed, Error *error);
bool rows_add_entry(LinearRows *rows, int32_t item, int32_t coefficient, Error *error);
bool rows_close(LinearRows *rows, Error *error);

/* Keeps the first so many rows, and closes. They are no more than were there at the last closing.
 */
void rows_truncate(LinearRows *rows, int32_t count);

static inline SparseVector rows_row(const LinearRows *rows, int32_t row) {
    const int32_t first = row > 0 ? rows->rows.at[row - 1].end : 0;
    return (SparseVector){rows->entries.at + first, rows->rows.at[row].end - first};
}

static inline SparseVector rows_column(const LinearRows *rows, int32_t item) {
    const Element *starts = rows->starts.at + item;
    return (SparseVector){rows->columns.at + starts[0], starts[1] - starts[0]};
}

static inline int32_t rows_item(const LinearRows *rows, int position, Element element) {
    return (rows->per_position ? rows->axis_starts.at[position] : 0) + element - 1;
}

/* In some fixed order, in which 0 means equal. */
int sparse_compare(SparseVector a, SparseVector b);

/* Whether it only counts picks. */
static inline bool row_is_cardinality(const LinearRow *row) {
    return row->largest == 1 && row->last[1] == NO_ITEM;
}

/* The fewest picks that could bring a sum up to what the row allows (side 0), or down to it. */
static inline int64_t row_needs(const LinearRow *row, int side, int64_t sum) {
    const int64_t gap = side == 0 ? row->allowed.low - sum : sum - row->allowed.high;
    if (gap <= 0)
        return 0;
    return LESSER(row->largest == 1 ? gap : divide_up(gap, row->largest), ANY_PICKS);
}

/* Whether the sum can be too low (side 0) or too high, and yet be mended later. */
static inline bool row_has_deadline(const LinearRow *row, int side) {
    return row->last[side] != NO_ITEM &&
           (row->last[!side] != NO_ITEM || row_needs(row, side, 0) > 0);
}

void rows_free(LinearRows *rows);

#endif
