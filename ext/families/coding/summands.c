#include "families/coding/summands.h"

#include "core/limits.h"

static Range range_between(int64_t low, int64_t high) {
    return low <= high ? (Range){(Element)low, (Element)high} : (Range){1, 0};
}

static Range window_between(const Summands *summands, int64_t picks, Element own_most,
                            Element others_least) {
    const Element n = summands->n;
    if (summands_last_row(summands) == 0)
        return (Range){0, summands->k == NO_K ? n : 0};
    const int64_t low = picks * summands_value(summands, 0);
    const int64_t high = picks * own_most;
    if (summands->k == NO_K)
        return range_between(low, LESSER(high, n));
    const int64_t others = summands->k - picks;
    return range_between(GREATER(low, n - others * summands_value(summands, summands->kinds - 1)),
                         LESSER(high, n - others * others_least));
}

Range summands_window(const Summands *summands, Element picks) {
    return window_between(summands, picks, summands_value(summands, summands->kinds - 1),
                          summands_value(summands, 0));
}

Range summands_window_up_to(const Summands *summands, Element picks, Element value) {
    return window_between(summands, picks, value, value);
}

Range range_reached(Range to, Range from, int64_t shift) {
    return range_between(GREATER(to.low, from.low + shift), LESSER(to.high, from.high + shift));
}

bool check_sum_steps(double steps, const char *task, Error *error) {
    return steps <= MAX_SUM_STEPS ||
           REFUSE(error, "%s would exceed the limit of %d steps", task, MAX_SUM_STEPS);
}

double summands_cells(const Summands *summands) {
    if (summands_last_row(summands) > MAX_COUNT_ROWS)
        return MAX_TABLE_BYTES;
    double cells = 0;
    for (Element picks = 0; picks <= summands_last_row(summands); picks++)
        cells += (double)range_length(summands_window(summands, picks));
    return cells;
}

bool summands_rows(const Summands *summands, CountRows *rows, Error *error) {
    if (!RESERVE(*rows, summands_last_row(summands), error))
        return false;
    size_t start = 0;
    for (Element picks = 0; picks <= summands_last_row(summands); picks++) {
        rows->at[picks] = (CountRow){summands_window(summands, picks), start};
        start += (size_t)range_length(rows->at[picks].sums);
    }
    return true;
}

const Number *count_table_view(const CountTable *table, size_t row, int64_t sum, Number *view) {
    const CountRow *found = &table->rows.at[row];
    return row_has(found, sum) ? grid_view(&table->grid, row_cell(found, (Element)sum), view)
                               : view;
}

void count_table_add(const CountTable *table, const CountRow *to, Range sums, const CountRow *from,
                     int64_t shift, GridSum how) {
    sums = range_reached(sums, from->sums, shift);
    if (sums.low > sums.high)
        return;
    how.to = row_cell(to, sums.low);
    how.from = row_cell(from, (Element)(sums.low - shift));
    how.count = (size_t)range_length(sums);
    grid_add(&table->grid, how);
}

size_t count_table_bytes(const CountTable *table) {
    return table->rows.capacity * sizeof(CountRow) + grid_bytes(&table->grid);
}

void count_table_free(CountTable *table) {
    RELEASE(table->rows);
    RELEASE(table->grid.limbs);
}
