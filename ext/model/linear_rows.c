#include "model/linear_rows.h"

#include <stdlib.h>

bool rows_open(LinearRows *rows, const Space *space, Error *error) {
    const Shape *shape = &space->shape;
    const int axes = shape->axes ? shape->k : 1;
    rows->count = rows->entry_count = rows->block_count = 0;
    rows->is_unit = true;
    rows->per_position = shape->axes;
    rows->is_ascending = space->family->layout == LAYOUT_ASCENDING;
    if (!RESERVE(rows->axis_starts, axes, error) || !RESERVE(rows->entries, 0, error))
        return false;
    int64_t items = 0;
    for (int axis = 0; axis < axes; axis++) {
        rows->axis_starts.at[axis] = (int32_t)LESSER(items, MAX_ITEMS);
        items += shape->axes ? shape->axes[axis] : shape->n;
    }
    if (items > MAX_ITEMS)
        return REFUSE(error, "a rule on %.0f items exceeds the limit of %d items", (double)items,
                      MAX_ITEMS);
    rows->item_count = rows->axis_starts.at[axes] = (int32_t)items;
    return true;
}

bool rows_add_row(LinearRows *rows, Range64 allowed, Error *error) {
    ASSERT(rows->block_count > 0 && rows->block_count <= MAX_RULES);
    if (rows->count == MAX_LABELS)
        return REFUSE(error, "the number of different labels exceeds the limit of %d", MAX_LABELS);
    if (!RESERVE(rows->rows, rows->count, error))
        return false;
    rows->rows.at[rows->count++] =
        (LinearRow){allowed, rows->entry_count, rows->block_count - 1, 1, {NO_ITEM, NO_ITEM}};
    return true;
}

bool rows_add_entry(LinearRows *rows, int32_t item, int32_t coefficient, Error *error) {
    ASSERT(item >= 0 && item < rows->item_count && coefficient != 0);
    ASSERT(abs(coefficient) <= 1 << COEFFICIENT_BITS);
    if (rows->entry_count == MAX_CARRIED_LABELS)
        return REFUSE(error, "the number of labels on all items together exceeds the limit of %d",
                      MAX_CARRIED_LABELS);
    if (!RESERVE(rows->entries, rows->entry_count, error))
        return false;
    LinearRow *row = &rows->rows.at[rows->count - 1];
    rows->entries.at[rows->entry_count] = (SparseEntry){item, coefficient};
    row->end = ++rows->entry_count;
    row->largest = GREATER(row->largest, abs(coefficient));
    row->last[coefficient < 0] = GREATER(row->last[coefficient < 0], item);
    rows->is_unit &= coefficient == 1;
    return true;
}

/* Transposes the rows, by a counting sort. */
static void list_columns(LinearRows *rows) {
    const SparseEntry *entries = rows->entries.at;
    Element *starts = rows->starts.at;
    memset(starts, 0, ((size_t)rows->item_count + 1) * sizeof *starts);
    for (int32_t i = 0; i < rows->entry_count; i++)
        starts[entries[i].index]++;
    for (int32_t item = 0; item < rows->item_count; item++)
        starts[item + 1] += starts[item];
    for (int32_t row = rows->count - 1; row >= 0; row--) {
        const SparseVector own = rows_row(rows, row);
        for (const SparseEntry *entry = own.at; entry < own.at + own.count; entry++)
            rows->columns.at[--starts[entry->index]] = (SparseEntry){row, entry->coefficient};
    }
}

static void summarise_blocks(LinearRows *rows) {
    memset(rows->blocks, 0, (size_t)rows->block_count * sizeof *rows->blocks);
    rows->violated_count = 0;
    rows->is_infeasible = false;
    for (const LinearRow *row = rows->rows.at; row < rows->rows.at + rows->count; row++) {
        const int side = row->allowed.high < 0;
        const int64_t needs = row_needs(row, side, 0);
        rows->blocks[row->block].needed[side] += needs;
        rows->violated_count += needs > 0;
        rows->is_infeasible |=
            row->allowed.low > row->allowed.high || (needs > 0 && row->last[side] == NO_ITEM);
    }
    for (int32_t item = 0; item < rows->item_count; item++) {
        const SparseVector column = rows_column(rows, item);
        int32_t mended[2] = {0, 0};
        for (int32_t i = 0, block = 0; i < column.count; i++) {
            const LinearRow *row = &rows->rows.at[column.at[i].index];
            const int side = column.at[i].coefficient < 0;
            if (row->block != block)
                mended[0] = mended[1] = 0;
            block = row->block;
            mended[side] += row_has_deadline(row, side);
            int32_t *most = &rows->blocks[block].most_mended[side];
            *most = GREATER(*most, mended[side]);
        }
    }
}

bool rows_close(LinearRows *rows, Error *error) {
    if (!RESERVE(rows->starts, rows->item_count, error) ||
        !RESERVE(rows->columns, rows->entry_count, error) ||
        !RESERVE(rows->rows, rows->count, error) ||
        !RESERVE_ZEROED(rows->scratch, rows->count, error))
        return false;
    list_columns(rows);
    summarise_blocks(rows);
    return true;
}

void rows_truncate(LinearRows *rows, int32_t count) {
    rows->count = count;
    rows->entry_count = count > 0 ? rows->rows.at[count - 1].end : 0;
    list_columns(rows);
    summarise_blocks(rows);
}

int sparse_compare(SparseVector a, SparseVector b) {
    for (int32_t i = 0; i < a.count && i < b.count; i++)
        if (a.at[i].index != b.at[i].index || a.at[i].coefficient != b.at[i].coefficient)
            return a.at[i].index != b.at[i].index
                       ? THREE_WAY(a.at[i].index, b.at[i].index)
                       : THREE_WAY(a.at[i].coefficient, b.at[i].coefficient);
    return THREE_WAY(a.count, b.count);
}

void rows_free(LinearRows *rows) {
    RELEASE(rows->axis_starts);
    RELEASE(rows->rows);
    RELEASE(rows->entries);
    RELEASE(rows->starts);
    RELEASE(rows->columns);
    RELEASE(rows->scratch);
    RELEASE(rows->levels);
    RELEASE(rows->sums);
    RELEASE(rows->deadlines);
}
