#include "sqlite/tables/family/columns.h"

#include "core/estimate.h"
#include "families/subsets.h"
#include "sqlite/result.h"
#include "sqlite/tables/family/group_columns.h"

static inline Change take_stale(Walk *walk) {
    const Change stale = walk->stale;
    walk->stale = (Change){TO_END, 0};
    return stale;
}

static bool update_text(Cursor *cursor, Problem *problem) {
    return writer_update(&cursor->listing.writer, cursor->walk.object, take_stale(&cursor->walk),
                         problem);
}

static bool read_value(Cursor *cursor, sqlite3_context *context, Problem *problem) {
    if (!update_text(cursor, problem))
        return false;
    result_json(context, cursor->listing.writer.text.at);
    return true;
}

static bool read_block_entry(Cursor *cursor, sqlite3_context *context, int index,
                             Problem *problem) {
    if (index >= object_entries(cursor->walk.space->family, cursor->walk.object))
        return true;
    if (!update_text(cursor, problem))
        return false;
    result_text(context, writer_entry(&cursor->listing.writer, index));
    return true;
}

static bool read_total(Cursor *cursor, sqlite3_context *context, int measure, Problem *problem) {
    Total total;
    if (family_has_spread(cursor->walk.space->family)
            ? !cursor_spread(cursor, &total, problem)
            : !cursor_weights(cursor, measure, problem) ||
                  !goal_total(&cursor->goal, measure, cursor->walk.object, &total, problem))
        return false;
    if (total.is_real)
        sqlite3_result_double(context, total.real);
    else
        sqlite3_result_int64(context, total.integer);
    return true;
}

static bool read_bits(Cursor *cursor, sqlite3_context *context, Problem *problem) {
    const Listing *listing = &cursor->listing;
    Text bits;
    if (!write_bits(&cursor->buffer, listing->space.shape.n, cursor->walk.object,
                    listing->writer.max_length, &bits, problem))
        return false;
    result_text(context, bits);
    return true;
}

static bool read_mask(Cursor *cursor, sqlite3_context *context, Problem *problem) {
    const Element n = cursor->listing.space.shape.n;
    const Object *subset = cursor->walk.object;
    if (subset->size > 0 && !check_estimated_bits(n - subset->at[0], problem))
        return false;
    subset_to_mask(n, subset, &cursor->number);
    return result_number(context, &cursor->number, problem);
}

static void read_change(Cursor *cursor, sqlite3_context *context, Column column) {
    Walk *walk = &cursor->walk;
    if (!(walk->space->ordering->traits & (column == COLUMN_SWAP ? TRAIT_SWAPS : TRAIT_EXCHANGES)))
        return;
    const Change arrival = walk_arrival(walk);
    if (arrival.from < 0)
        return;
    const Element element = column == COLUMN_ADDED ? walk->object->added : walk->object->removed;
    if (column == COLUMN_SWAP)
        sqlite3_result_int(context, arrival.from + 1);
    else if (element)
        result_element(context, &cursor->listing.domain.source, element);
}

static void read_parity(Cursor *cursor, sqlite3_context *context) {
    Walk *walk = &cursor->walk;
    if (!(walk->space->ordering->traits & TRAIT_PARITY))
        return;
    walk_resume(walk);
    sqlite3_result_int(context, walk->object->parity);
}

static bool read_rgs(Cursor *cursor, sqlite3_context *context, Problem *problem) {
    const Object *partition = cursor->walk.object;
    if (!write_numbers(&cursor->buffer, partition->at, partition->size, problem))
        return false;
    result_json(context, cursor->buffer.at);
    return true;
}

static bool read_totals(Cursor *cursor, sqlite3_context *context, Problem *problem) {
    if (!cursor_write_totals(cursor, problem))
        return false;
    result_json(context, cursor->buffer.at);
    return true;
}

/* SQLite checks an argument again if it comes after the 16th constraint. It reads the slot that no
 * call can fill only to tell which rows it has met already, before it gives any out. */
static bool read_argument(const Cursor *cursor, sqlite3_context *context, int slot,
                          Problem *problem) {
    if (cursor->has_unplanned_order && slot == cursor_table(cursor)->slots - 1)
        return fail_unplanned_order(cursor, "an OR or a RIGHT JOIN", problem);
    if (slot == 0)
        result_argument(context, &cursor->listing.source.value);
    else if (slot < cursor->argument_count)
        result_argument(context, &cursor->later_arguments[slot - 1].value);
    return true;
}

static bool read_column(Cursor *cursor, sqlite3_context *context, Column column, Problem *problem) {
    const Number *rank = NULL;
    switch (column) {
    case COLUMN_RANK:
        rank = walk_rank(&cursor->walk, problem);
        return rank && result_number(context, rank, problem);
    case COLUMN_VALUE:
        return read_value(cursor, context, problem);
    case COLUMN_SIZE:
        sqlite3_result_int(context,
                           object_entries(cursor->walk.space->family, cursor->walk.object));
        return true;
    case COLUMN_BITS:
        return read_bits(cursor, context, problem);
    case COLUMN_MASK:
        return read_mask(cursor, context, problem);
    case COLUMN_ADDED:
    case COLUMN_REMOVED:
    case COLUMN_SWAP:
        read_change(cursor, context, column);
        return true;
    case COLUMN_PARITY:
        read_parity(cursor, context);
        return true;
    case COLUMN_RGS:
        return read_rgs(cursor, context, problem);
    case COLUMN_TOTALS:
        return read_totals(cursor, context, problem);
    default:
        if (column >= COLUMN_TOTAL)
            return read_total(cursor, context, (int)column - COLUMN_TOTAL, problem);
        if (column >= COLUMN_E1)
            return read_block_entry(cursor, context, (int)column - COLUMN_E1, problem);
        return read_argument(cursor, context, (int)column - COLUMN_ARG1, problem);
    }
}

static NEVER_INLINE int any_column(Cursor *cursor, sqlite3_context *context, int declared) {
    Problem problem;
    const Column column = table_column(cursor_table(cursor), declared);
    return cursor_status(cursor, read_column(cursor, context, column, &problem), &problem);
}

/* read_value, where nothing can fail. */
static NEVER_INLINE int value_column(Cursor *cursor, sqlite3_context *context) {
    Writer *writer = &cursor->listing.writer;
    writer->patch(writer, &cursor->listing.store.object, take_stale(&cursor->walk));
    result_json(context, writer->text.at);
    return SQLITE_OK;
}

static NEVER_INLINE int element_column(Cursor *cursor, sqlite3_context *context, int index) {
    const Object *object = &cursor->listing.store.object;
    Domain *domain = &cursor->listing.domain;
    if (index >= object->size)
        return SQLITE_OK;
    if (domain->is_numbered)
        sqlite3_result_int64(context, object->at[index]);
    else
        result_element(context, domain_source(domain, index), object->at[index]);
    return SQLITE_OK;
}

int cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int declared) {
    Cursor *cursor = (Cursor *)base;
    if ((unsigned)(declared - cursor->first_entry_column) < cursor->element_columns)
        return element_column(cursor, context, declared - cursor->first_entry_column);
    if (declared == COLUMN_VALUE && !cursor->listing.writer.measures_each)
        return value_column(cursor, context);
    return any_column(cursor, context, declared);
}
