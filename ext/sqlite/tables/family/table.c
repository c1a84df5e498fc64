#include "sqlite/tables/family/table.h"

#include "families/catalogue.h"
#include "sqlite/tables/family/columns.h"
#include "sqlite/tables/family/element_terms.h"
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
        if (!(is_on_model                       ? apply_model_term
              : term_is_on_element(term.column) ? apply_element_term
                                                : apply_rank_term)(cursor, term, error))
            return false;
    }
    return true;
}

/* The ORDER BY that the plan has taken. */
static RowOrder promised_order(const TableKind *kind, int plan) {
    const bool is_by_total = plan & (PLAN_LOWEST | PLAN_HIGHEST);
    return (RowOrder){is_by_total ? kind->senses[(plan & PLAN_HIGHEST) != 0] : SENSE_NONE,
                      plan & PLAN_BY_RANK, plan & PLAN_BACKWARDS};
}

static bool ready_weights(Cursor *cursor, Sense sense, Error *error) {
    if (sense == SENSE_NONE || sense == SENSE_FEWEST)
        return true;
    return sense == cursor->options.sense ? cursor_first_weights(cursor, sense_name(sense), error)
                                          : cursor_weights(cursor, 0, error);
}

/* Sets the call's own order, and decides whether its rows must be found before WHERE and ORDER BY
 * apply. The top rows of a plain scan are just its first ranks. */
static void plan_top_rows(Cursor *cursor) {
    const Options *options = &cursor->options;
    Selection *selection = &cursor->scan.selection;
    cursor->order.sense = options->sense;
    cursor->order.ties_by_rank = false;
    cursor->order.is_any = options->is_any;
    cursor->order.is_sampled = options->is_sampled;
    cursor->order.seed = options->seed;
    cursor->order.effort =
        (Effort){options->has_effort, options->effort, options->has_top ? options->top : 0};
    cursor->top.is_on = options->has_effort || model_limits_sharing(&cursor->model) ||
                        (options->has_top && search_is_needed(&cursor->model, &cursor->order));
    cursor->top.is_pruned = !options->has_top && !model_limits_sharing(&cursor->model);
    selection->is_empty = options->has_top && options->top == 0;
    selection->has_high = options->has_top && options->top < UINT64_MAX && !cursor->top.is_on;
    number_set(&selection->high, options->top - 1);
}

static bool start_top_rows(Cursor *cursor, RowOrder promised, Error *error) {
    TopRows *top = &cursor->top;
    top->search = &cursor->search;
    top->scan = &cursor->scan;
    top->model = &cursor->model;
    top->order = &cursor->order;
    top->poll = &cursor->connection_poll.poll;
    top->limit = cursor->options.has_top ? cursor->options.top : UINT64_MAX;
    top->promised = promised;
    return ready_weights(cursor, cursor->order.sense, error) &&
           ready_weights(cursor, promised.sense, error) && top_rows_start(top, error);
}

static bool start_rows(Cursor *cursor, RowOrder promised, Error *error) {
    Listing *listing = &cursor->listing;
    Order *order = &cursor->order;
    InterruptPoll *poll = &cursor->connection_poll.poll;
    if (!cursor->top.is_on && (promised.sense != SENSE_NONE || promised.by_rank)) {
        order->sense = promised.sense; /* which overrides a best-first ordering */
        order->ties_by_rank = promised.by_rank;
        order->is_any = order->is_sampled = false;
    }
    cursor->scan.selection.is_empty |= cursor->model.is_infeasible;
    cursor->is_searching = search_is_needed(&cursor->model, order);
    if (!cursor->is_searching)
        return scan_start(&cursor->scan, &listing->space, &listing->store.object, error);
    scan_follow(&cursor->scan, &listing->space, &listing->store.object);
    if (cursor->top.is_on)
        return start_top_rows(cursor, promised, error);
    if (!ready_weights(cursor, order->sense, error))
        return false;
    if (promised.sense == SENSE_LOWEST || promised.sense == SENSE_HIGHEST)
        return sorted_totals_start(&cursor->sorted, &cursor->search, &cursor->scan, &cursor->model,
                                   order, poll, error);
    return search_start(&cursor->search, &cursor->scan, &cursor->model, order, poll, error);
}

static bool cursor_start(Cursor *cursor, int plan, const char *terms, int argc,
                         sqlite3_value **argv, Error *error) {
    const int count = argc - (terms ? (int)strlen(terms) / 2 : 0);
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
    plan_top_rows(cursor);
    cursor->has_unplanned_order =
        !(plan & (PLAN_BEST_FIRST | PLAN_BY_RANK | PLAN_LOWEST | PLAN_HIGHEST)) &&
        cursor->options.sense != SENSE_NONE && argc > count && !term_is_on_element(terms[0]) &&
        (!cursor->top.is_on || cursor->top.is_pruned);
    if (cursor->has_unplanned_order && plan & PLAN_MAY_SPLIT)
        return fail_unplanned_order(cursor, "a row-value IN or a join", error);
    return cursor_apply_terms(cursor, terms, argv + first_term_place(count), error) &&
           start_rows(cursor, promised_order(cursor_table(cursor)->kind, plan), error);
}

static int family_filter(sqlite3_vtab_cursor *base, int plan, const char *terms, int argc,
                         sqlite3_value **argv) {
    Cursor *cursor = (Cursor *)base;
    Error error;
    return cursor_status(cursor, cursor_start(cursor, plan, terms, argc, argv, &error), &error);
}

static NEVER_INLINE int cursor_search_next(Cursor *cursor) {
    Error error;
    const bool ok = cursor->top.is_on ? top_rows_next(&cursor->top, &error)
                    : cursor->sorted.state == TOTALS_OFF
                        ? search_next(&cursor->search, &error)
                        : sorted_totals_next(&cursor->sorted, &error);
    return cursor_status(cursor, ok, &error);
}

static NEVER_INLINE int cursor_next_slowly(Cursor *cursor) {
    if (!cursor->is_searching)
        scan_next(&cursor->scan);
    else if (search_can_step_quickly(&cursor->search) && cursor->sorted.state == TOTALS_OFF &&
             !cursor->top.is_on)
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
