#include "sqlite/tables/family/table.h"

#include "families/catalogue.h"
#include "sqlite/tables/family/columns.h"
#include "sqlite/tables/family/model_terms.h"
#include "sqlite/tables/family/plan.h"
#include "sqlite/tables/family/planner.h"
#include "sqlite/tables/family/rank_terms.h"
#include "sqlite/tables/vtab.h"

static int family_connect(sqlite3 *db, void *family, int argc, const char *const *argv,
                          sqlite3_vtab **base, char **message) {
    (void)argc;
    (void)argv;
    (void)message;
    Table table = {.db = db, .family = family, .kind = table_kind(family)};
    char *schema = table_schema(&table);
    const int code = schema ? vtab_connect(db, schema, sizeof table, base) : SQLITE_NOMEM;
    sqlite3_free(schema);
    if (code == SQLITE_OK)
        *(Table *)*base = table;
    return code;
}

static int family_open(sqlite3_vtab *table, sqlite3_vtab_cursor **base) {
    Cursor *cursor = memory_new(sizeof *cursor);
    ((Table *)table)->unstarted = cursor;
    ((Table *)table)->planned.rows = 0;
    if (!cursor)
        return SQLITE_NOMEM;
    connection_poll_open(&cursor->connection_poll, ((Table *)table)->db);
    cursor->listing.domain.poll = cursor->model.poll = &cursor->connection_poll.poll;
    *base = &cursor->base;
    return SQLITE_OK;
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

static int family_close(sqlite3_vtab_cursor *base) {
    Cursor *cursor = (Cursor *)base;
    bequeath_space(cursor);
    cursor_free(cursor);
    return SQLITE_OK;
}

static bool cursor_apply_terms(Cursor *cursor, const char *terms, sqlite3_value **values,
                               Error *error) {
    for (int i = 0; terms && terms[2 * i]; i++) {
        const Term term = term_at(terms, values, i);
        const bool is_on_model = term.column == TERM_SIZE || term_is_on_total(term.column);
        if (!(is_on_model ? apply_model_term : apply_rank_term)(cursor, term, error))
            return false;
    }
    return true;
}

/* An ORDER BY that the plan has taken overrides a best-first ordering. */
static Sense sense_of(const TableKind *kind, const Options *options, int plan) {

    if (plan & (PLAN_LOWEST | PLAN_HIGHEST))
        return kind->senses[(plan & PLAN_HIGHEST) != 0];
    return plan & PLAN_BY_RANK ? SENSE_NONE : options->sense;
}

static bool start_rows(Cursor *cursor, int plan, Error *error) {
    Listing *listing = &cursor->listing;
    Order *order = &cursor->order;
    order->sense = sense_of(cursor_table(cursor)->kind, &cursor->options, plan);
    order->ties_by_rank = plan & PLAN_BY_RANK;
    cursor->scan.selection.is_empty |= cursor->model.is_infeasible;
    cursor->is_searching = search_is_needed(&cursor->model, order);
    if (!cursor->is_searching)
        return scan_start(&cursor->scan, &listing->space, &listing->store.object, error);
    scan_follow(&cursor->scan, &listing->space, &listing->store.object);
    const bool is_named = order->sense == cursor->options.sense;
    if (order->sense != SENSE_NONE &&
        !(is_named ? cursor_first_weights(cursor, sense_name(order->sense), error)
                   : cursor_weights(cursor, 0, error)))
        return false;
    InterruptPoll *poll = &cursor->connection_poll.poll;
    if (plan & (PLAN_LOWEST | PLAN_HIGHEST) && order->sense != SENSE_BALANCED)
        return sorted_totals_start(&cursor->sorted, &cursor->search, &cursor->scan, &cursor->model,
                                   order, poll, error);
    return search_start(&cursor->search, &cursor->scan, &cursor->model, order, poll, error);
}

static bool cursor_start(Cursor *cursor, int plan, const char *terms, int argc,
                         sqlite3_value **argv, Error *error) {
    const int count = plan & PLAN_ARGUMENTS;
    Argument arguments[MAX_SLOTS];
    sqlite3_value *values[MAX_SLOTS];
    bool has_null = false;
    for (int i = 0; i < count; i++)
        values[i] = argv[argument_place(i, count, argc - count)];
    cursor_table(cursor)->unstarted = NULL;
    cursor->scan.is_over = true;
    cursor->sorted.state = TOTALS_OFF;
    if (!slots_read(values, count, arguments, &has_null, error) ||
        (!has_null && !cursor_take_arguments(cursor, arguments, count, error)))
        return false;
    if (has_null || space_is_empty(&cursor->listing.space))
        return true;

    Selection *selection = &cursor->scan.selection;
    selection_reset(selection);
    selection->backwards = plan & PLAN_BACKWARDS;
    selection->is_shuffled = cursor->options.is_shuffled;
    selection->seed = cursor->options.seed;
    model_reset(&cursor->model);
    cursor->has_unplanned_order =
        !(plan & (PLAN_BEST_FIRST | PLAN_BY_RANK | PLAN_LOWEST | PLAN_HIGHEST)) &&
        cursor->options.sense != SENSE_NONE && argc > count;
    if (cursor->has_unplanned_order && plan & PLAN_MAY_SPLIT)
        return fail_unplanned_order(cursor, "a row-value IN or a join", error);
    return cursor_apply_terms(cursor, terms, argv + first_term_place(count), error) &&
           start_rows(cursor, plan, error);
}

static int family_filter(sqlite3_vtab_cursor *base, int plan, const char *terms, int argc,
                         sqlite3_value **argv) {
    Cursor *cursor = (Cursor *)base;
    Error error;
    return cursor_status(cursor, cursor_start(cursor, plan, terms, argc, argv, &error), &error);
}

static NEVER_INLINE int cursor_search_next(Cursor *cursor) {
    Error error;
    const bool ok = cursor->sorted.state == TOTALS_OFF
                        ? search_next(&cursor->search, &error)
                        : sorted_totals_next(&cursor->sorted, &error);
    return cursor_status(cursor, ok, &error);
}

static NEVER_INLINE int cursor_next_slowly(Cursor *cursor) {
    if (!cursor->is_searching)
        scan_next(&cursor->scan);
    else if (search_can_step_quickly(&cursor->search) && cursor->sorted.state == TOTALS_OFF)
        search_step(&cursor->search);
    else
        return cursor_search_next(cursor);
    return SQLITE_OK;
}

static int family_next(sqlite3_vtab_cursor *base) {
    Cursor *cursor = (Cursor *)base;
    if (!scan_can_step_quickly(&cursor->scan))
        return cursor_next_slowly(cursor);
    scan_step(&cursor->scan);
    return SQLITE_OK;
}

static int family_is_over(sqlite3_vtab_cursor *base) {
    return ((Cursor *)base)->scan.is_over;
}

int tables_register(sqlite3 *db) {
    static const sqlite3_module module = VTAB_MODULE(family);
    int code = SQLITE_OK;
    for (size_t i = 0; code == SQLITE_OK && catalogue_family(i); i++)
        code = sqlite3_create_module(db, catalogue_family(i)->table, &module,
                                     (void *)catalogue_family(i));
    return code;
}
