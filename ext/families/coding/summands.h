/* A generating function in two variables, for picks that must add up to n.
 *
 * Summands says which values may be picked, and how often. A CountTable holds the coefficients: a
 * row for each number of picks, and in it a cell for each sum that those picks can have on the way
 * to n. Each kind of pick is one factor of the function. */
#ifndef COMBINATORICS_FAMILIES_CODING_SUMMANDS_H
#define COMBINATORICS_FAMILIES_CODING_SUMMANDS_H

#include "core/number/grid.h"
#include "enumerate/family.h"

/* Kinds count from 0, and their values never fall. */
typedef struct Summands {
    const Run *runs; /* or NULL for 1, 2, 3, ..., each once */
    Element kinds;
    bool is_limited; /* to the copies in each run */
    bool is_ordered;
    Element n;       /* what the values picked add up to */
    Element k;       /* or NO_K */
    Element longest; /* no object has more picks */
    double bits;     /* at least log2 of the number of objects */
} Summands;

static inline Element summands_value(const Summands *summands, Element kind) {
    return summands->runs ? summands->runs[kind].value : kind + 1;
}

static inline Element summands_copies(const Summands *summands, Element kind) {
    ASSERT(kind >= 0 && kind < summands->kinds);
    return summands->runs ? summands->runs[kind].copies : 1;
}

/* The first kind whose value is at least this, or one past the last. */
static inline Element summands_find(const Summands *summands, int64_t value) {
    if (!summands->runs)
        return (Element)LESSER(GREATER(value - 1, 0), summands->kinds);
    Element passed = 0;
    for (Element span = summands->kinds + 1; span > 1; span -= span / 2)
        passed += summands->runs[passed + span / 2 - 1].value < value ? span / 2 : 0;
    return passed;
}

/* The most copies of a value that fit in so many picks with this sum. */
static inline Element copies_that_fit(Element value, Element picks, Element sum) {
    return value > 0 ? LESSER(sum / value, picks) : picks;
}

/* The last row of a table. Where the number of picks does not matter, row 0 serves for all. */
static inline Element summands_last_row(const Summands *summands) {
    return summands->k != NO_K || (summands->is_ordered && summands->is_limited) ? summands->longest
                                                                                 : 0;
}

/* The sums in one row of a table. */
Range summands_window(const Summands *summands, Element picks);

/* The same, if the picks are at most `value` and the object's other picks are at least that. */
Range summands_window_up_to(const Summands *summands, Element picks, Element value);

static inline int64_t range_length(Range range) {
    return GREATER((int64_t)range.high - range.low + 1, 0);
}

/* The sums in `to` that exceed one in `from` by `shift`. */
Range range_reached(Range to, Range from, int64_t shift);

/* Refuses more than MAX_SUM_STEPS. `task` is what they are for. */
bool check_sum_steps(double steps, const char *task, Error *error);

typedef struct CountRow {
    Range sums;
    size_t start; /* the cell of the lowest */
} CountRow;

typedef ARRAY(CountRow) CountRows;

typedef struct CountTable {
    CountRows rows; /* one for each number of picks, then any that ranking adds */
    NumberGrid grid;
} CountTable;

/* The cells in the rows from 0 to summands_last_row, or at least more than any table may have. */
double summands_cells(const Summands *summands);

/* Lays those rows out one after another. */
bool summands_rows(const Summands *summands, CountRows *rows, Error *error);

static inline bool row_has(const CountRow *row, int64_t sum) {
    return sum >= row->sums.low && sum <= row->sums.high;
}

static inline size_t row_cell(const CountRow *row, Element sum) {
    return row->start + (size_t)(sum - row->sums.low);
}

/* 0 outside the row. */
const Number *count_table_view(const CountTable *table, size_t row, int64_t sum, Number *view);
#define COUNT_AT(table, row, sum) count_table_view(table, (size_t)(row), sum, &(Number){0})

/* Adds to the given sums of one row the cells of another, `shift` lower, as `how` says. */
void count_table_add(const CountTable *table, const CountRow *to, Range sums, const CountRow *from,
                     int64_t shift, GridSum how);

size_t count_table_bytes(const CountTable *table);
void count_table_free(CountTable *table);

#endif
