#include "sqlite/tables/family/cursor.h"

#include "sqlite/result.h"

bool cursor_weights(Cursor *cursor, Problem *problem) {
    if (cursor->has_weights)
        return true;
    const int given = cursor->options.weights;
    Text json = {0};
    if (given &&
        !argument_text(&cursor->later_arguments[given - 1].value, &cursor->buffer, &json, problem))
        return false;
    cursor->has_weights = read_weights(&cursor->weight_reader, &cursor->listing.domain,
                                       given ? &json : NULL, &cursor->weights, problem);
    return cursor->has_weights;
}

static bool has_same_options(const Cursor *cursor, const Argument *arguments, int count) {
    if (count == 0 || count != cursor->argument_count)
        return false;
    for (int i = 1; i < count; i++)
        if (!argument_same(&cursor->later_arguments[i - 1].value, &arguments[i]))
            return false;
    return true;
}

static bool take_options(Cursor *cursor, const Argument *arguments, int count, Problem *problem) {
    cursor->argument_count = 0;
    Argument kept[MAX_SLOTS]; /* the options may borrow from them */
    kept[0] = arguments[0];
    for (int i = 1; i < count; i++) {
        if (!argument_keep(&cursor->later_arguments[i - 1], &arguments[i], problem))
            return false;
        kept[i] = cursor->later_arguments[i - 1].value;
    }
    if (!options_read(cursor_table(cursor)->family, kept, count, &cursor->buffer, &cursor->options,
                      problem))
        return false;
    cursor->argument_count = count;
    return true;
}

bool cursor_take_arguments(Cursor *cursor, const Argument *arguments, int count, Problem *problem) {
    const Table *table = cursor_table(cursor);
    const Family *family = table->family;
    Listing *listing = &cursor->listing;
    const bool same_options = has_same_options(cursor, arguments, count);
    if (same_options && listing_has_source(listing, family, &arguments[0]))
        return true;
    cursor->has_weights = false;
    cursor->search_stage = SEARCH_CLOSED;
    if ((!same_options && !take_options(cursor, arguments, count, problem)) ||
        !listing_load(listing, family, &arguments[0], problem) ||
        !listing_open(listing, family, cursor->options.ordering, &cursor->options.parameters,
                      problem) ||
        !listing_hold(listing, table->db, problem))
        return false;
    cursor->element_columns = listing->writer.has_blocks ? 0 : ENTRY_COLUMNS;
    return !cursor->options.weights || cursor_weights(cursor, problem);
}

int cursor_status(Cursor *cursor, bool ok, const Problem *problem) {
    return ok ? SQLITE_OK
              : table_problem(cursor->base.pVtab, cursor_table(cursor)->family->table, problem);
}

void cursor_free(Cursor *cursor) {
    sentry_close(&cursor->sentry);
    walk_free(&cursor->walk);
    listing_free(&cursor->listing);
    for (size_t i = 0; i < LENGTH_OF(cursor->later_arguments); i++)
        RELEASE(cursor->later_arguments[i].memory);
    weights_free(&cursor->weights);
    weight_reader_free(&cursor->weight_reader);
    entries_free(&cursor->entries);
    RELEASE(cursor->buffer);
    number_free(&cursor->number);
    memory_free(cursor);
}
