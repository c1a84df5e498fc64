#include "sqlite/tables/rank_ranges.h"

#include "sqlite/result.h"
#include "sqlite/signature.h"
#include "sqlite/tables/slots.h"
#include "sqlite/tables/vtab.h"

enum { RANGES_PART, RANGES_FIRST, RANGES_LAST, RANGES_ARG1 };

typedef struct RangesCursor {
    sqlite3_vtab_cursor base;
    KeptArgument arguments[2];
    Number count;
    Number length; /* of the shorter ranges */
    Number longer; /* how many have one more */
    uint64_t part;
    Number first;
    Number last;
} RangesCursor;

static int ranges_connect(sqlite3 *db, void *unused, int argc, const char *const *argv,
                          sqlite3_vtab **table, char **message) {
    (void)unused;
    (void)argc;
    (void)argv;
    (void)message;
    return vtab_connect(db,
                        "CREATE TABLE x(part INTEGER, first_rank COLLATE bigint,"
                        " last_rank COLLATE bigint, arg1 BLOB HIDDEN, arg2 BLOB HIDDEN,"
                        " arg3 BLOB HIDDEN, PRIMARY KEY(part, arg1, arg2)) WITHOUT ROWID",
                        sizeof **table, table);
}

static int ranges_best_index(sqlite3_vtab *table, sqlite3_index_info *info) {
    (void)table;
    info->estimatedCost = 8;
    info->estimatedRows = 8;
    info->orderByConsumed =
        info->nOrderBy > 0 && info->aOrderBy[0].iColumn < RANGES_ARG1 && !info->aOrderBy[0].desc;
    return slots_plan(info, (Slots){RANGES_ARG1, 3, 2}, &info->idxNum, NULL);
}

static int ranges_open(sqlite3_vtab *table, sqlite3_vtab_cursor **base) {
    (void)table;
    *base = memory_new(sizeof(RangesCursor));
    return *base ? SQLITE_OK : SQLITE_NOMEM;
}

static int ranges_close(sqlite3_vtab_cursor *base) {
    RangesCursor *cursor = (RangesCursor *)base;
    RELEASE(cursor->arguments[0].memory);
    RELEASE(cursor->arguments[1].memory);
    number_free(&cursor->count);
    number_free(&cursor->length);
    number_free(&cursor->longer);
    number_free(&cursor->first);
    number_free(&cursor->last);
    memory_free(cursor);
    return SQLITE_OK;
}

static int ranges_is_over(sqlite3_vtab_cursor *base) {
    const RangesCursor *cursor = (const RangesCursor *)base;
    return number_compare(&cursor->first, &cursor->count) >= 0;
}

static void ranges_find_last(RangesCursor *cursor) {
    if (ranges_is_over(&cursor->base))
        return;
    number_copy(&cursor->last, &cursor->first);
    number_add(&cursor->last, &cursor->length);
    if (cursor->part >= number_clamped(&cursor->longer))
        number_subtract(&cursor->last, NUMBER(1));
}

static bool ranges_start(RangesCursor *cursor, sqlite3_value **argv, int argc, Error *error) {
    Argument arguments[2];
    Number *parts = &cursor->last;
    bool has_null = false;
    cursor->part = 0;
    number_set(&cursor->first, 0);
    number_set(&cursor->count, 0);
    if (argc != 2)
        return fail_argument_count(argc, RANK_RANGES_SIGNATURE, error);
    if (!slots_read(argv, argc, arguments, &has_null, error))
        return false;
    if (has_null)
        return true;
    if (!argument_number(&arguments[0], "count", &cursor->count, error) ||
        !argument_number(&arguments[1], "parts", parts, error) ||
        !argument_keep(&cursor->arguments[0], &arguments[0], error) ||
        !argument_keep(&cursor->arguments[1], &arguments[1], error))
        return false;
    if (number_is_zero(parts))
        return FAIL(error, "parts must be at least 1, not 0");
    number_quotient(&cursor->length, &cursor->count, parts, &cursor->longer);
    ranges_find_last(cursor);
    return true;
}

static int ranges_filter(sqlite3_vtab_cursor *base, int plan, const char *terms, int argc,
                         sqlite3_value **argv) {
    (void)plan;
    (void)terms;
    Error error;
    return ranges_start((RangesCursor *)base, argv, argc, &error)
               ? SQLITE_OK
               : table_error(base->pVtab, RANK_RANGES_NAME, &error);
}

static int ranges_next(sqlite3_vtab_cursor *base) {
    RangesCursor *cursor = (RangesCursor *)base;
    cursor->part++;
    number_copy(&cursor->first, &cursor->last);
    number_add(&cursor->first, NUMBER(1));
    ranges_find_last(cursor);
    return SQLITE_OK;
}

static int ranges_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    const RangesCursor *cursor = (const RangesCursor *)base;
    const Number *numbers[] = {NUMBER(cursor->part), &cursor->first, &cursor->last};
    Error error;
    if (column < RANGES_ARG1 && !result_number(context, numbers[column], &error))
        return table_error(base->pVtab, RANK_RANGES_NAME, &error);
    if (column == RANGES_ARG1 || column == RANGES_ARG1 + 1)
        result_argument(context, &cursor->arguments[column - RANGES_ARG1].value);
    return SQLITE_OK;
}

int rank_ranges_register(sqlite3 *db) {
    static const sqlite3_module module = VTAB_MODULE(ranges);
    return sqlite3_create_module(db, RANK_RANGES_NAME, &module, NULL);
}
