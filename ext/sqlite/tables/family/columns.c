#include "sqlite/tables/family/columns.h"

#include "core/number/estimate.h"
#include "families/subsets/subsets.h"
#include "sqlite/result.h"
#include "sqlite/tables/family/cursor.h"
#include "json/write/put.h"
#include "json/write/total_text.h"

static inline Change take_stale(Scan *scan) {
    const Change stale = scan->stale;
    scan->stale = (Change){TO_END, 0};
    return stale;
}

static bool update_text(Cursor *cursor, Error *error) {
    return writer_update(&cursor->listing.writer, cursor->scan.object, take_stale(&cursor->scan),
                         error);
}

static bool read_value(Cursor *cursor, sqlite3_context *context, Error *error) {
    if (!update_text(cursor, error))
        return false;
    result_json(context, cursor->listing.writer.text.at);
    return true;
}

static bool read_block_entry(Cursor *cursor, sqlite3_context *context, int index, Error *error) {
    if (index >= object_entries(cursor->scan.space->family, cursor->scan.object))
        return true;
    if (!update_text(cursor, error))
        return false;
    result_text(context, writer_entry(&cursor->listing.writer, index));
    return true;
}

static void result_total(sqlite3_context *context, Total total) {
    if (total.is_real)
        sqlite3_result_double(context, total.real);
    else
        sqlite3_result_int64(context, total.integer);
}

static bool read_total(Cursor *cursor, sqlite3_context *context, int index, Error *error) {
    Total total;
    if (!cursor_weights(cursor, index, error) ||
        !model_total(&cursor->model, index, cursor->scan.object, &total, error))
        return false;
    result_total(context, total);
    return true;
}

/* Without an effort, every row is proved. */
static bool read_best_possible(Cursor *cursor, sqlite3_context *context, Error *error) {
    const Sense sense = cursor->options.sense;
    const Object *row = cursor->scan.object;
    bool is_proved = true;
    Total bound;
    if (sense == SENSE_NONE)
        return true;
    if ((sense != SENSE_FEWEST && !cursor_first_weights(cursor, sense_name(sense), error)) ||
        (cursor->options.has_effort &&
         !search_bound_row(&cursor->search, row, &is_proved, &bound, error)) ||
        (is_proved &&
         !objective_quantity(&cursor->model, sense, &cursor->order.target, row, &bound, error)))
        return false;
    result_total(context, bound);
    return true;
}

static bool read_bits(Cursor *cursor, sqlite3_context *context, Error *error) {
    const Listing *listing = &cursor->listing;
    Text bits;
    if (!write_bits(&cursor->buffer, listing->space.shape.n, cursor->scan.object,
                    listing->writer.max_length, &bits, error))
        return false;
    result_text(context, bits);
    return true;
}

static bool read_mask(Cursor *cursor, sqlite3_context *context, Error *error) {
    const Element n = cursor->listing.space.shape.n;
    const Object *subset = cursor->scan.object;
    if (subset->size > 0 && !check_estimated_bits(n - subset->at[0], error))
        return false;
    subset_to_mask(n, subset, &cursor->number);
    return result_number(context, &cursor->number, error);
}

static void read_change(Cursor *cursor, sqlite3_context *context, Column column) {
    Scan *scan = &cursor->scan;
    if (!(scan->space->ordering->traits & (column == COLUMN_SWAP ? TRAIT_SWAPS : TRAIT_EXCHANGES)))
        return;
    const Change arrival = scan_arrival(scan);
    if (arrival.from < 0)
        return;
    const Element element = column == COLUMN_ADDED ? scan->object->added : scan->object->removed;
    if (column == COLUMN_SWAP)
        sqlite3_result_int(context, arrival.from + 1);
    else if (element)
        result_element(context, &cursor->listing.domain.source, element);
}

static void read_parity(Cursor *cursor, sqlite3_context *context) {
    Scan *scan = &cursor->scan;
    if (!(scan->space->ordering->traits & TRAIT_PARITY))
        return;
    scan_resume(scan);
    sqlite3_result_int(context, scan->object->parity);
}

static bool read_rgs(Cursor *cursor, sqlite3_context *context, Error *error) {
    const Object *partition = cursor->scan.object;
    if (!write_numbers(&cursor->buffer, partition->at, partition->size, error))
        return false;
    result_json(context, cursor->buffer.at);
    return true;
}

static bool read_totals(Cursor *cursor, sqlite3_context *context, Error *error) {
    Groups *groups = &cursor->model.groups;
    TotalConstraint *first = &cursor->model.totals.at[0];
    groups_load(groups, cursor->scan.object);
    if (!cursor_first_weights(cursor, "totals", error) ||
        !RESERVE(cursor->buffer, (groups->count + 1) * LONGEST_TOTAL, error))
        return false;
    char *out = cursor->buffer.at;
    for (int i = 0; i < groups->count; i++) {
        const Object group = groups_at(groups, i);
        Total total;
        if (!weights_total(&first->weights, &group, &total, &first->overflow, error))
            return false;
        *out++ = ',';
        out += spell_total(&first->weights, total, out).length;
    }
    close_text(cursor->buffer.at, out, false);
    result_json(context, cursor->buffer.at);
    return true;
}

/* SQLite checks an argument again if it comes after the 16th constraint. It reads the slot that no
 * call can fill only to tell which rows it has met already, before it gives any out. */
static bool read_argument(const Cursor *cursor, sqlite3_context *context, int slot, Error *error) {
    if (cursor->has_unplanned_order && slot == cursor_table(cursor)->slots - 1)
        return fail_unplanned_order(cursor, "an OR or a RIGHT JOIN", error);
    if (slot == 0)
        result_argument(context, &cursor->listing.source.value);
    else if (slot < cursor->argument_count)
        result_argument(context, &cursor->later_arguments[slot - 1].value);
    return true;
}

static bool read_column(Cursor *cursor, sqlite3_context *context, Column column, Error *error) {
    const Number *rank = NULL;
    switch (column) {
    case COLUMN_RANK:
        rank = scan_rank(&cursor->scan, error);
        return rank && result_number(context, rank, error);
    case COLUMN_VALUE:
        return read_value(cursor, context, error);
    case COLUMN_SIZE:
        sqlite3_result_int(context,
                           object_entries(cursor->scan.space->family, cursor->scan.object));
        return true;
    case COLUMN_BITS:
        return read_bits(cursor, context, error);
    case COLUMN_MASK:
        return read_mask(cursor, context, error);
    case COLUMN_ADDED:
    case COLUMN_REMOVED:
    case COLUMN_SWAP:
        read_change(cursor, context, column);
        return true;
    case COLUMN_PARITY:
        read_parity(cursor, context);
        return true;
    case COLUMN_RGS:
        return read_rgs(cursor, context, error);
    case COLUMN_TOTALS:
        return read_totals(cursor, context, error);
    case COLUMN_BEST_POSSIBLE:
        return read_best_possible(cursor, context, error);
    default:
        if (column >= COLUMN_TOTAL)
            return read_total(cursor, context, (int)column - COLUMN_TOTAL, error);
        if (column >= COLUMN_E1)
            return read_block_entry(cursor, context, (int)column - COLUMN_E1, error);
        return read_argument(cursor, context, (int)column - COLUMN_ARG1, error);
    }
}

static NEVER_INLINE int any_column(Cursor *cursor, sqlite3_context *context, int declared) {
    Error error;
    const Column column = table_column(cursor_table(cursor), declared);
    return cursor_status(cursor, read_column(cursor, context, column, &error), &error);
}

/* read_value, where nothing can fail. */
static NEVER_INLINE int value_column(Cursor *cursor, sqlite3_context *context) {
    Writer *writer = &cursor->listing.writer;
    writer->patch(writer, &cursor->listing.store.object, take_stale(&cursor->scan));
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

static inline int object_column(Cursor *cursor, sqlite3_context *context, int declared) {
    if ((unsigned)(declared - cursor->first_entry_column) < cursor->element_columns)
        return element_column(cursor, context, declared - cursor->first_entry_column);
    if (declared == COLUMN_VALUE && !cursor->listing.writer.measures_each)
        return value_column(cursor, context);
    return any_column(cursor, context, declared);
}

/* For rows that may have a total and, until it is asked for, no object. */
static NEVER_INLINE int sorted_column(Cursor *cursor, sqlite3_context *context, int declared) {
    Error error;
    if (table_column(cursor_table(cursor), declared) != COLUMN_TOTAL) {
        if (!sorted_totals_find_object(&cursor->sorted, &error))
            return cursor_status(cursor, false, &error);
    } else if (cursor->sorted.state == TOTALS_SERVING) {
        result_total(context, sorted_totals_present(&cursor->sorted));
        return SQLITE_OK;
    }
    return object_column(cursor, context, declared);
}

int family_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int declared) {
    Cursor *cursor = (Cursor *)base;
    return cursor->sorted.state == TOTALS_OFF ? object_column(cursor, context, declared)
                                              : sorted_column(cursor, context, declared);
}
