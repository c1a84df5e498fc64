#include "model/row_propagation.h"

#include "core/sort.h"
#include "model/clique_merging.h"

static inline bool is_violated(const LinearRow *row, int64_t sum) {
    return sum < row->allowed.low || sum > row->allowed.high;
}

static bool test_rows(Constraint *constraint, const Object *object, bool *holds, Error *error) {
    const LinearRows *rows = (LinearRows *)constraint;
    int64_t *sums = rows->scratch.at;
    int32_t violated = rows->violated_count;
    (void)error;
    for (int position = 0; position < object->size; position++) {
        const SparseVector column =
            rows_column(rows, rows_item(rows, position, object->at[position]));
        for (const SparseEntry *entry = column.at; entry < column.at + column.count; entry++) {
            const LinearRow *row = &rows->rows.at[entry->index];
            violated -= is_violated(row, sums[entry->index]);
            violated += is_violated(row, sums[entry->index] += entry->coefficient);
        }
    }
    for (int position = 0; position < object->size; position++) {
        const SparseVector column =
            rows_column(rows, rows_item(rows, position, object->at[position]));
        for (int32_t i = 0; i < column.count; i++)
            sums[column.at[i].index] = 0;
    }
    *holds = violated == 0;
    return true;
}

/* ---- Propagation ---- */

static int compare_deadlines(const void *a, const void *b) {
    return THREE_WAY(((const Deadline *)a)->item, ((const Deadline *)b)->item);
}

/* The first deadline from this one on whose row is violated. */
static ALWAYS_INLINE int32_t find_urgent(const LinearRows *rows, int32_t from, bool is_unit) {
    for (; from < rows->deadline_count; from++) {
        const Deadline *deadline = &rows->deadlines.at[from];
        const Range64 *allowed = &rows->rows.at[deadline->row].allowed;
        const int64_t sum = rows->sums.at[deadline->row];
        if (is_unit || deadline->side == 0 ? sum < allowed->low : sum > allowed->high)
            break;
    }
    return from;
}

static bool start_rows_prefix(Constraint *constraint, int longest, InterruptPoll *poll,
                              Error *error) {
    LinearRows *rows = (LinearRows *)constraint;
    if (!RESERVE(rows->levels, longest, error) || !RESERVE(rows->sums, rows->count, error) ||
        !RESERVE(rows->deadlines, rows->count * (2 - rows->is_unit), error))
        return false;
    rows->depth = rows->deadline_count = 0;
    memset(rows->sums.at, 0, (size_t)rows->count * sizeof *rows->sums.at);
    for (int i = 0; i < rows->block_count; i++)
        memcpy(rows->needed[i], rows->blocks[i].needed, sizeof rows->needed[i]);
    for (int32_t i = 0; i < rows->count; i++)
        for (int side = 0; side < 2 - rows->is_unit; side++)
            if (row_has_deadline(&rows->rows.at[i], side))
                rows->deadlines.at[rows->deadline_count++] =
                    (Deadline){rows->rows.at[i].last[side], i, side};
    if (!sort_polled(rows->deadlines.at, (size_t)rows->deadline_count, sizeof(Deadline),
                     compare_deadlines, poll, error))
        return false;
    rows->levels.at[0] = (RowLevel){.urgent = find_urgent(rows, 0, false)};
    return true;
}

/* Adds an item's column to the sums, or with `sign` -1 takes it away. */
static ALWAYS_INLINE void add_column(LinearRows *rows, SparseVector column, int sign,
                                     bool is_unit) {
    for (const SparseEntry *entry = column.at; entry < column.at + column.count; entry++) {
        const LinearRow *row = &rows->rows.at[entry->index];
        const int64_t before = rows->sums.at[entry->index];
        const int64_t after = before + sign * (is_unit ? 1 : entry->coefficient);
        rows->sums.at[entry->index] = after;
        if (is_unit)
            rows->needed[row->block][0] -= sign * ((sign > 0 ? after : before) <= row->allowed.low);
        for (int side = 0; !is_unit && side < 2; side++)
            rows->needed[row->block][side] +=
                row_needs(row, side, after) - row_needs(row, side, before);
    }
}

/* Whether this column would violate a row that no item from `next` on can mend. */
static ALWAYS_INLINE bool breaks_row(const LinearRows *rows, SparseVector column, int32_t next,
                                     bool is_unit) {
    for (const SparseEntry *entry = column.at; entry < column.at + column.count; entry++) {
        const LinearRow *row = &rows->rows.at[entry->index];
        const int64_t sum = rows->sums.at[entry->index] + (is_unit ? 1 : entry->coefficient);
        if ((sum > row->allowed.high && (is_unit || row->last[1] < next)) ||
            (!is_unit && sum < row->allowed.low && row->last[0] < next))
            return true;
    }
    return false;
}

static int32_t first_deadline_from(const LinearRows *rows, int32_t item) {
    int32_t passed = 0;
    for (int32_t span = rows->deadline_count + 1; span > 1; span -= span / 2)
        passed += rows->deadlines.at[passed + span / 2 - 1].item < item ? span / 2 : 0;
    return passed;
}

/* With unit coefficients a row that is met stays so, and the urgent deadline only moves on. */
static ALWAYS_INLINE bool push_pick(LinearRows *rows, const Pick *pick, bool is_unit) {
    const int32_t item = rows_item(rows, pick->depth, pick->element);
    const int32_t next = rows_item(rows, pick->depth + 1, pick->start);
    const SparseVector column = rows_column(rows, item);
    ASSERT(pick->depth <= rows->depth);
    for (; rows->depth > pick->depth; rows->depth--)
        add_column(rows, rows_column(rows, rows->levels.at[rows->depth].item), -1, is_unit);
    if (breaks_row(rows, column, next, is_unit))
        return false;
    add_column(rows, column, 1, is_unit);
    RowLevel *level = &rows->levels.at[++rows->depth];
    *level = (RowLevel){item, next, rows->deadline_count};
    int64_t needed = 0;
    for (int i = 0; i < rows->block_count; i++) {
        for (int side = 0; side < 2 - is_unit; side++) {
            if (rows->needed[i][side] >
                (int64_t)pick->more.high * rows->blocks[i].most_mended[side])
                return false;
            needed |= rows->needed[i][side];
        }
    }
    if (needed == 0)
        return true;
    level->urgent = find_urgent(
        rows, is_unit ? level[-1].urgent : first_deadline_from(rows, level[-1].next), is_unit);
    ASSERT(level->urgent < rows->deadline_count);
    return rows->deadlines.at[level->urgent].item >= next;
}

static bool push_rows(Constraint *constraint, const Pick *pick) {
    LinearRows *rows = (LinearRows *)constraint;
    return rows->is_unit ? push_pick(rows, pick, true) : push_pick(rows, pick, false);
}

static bool are_rows_met(const Constraint *constraint, int depth) {
    const LinearRows *rows = (const LinearRows *)constraint;
    return rows->levels.at[depth].urgent == rows->deadline_count;
}

static Range narrow_by_rows(const Constraint *constraint, int depth, Range elements) {
    const LinearRows *rows = (const LinearRows *)constraint;
    const int32_t urgent = rows->levels.at[depth].urgent;
    if (rows->is_ascending && urgent < rows->deadline_count)
        elements.high = LESSER(elements.high, rows->deadlines.at[urgent].item + 1);
    return elements;
}

/* ---- As rows of an integer program ---- */

/* Where one source serves every position, each position has its own variable for an item. */
static int variables_per_item(const LinearRows *rows, const Space *space) {
    return rows->per_position ? 1 : encoding_axes(space);
}

static bool encode_row(const LinearRows *rows, const LinearRow *row, SparseVector own,
                       const Encoding *encoding, Error *error) {
    if (!program_add_row(encoding->program, row->allowed, row_is_cardinality(row), error))
        return false;
    for (int axis = 0; axis < variables_per_item(rows, encoding->space); axis++)
        for (const SparseEntry *entry = own.at; entry < own.at + own.count; entry++)
            if (!program_add_entry(encoding->program, encoding->axis_starts.at[axis] + entry->index,
                                   entry->coefficient, error))
                return false;
    return true;
}

static bool encode_rows(Constraint *constraint, const Encoding *encoding, Error *error) {
    const LinearRows *rows = (LinearRows *)constraint;
    CliqueCover cover = {.rows = rows};
    bool ok = true;
    for (int32_t i = 0; ok && i < rows->count; i++) {
        SparseVector merged;
        ok = cliques_merge_row(&cover, i, &merged, error) &&
             (!merged.at || encode_row(rows, &rows->rows.at[i], merged, encoding, error));
    }
    encoding->program->work += cover.work;
    cliques_free(&cover);
    return ok;
}

static int64_t encoded_rows_size(const Constraint *constraint, const Space *space) {
    const LinearRows *rows = (const LinearRows *)constraint;
    return rows->count > MAX_PROGRAM_ROWS
               ? MAX_PROGRAM_ENTRIES
               : variables_per_item(rows, space) * (int64_t)rows->entry_count;
}

Constraint *rows_as_constraint(LinearRows *rows) {
    static const ConstraintKind kind = {
        test_rows,      start_rows_prefix, push_rows,         are_rows_met,
        narrow_by_rows, encode_rows,       encoded_rows_size, NULL};
    rows->base.kind = &kind;
    return &rows->base;
}
