#include "sqlite/tables/family/table.h"

#include "families/catalogue.h"
#include "sqlite/tables/family/columns.h"
#include "sqlite/tables/family/goal_terms.h"
#include "sqlite/tables/family/plan.h"
#include "sqlite/tables/family/planner.h"
#include "sqlite/tables/family/rank_terms.h"
#include "sqlite/tables/vtab.h"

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
    Cursor *cursor = memory_new(sizeof *cursor);
    ((Table *)table)->unstarted = cursor;
    ((Table *)table)->planned.rows = 0;
    if (!cursor)
        return SQLITE_NOMEM;
    sentry_open(&cursor->sentry, ((Table *)table)->db);
    cursor->listing.domain.watch = cursor->goal.watch = &cursor->sentry.watch;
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

static int cursor_close(sqlite3_vtab_cursor *base) {
    Cursor *cursor = (Cursor *)base;
    bequeath_space(cursor);
    cursor_free(cursor);
    return SQLITE_OK;
}

static bool cursor_apply_terms(Cursor *cursor, const char *terms, sqlite3_value **values,
                               Problem *problem) {
    for (int i = 0; terms && terms[2 * i]; i++) {
        const Term term = term_at(terms, values, i);
        const bool is_on_goal = term.column == TERM_SIZE || term_is_on_total(term.column);
        if (!(is_on_goal ? apply_goal_term : apply_rank_term)(cursor, term, problem))
            return false;
    }
    return true;
}

/* An ORDER BY that the plan has taken overrides a best-first ordering. */
static Aim aim_of(const Family *family, const Options *options, int plan) {
    if (plan & PLAN_LOWEST && family_has_spread(family))
        return AIM_BALANCED;
    if (plan & (PLAN_LOWEST | PLAN_HIGHEST))
        return plan & PLAN_LOWEST ? AIM_LOWEST : AIM_HIGHEST;
    return plan & PLAN_BY_RANK ? AIM_NONE : options->aim;
}

static bool start_rows(Cursor *cursor, int plan, Problem *problem) {
    Listing *listing = &cursor->listing;
    Order *order = &cursor->order;
    order->aim = aim_of(listing->space.family, &cursor->options, plan);
    order->ties_by_rank = plan & PLAN_BY_RANK;
    cursor->walk.selection.is_empty |= cursor->goal.is_hopeless;
    cursor->is_choosing = chooser_is_needed(&cursor->goal, order);
    if (!cursor->is_choosing)
        return walk_start(&cursor->walk, &listing->space, &listing->store.object, problem);
    walk_follow(&cursor->walk, &listing->space, &listing->store.object);
    const bool is_named = order->aim == cursor->options.aim;
    return (order->aim == AIM_NONE ||
            (is_named ? cursor_first_weights(cursor, aim_name(order->aim), problem)
                      : cursor_weights(cursor, 0, problem))) &&
           chooser_start(&cursor->chooser, &cursor->walk, &cursor->goal, order,
                         &cursor->sentry.watch, problem);
}

static bool cursor_start(Cursor *cursor, int plan, const char *terms, int argc,
                         sqlite3_value **argv, Problem *problem) {
    const int count = plan & PLAN_ARGUMENTS;
    Argument arguments[MAX_SLOTS];
    sqlite3_value *values[MAX_SLOTS];
    bool has_null = false;
    for (int i = 0; i < count; i++)
        values[i] = argv[argument_place(i, count, argc - count)];
    cursor_table(cursor)->unstarted = NULL;
    cursor->walk.is_over = true;
    if (!slots_read(values, count, arguments, &has_null, problem) ||
        (!has_null && !cursor_take_arguments(cursor, arguments, count, problem)))
        return false;
    if (has_null || space_is_empty(&cursor->listing.space))
        return true;

    Selection *selection = &cursor->walk.selection;
    selection_reset(selection);
    selection->backwards = plan & PLAN_BACKWARDS;
    selection->is_shuffled = cursor->options.is_shuffled;
    selection->seed = cursor->options.seed;
    goal_reset(&cursor->goal);
    cursor->has_unplanned_order =
        !(plan & (PLAN_BEST_FIRST | PLAN_BY_RANK | PLAN_LOWEST | PLAN_HIGHEST)) &&
        cursor->options.aim != AIM_NONE && argc > count;
    if (cursor->has_unplanned_order && plan & PLAN_MAY_SPLIT)
        return fail_unplanned_order(cursor, "a row-value IN or a join", problem);
    return cursor_apply_terms(cursor, terms, argv + first_term_place(count), problem) &&
           start_rows(cursor, plan, problem);
}

static int cursor_filter(sqlite3_vtab_cursor *base, int plan, const char *terms, int argc,
                         sqlite3_value **argv) {
    Cursor *cursor = (Cursor *)base;
    Problem problem;
    return cursor_status(cursor, cursor_start(cursor, plan, terms, argc, argv, &problem), &problem);
}

static NEVER_INLINE int cursor_choose_next(Cursor *cursor) {
    Problem problem;
    return cursor_status(cursor, chooser_next(&cursor->chooser, &problem), &problem);
}

static NEVER_INLINE int cursor_next_slowly(Cursor *cursor) {
    if (!cursor->is_choosing)
        walk_next(&cursor->walk);
    else if (chooser_can_step_quickly(&cursor->chooser))
        chooser_step(&cursor->chooser);
    else
        return cursor_choose_next(cursor);
    return SQLITE_OK;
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
