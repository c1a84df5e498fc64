/* Picks that must add up, and the sheet that counts them: a cell for each number of picks and each
 * sum that can be part of a whole. It is a polynomial in two variables, with a factor for each kind
 * of pick. */
#ifndef COMBINATORICS_FAMILIES_CODING_SUMMANDS_H
#define COMBINATORICS_FAMILIES_CODING_SUMMANDS_H

#include "core/number/grid.h"
#include "enumerate/family.h"

/* Kinds count from 0, and their values never fall. */
typedef struct Supply {
    const Run *runs; /* or NULL for 1, 2, 3, ..., each once */
    Element kinds;
    bool is_limited; /* to the copies in each lot */
    bool is_ordered;
    Element n;       /* what the values picked add up to */
    Element k;       /* or NO_K */
    Element longest; /* no whole has more picks */
    double bits;     /* the number of wholes has no more */
} Supply;

static inline Element supply_value(const Supply *supply, Element kind) {
    return supply->runs ? supply->runs[kind].value : kind + 1;
}

static inline Element supply_copies(const Supply *supply, Element kind) {
    return supply->runs ? supply->runs[kind].copies : 1;
}

/* The first kind whose value is at least this, or one past the last. */
static inline Element supply_find(const Supply *supply, int64_t value) {
    if (!supply->runs)
        return (Element)LESSER(GREATER(value - 1, 0), supply->kinds);
    Element passed = 0;
    for (Element span = supply->kinds + 1; span > 1; span -= span / 2)
        passed += supply->runs[passed + span / 2 - 1].value < value ? span / 2 : 0;
    return passed;
}

/* The most copies of a value that fit in so many picks with this sum. */
static inline Element copies_that_fit(Element value, Element picks, Element sum) {
    return value > 0 ? LESSER(sum / value, picks) : picks;
}

/* The last row of a sheet. Where the number of picks does not matter, row 0 serves for all. */
static inline Element supply_last_row(const Supply *supply) {
    return supply->k != NO_K || (supply->is_ordered && supply->is_limited) ? supply->longest : 0;
}

/* The sums in one row of a sheet. */
Range supply_window(const Supply *supply, Element picks);

/* The same, if the picks are at most `value` and the others in the whole are at least that. */
Range supply_window_up_to(const Supply *supply, Element picks, Element value);

static inline int64_t range_length(Range range) {
    return GREATER((int64_t)range.high - range.low + 1, 0);
}

/* The sums in `to` that exceed one in `from` by `shift`. */
Range range_reached(Range to, Range from, int64_t shift);

/* Refuses more than MAX_SUM_STEPS. `task` is what they are for. */
bool check_sum_steps(double steps, const char *task, Error *error);

typedef struct SheetRow {
    Range sums;
    size_t start; /* the cell of the lowest */
} SheetRow;

typedef ARRAY(SheetRow) SheetRows;

typedef struct Sheet {
    SheetRows rows; /* the supply's own first, then any that the ranking adds */
    NumberGrid grid;
} Sheet;

/* The cells in the supply's own rows, or at least more than any table may have. */
double supply_cells(const Supply *supply);

/* Lays those rows out one after another. */
bool supply_rows(const Supply *supply, SheetRows *rows, Error *error);

static inline bool row_has(const SheetRow *row, int64_t sum) {
    return sum >= row->sums.low && sum <= row->sums.high;
}

static inline size_t row_cell(const SheetRow *row, Element sum) {
    return row->start + (size_t)(sum - row->sums.low);
}

/* 0 outside the row. */
const Number *sheet_view(const Sheet *sheet, size_t row, int64_t sum, Number *view);
#define SHEET_CELL(sheet, row, sum) sheet_view(sheet, (size_t)(row), sum, &(Number){0})

/* Adds to the given sums of one row the cells of another, `shift` lower, as `how` says. */
void sheet_add(const Sheet *sheet, const SheetRow *to, Range sums, const SheetRow *from,
               int64_t shift, GridSum how);

size_t sheet_bytes(const Sheet *sheet);
void sheet_free(Sheet *sheet);

#endif
