#include "families/coding/summands.h"

#include "core/limits.h"

static Range range_between(int64_t low, int64_t high) {
    return low <= high ? (Range){(Element)low, (Element)high} : (Range){1, 0};
}

static Range window_between(const Supply *supply, int64_t picks, Element own_most,
                            Element others_least) {
    const Element n = supply->n;
    if (supply_last_row(supply) == 0)
        return (Range){0, supply->k == NO_K ? n : 0};
    const int64_t low = picks * supply_value(supply, 0);
    const int64_t high = picks * own_most;
    if (supply->k == NO_K)
        return range_between(low, LESSER(high, n));
    const int64_t others = supply->k - picks;
    return range_between(GREATER(low, n - others * supply_value(supply, supply->kinds - 1)),
                         LESSER(high, n - others * others_least));
}

Range supply_window(const Supply *supply, Element picks) {
    return window_between(supply, picks, supply_value(supply, supply->kinds - 1),
                          supply_value(supply, 0));
}

Range supply_window_up_to(const Supply *supply, Element picks, Element value) {
    return window_between(supply, picks, value, value);
}

Range range_reached(Range to, Range from, int64_t shift) {
    return range_between(GREATER(to.low, from.low + shift), LESSER(to.high, from.high + shift));
}

bool check_sum_steps(double steps, const char *task, Error *error) {
    return steps <= MAX_SUM_STEPS ||
           REFUSE(error, "%s would exceed the limit of %d steps", task, MAX_SUM_STEPS);
}

double supply_cells(const Supply *supply) {
    if (supply_last_row(supply) > MAX_SHEET_ROWS)
        return MAX_TABLE_BYTES;
    double cells = 0;
    for (Element picks = 0; picks <= supply_last_row(supply); picks++)
        cells += (double)range_length(supply_window(supply, picks));
    return cells;
}

bool supply_rows(const Supply *supply, SheetRows *rows, Error *error) {
    if (!RESERVE(*rows, supply_last_row(supply), error))
        return false;
    size_t start = 0;
    for (Element picks = 0; picks <= supply_last_row(supply); picks++) {
        rows->at[picks] = (SheetRow){supply_window(supply, picks), start};
        start += (size_t)range_length(rows->at[picks].sums);
    }
    return true;
}

const Number *sheet_view(const Sheet *sheet, size_t row, int64_t sum, Number *view) {
    const SheetRow *found = &sheet->rows.at[row];
    return row_has(found, sum) ? grid_view(&sheet->grid, row_cell(found, (Element)sum), view)
                               : view;
}

void sheet_add(const Sheet *sheet, const SheetRow *to, Range sums, const SheetRow *from,
               int64_t shift, GridSum how) {
    sums = range_reached(sums, from->sums, shift);
    if (sums.low > sums.high)
        return;
    how.to = row_cell(to, sums.low);
    how.from = row_cell(from, (Element)(sums.low - shift));
    how.count = (size_t)range_length(sums);
    grid_add(&sheet->grid, how);
}

size_t sheet_bytes(const Sheet *sheet) {
    return sheet->rows.capacity * sizeof(SheetRow) + grid_bytes(&sheet->grid);
}

void sheet_free(Sheet *sheet) {
    RELEASE(sheet->rows);
    RELEASE(sheet->grid.limbs);
}
