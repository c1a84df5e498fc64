#include "sqlite/table.h"

#include "families/catalogue.h"
#include "sqlite/result.h"
#include "sqlite/vtab.h"

static int table_connect(sqlite3 *db, void *family, int argc, const char *const *argv,
                         sqlite3_vtab **base, char **message) {
    (void)argc;
    (void)argv;
    (void)message;
    Table table = {.db = db, .family = family};
    char *schema = table_schema(&table);
    const int code = schema ? vtab_connect(db, schema, sizeof table, base) : SQLITE_NOMEM;
    sqlite3_free(schema);
    if (code == SQLITE_OK)
        *(Table *)*base = table;
    return code;
}

static int cursor_open(sqlite3_vtab *table, sqlite3_vtab_cursor **base) {
    *base = memory_new(sizeof(Cursor));
    ((Table *)table)->unstarted = (Cursor *)*base;
    return *base ? SQLITE_OK : SQLITE_NOMEM;
}

/* For each run of a correlated subquery, older SQLite opens a new cursor and then closes the last.
 * Passing the space on saves building its counting table again. */
static void bequeath_space(Cursor *cursor) {
    Table *table = cursor_table(cursor);
    Cursor *heir = table->unstarted;
    table->unstarted = NULL;
    if (heir && heir != cursor) {
        heir->listing.space = cursor->listing.space;
        cursor->listing.space = (Space){0};
    }
}

static int cursor_close(sqlite3_vtab_cursor *base) {
    Cursor *cursor = (Cursor *)base;
    bequeath_space(cursor);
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
    return SQLITE_OK;
}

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
    if (!options_read(cursor_table(cursor)->family, arguments, count, &cursor->buffer,
                      &cursor->options, problem))
        return false;
    for (int i = 1; i < count; i++)
        if (!argument_keep(&cursor->later_arguments[i - 1], &arguments[i], problem))
            return false;
    cursor->argument_count = count;
    return true;
}

static bool take_arguments(Cursor *cursor, const Argument *arguments, int count, Problem *problem) {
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
        !listing_open(listing, family, cursor->options.ordering, cursor->options.k, problem) ||
        !listing_hold(listing, table->db, problem))
        return false;
    cursor->element_columns = listing->writer.has_blocks ? 0 : ENTRY_COLUMNS;
    return !cursor->options.weights || cursor_weights(cursor, problem);
}

static bool cursor_start(Cursor *cursor, int plan, const char *terms, sqlite3_value **argv,
                         Problem *problem) {
    const int count = plan % PLAN_BACKWARDS;
    Argument arguments[MAX_SLOTS];
    bool has_null = false;
    cursor_table(cursor)->unstarted = NULL;
    cursor->walk.is_over = true;
    if (!slots_read(argv, count, arguments, &has_null, problem) ||
        (!has_null && !take_arguments(cursor, arguments, count, problem)))
        return false;
    Listing *listing = &cursor->listing;
    if (has_null || space_is_empty(&listing->space))
        return true;

    Selection *selection = &cursor->walk.selection;
    selection_reset(selection);
    selection->backwards = plan >= PLAN_BACKWARDS;
    selection->is_shuffled = cursor->options.is_shuffled;
    selection->seed = cursor->options.seed;
    return (!terms || cursor_apply_terms(cursor, terms, argv + count, problem)) &&
           walk_start(&cursor->walk, &listing->space, &listing->store.object, problem);
}

int cursor_status(Cursor *cursor, bool ok, const Problem *problem) {
    return ok ? SQLITE_OK
              : table_problem(cursor->base.pVtab, cursor_table(cursor)->family->table, problem);
}

static int cursor_filter(sqlite3_vtab_cursor *base, int plan, const char *terms, int argc,
                         sqlite3_value **argv) {
    (void)argc;
    Cursor *cursor = (Cursor *)base;
    Problem problem;
    return cursor_status(cursor, cursor_start(cursor, plan, terms, argv, &problem), &problem);
}

static NEVER_INLINE int cursor_next_slowly(Cursor *cursor) {
    Problem problem;
    return cursor_status(cursor, walk_next(&cursor->walk, &problem), &problem);
}

static int cursor_next(sqlite3_vtab_cursor *base) {
    Cursor *cursor = (Cursor *)base;
    if (!walk_can_step_quickly(&cursor->walk))
        return cursor_next_slowly(cursor);
    walk_step(&cursor->walk);
    return SQLITE_OK;
}

static int cursor_is_over(sqlite3_vtab_cursor *base) {
    return ((Cursor *)base)->walk.is_over;
}

int tables_register(sqlite3 *db) {
    static const sqlite3_module module = {
        .xConnect = table_connect,
        .xBestIndex = table_best_index,
        .xDisconnect = vtab_disconnect,
        .xOpen = cursor_open,
        .xClose = cursor_close,
        .xFilter = cursor_filter,
        .xNext = cursor_next,
        .xEof = cursor_is_over,
        .xColumn = cursor_column,
    };
    int code = SQLITE_OK;
    for (size_t i = 0; code == SQLITE_OK && catalogue_family(i); i++)
        code = sqlite3_create_module(db, catalogue_family(i)->table, &module,
                                     (void *)catalogue_family(i));
    return code;
}
