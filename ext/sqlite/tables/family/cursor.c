#include "sqlite/tables/family/cursor.h"

#include "sqlite/result.h"
#include "sqlite/tables/family/target.h"

static const Argument *kept_argument(const Cursor *cursor, int index) {
    return &cursor->later_arguments[index - 1].value;
}

static Phrase name_of_total(const Cursor *cursor, int index) {
    return total_name(cursor_table(cursor)->kind, index);
}

bool cursor_weights(Cursor *cursor, int index, Error *error) {
    if (index >= GREATER(cursor->options.weight_count, 1) && !cursor->model.is_split)
        return FAIL(error, "%s needs %d lists of weights, but the call has %d",
                    name_of_total(cursor, index).chars, index + 1, cursor->options.weight_count);
    return cursor->model_reader.has_weights ||
           cursor_first_weights(cursor, name_of_total(cursor, index).chars, error);
}

/* The first argument after the source that has changed, or `count`; or 0 if several have. */
static int changed_argument(const Cursor *cursor, const Argument *arguments, int count) {
    int changed = count == cursor->argument_count ? count : 0;
    for (int i = 1; changed > 0 && i < count; i++)
        if (!argument_same(kept_argument(cursor, i), &arguments[i]))
            changed = changed == count ? i : 0;
    return changed;
}

static bool take_options(Cursor *cursor, const Argument *arguments, int count, Error *error) {
    Argument kept[MAX_SLOTS]; /* the options may borrow from them */
    kept[0] = arguments[0];
    for (int i = 1; i < count; i++) {
        if (!argument_keep(&cursor->later_arguments[i - 1], &arguments[i], error))
            return false;
        kept[i] = cursor->later_arguments[i - 1].value;
    }
    return options_read(cursor_table(cursor)->family, kept, count, &cursor->buffer,
                        &cursor->options, error);
}

bool cursor_take_arguments(Cursor *cursor, const Argument *arguments, int count, Error *error) {
    const Table *table = cursor_table(cursor);
    const Family *family = table->family;
    Listing *listing = &cursor->listing;
    const Options *options = &cursor->options;
    const int changed = changed_argument(cursor, arguments, count);
    const bool has_same_options = count > 0 && changed == count;
    const bool has_same_source = count > 0 && listing_has_source(listing, family, &arguments[0]);
    if (has_same_options && has_same_source)
        return true;
    /* Tables of sums serve any target. */
    const bool has_same_model = has_same_source && changed > 0 && changed == options->target;
    const bool ok =
        (has_same_options || take_options(cursor, arguments, count, error)) &&
        (!options->target || read_target(kept_argument(cursor, options->target), &cursor->target,
                                         &cursor->order.target, error)) &&
        (has_same_model ||
         (listing_load(listing, family, &arguments[0], error) &&
          listing_open(listing, family, options->ordering, &options->parameters, error) &&
          listing_hold(listing, table->db, error) &&
          read_model(&cursor->model_reader, listing, options, arguments, &cursor->model, error)));
    cursor->argument_count = ok ? count : 0;
    top_rows_forget(&cursor->top);
    cursor->first_entry_column = COLUMN_E1 - (MAX_SLOTS - table->slots);
    cursor->element_columns = listing->writer.has_blocks ? 0 : ENTRY_COLUMNS;
    return ok;
}

bool fail_unplanned_order(const Cursor *cursor, const char *cause, Error *error) {
    const char *name = sense_name(cursor->options.sense);
    return FAIL(error,
                "%s would break up the ordering %s, which SQLite could not see in time; write '%s' "
                "in the call itself, not as a parameter or an expression",
                cause, name, name);
}

/* The search knows which pick overflowed, but not its name. */
static NEVER_INLINE int report_error(Cursor *cursor, const Error *error) {
    Error named = *error;
    for (int i = 0; i < cursor->model.total_count; i++) {
        Overflow *overflow = &cursor->model.totals.at[i].overflow;
        if (overflow->element > 0)
            error_describe(
                &named, error->kind, "%s in %s, on adding item %s", error->message,
                cursor->model.is_split                          ? "a group's total"
                : i >= GREATER(cursor->options.weight_count, 1) ? "the sum of a rule"
                                                                : name_of_total(cursor, i).chars,
                source_excerpt(domain_source(&cursor->listing.domain, overflow->position),
                               overflow->element)
                    .chars);
        overflow->element = 0;
    }
    return table_error(cursor->base.pVtab, cursor_table(cursor)->family->table, &named);
}

int cursor_status(Cursor *cursor, bool ok, const Error *error) {
    return ok ? SQLITE_OK : report_error(cursor, error);
}

/* For the benchmark, which reads them from SQLite's log. */
static void log_counters(const WorkClock *clock) {
#ifdef COMBINATORICS_DEBUG
    for (size_t i = 0; clock->counter_names[i]; i++)
        if (clock->counters[i] > 0)
            sqlite3_log(SQLITE_NOTICE, "combinatorics counters: %s=%lld", clock->counter_names[i],
                        (sqlite3_int64)clock->counters[i]);
#endif
    (void)clock;
}

void cursor_free(Cursor *cursor) {
    log_counters(&cursor->search.clock);
    connection_poll_close(&cursor->connection_poll);
    scan_free(&cursor->scan);
    listing_free(&cursor->listing);
    for (size_t i = 0; i < LENGTH_OF(cursor->later_arguments); i++)
        RELEASE(cursor->later_arguments[i].memory);
    search_free(&cursor->search);
    RELEASE(cursor->sorted.keys);
    model_free(&cursor->model);

    RELEASE(cursor->target);
    model_reader_free(&cursor->model_reader);
    top_rows_free(&cursor->top);
    entries_free(&cursor->entries);
    RELEASE(cursor->buffer);
    number_free(&cursor->number);
    memory_free(cursor);
}
