#include "runner/outcome.h"

#include "support/support.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Many records query a family too vast to scan. If one fails to seek, these end it. */
enum { PATIENCE_SECONDS = 30, MAX_ROWS = 2000 };

/* Sorts below any character of a value, so that rows sort column by column. */
#define COLUMN_BREAK '\1'

typedef struct Rows {
    char *at[MAX_ROWS];
    size_t count;
} Rows;

static char *or_give_up(char *text) {
    if (!text)
        give_up("out of memory");
    return text;
}

static char *finish_text(sqlite3_str *text) {
    const char *value = sqlite3_str_value(text);
    char *copy = sqlite3_str_errcode(text) ? NULL : sqlite3_mprintf("%s", value ? value : "");
    sqlite3_free(sqlite3_str_finish(text));
    return or_give_up(copy);
}

static int is_past(void *deadline) {
    return time(NULL) > *(time_t *)deadline;
}

static char *find_wrong_type(sqlite3_stmt *statement, const char *types) {
    static const char letters[] = {
        [SQLITE_INTEGER] = 'I', [SQLITE_FLOAT] = 'R', [SQLITE_TEXT] = 'T', [SQLITE_BLOB] = 'B'};
    for (int i = 0; types[i]; i++) {
        const int type = sqlite3_column_type(statement, i);
        if (type != SQLITE_NULL && types[i] != '?' && types[i] != letters[type])
            return or_give_up(
                sqlite3_mprintf("column %d has type %c, not %c", i + 1, letters[type], types[i]));
    }
    return NULL;
}

static void append_value(sqlite3_str *row, sqlite3_stmt *statement, int column) {
    const int type = sqlite3_column_type(statement, column);
    if (type == SQLITE_NULL)
        sqlite3_str_appendall(row, "NULL");
    else if (type == SQLITE_FLOAT)
        sqlite3_str_appendf(row, "%.3f", sqlite3_column_double(statement, column));
    else if (sqlite3_column_bytes(statement, column) == 0)
        sqlite3_str_appendall(row, "(empty)");
    else
        sqlite3_str_appendf(row, "%s", sqlite3_column_text(statement, column));
}

static char *render_row(sqlite3_stmt *statement) {
    sqlite3_str *row = sqlite3_str_new(NULL);
    for (int i = 0; i < sqlite3_column_count(statement); i++) {
        if (i > 0)
            sqlite3_str_appendchar(row, 1, COLUMN_BREAK);
        append_value(row, statement, i);
    }
    return finish_text(row);
}

static int compare_rows(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Frees the rows. */
static char *join_rows(Rows *rows) {
    sqlite3_str *text = sqlite3_str_new(NULL);
    for (size_t i = 0; i < rows->count; i++) {
        if (i > 0)
            sqlite3_str_appendchar(text, 1, '\n');
        for (const char *at = rows->at[i]; *at; at++)
            sqlite3_str_appendchar(text, 1, (char)(*at == COLUMN_BREAK || *at == '\n' ? ' ' : *at));
        sqlite3_free(rows->at[i]);
    }
    return squeeze_spaces(finish_text(text));
}

/* Steps to the end. Keeps the rows only if `types` is given. Returns a fault, or NULL. */
static char *collect_rows(sqlite3_stmt *statement, const char *types, Rows *rows) {
    const int columns = sqlite3_column_count(statement);
    if (types && (size_t)columns != strlen(types))
        return or_give_up(sqlite3_mprintf("%d columns do not fit the types %s", columns, types));
    char *fault = NULL;
    int status = SQLITE_OK;
    while (rows->count < MAX_ROWS && (status = sqlite3_step(statement)) == SQLITE_ROW) {
        if (!types)
            continue;
        fault = fault ? fault : find_wrong_type(statement, types);
        rows->at[rows->count++] = render_row(statement);
    }
    if (!fault && status == SQLITE_ROW)
        return or_give_up(sqlite3_mprintf("stopped after %d rows", MAX_ROWS));
    if (!fault && status == SQLITE_INTERRUPT)
        return or_give_up(sqlite3_mprintf("stopped after %d seconds", PATIENCE_SECONDS));
    return fault;
}

Outcome outcome_of(sqlite3 *db, const Record *record) {
    Outcome outcome = {0};
    Rows rows = {0};
    sqlite3_stmt *statement = NULL;
    const char *rest = NULL;
    time_t deadline = time(NULL) + PATIENCE_SECONDS;
    sqlite3_progress_handler(db, 1000, is_past, &deadline);

    int status = sqlite3_prepare_v2(db, record->sql, -1, &statement, &rest);
    if (status == SQLITE_OK) {
        outcome.fault = statement && !rest[strspn(rest, " \t\n")]
                            ? collect_rows(statement, record->types, &rows)
                            : or_give_up(sqlite3_mprintf("a record takes one statement"));
        status = sqlite3_finalize(statement);
    }
    if (status != SQLITE_OK)
        outcome.error = or_give_up(sqlite3_mprintf("%s", sqlite3_errmsg(db)));
    sqlite3_progress_handler(db, 0, NULL, NULL);

    if (record->sorts_rows)
        qsort(rows.at, rows.count, sizeof *rows.at, compare_rows);
    outcome.rows = join_rows(&rows);
    return outcome;
}

void outcome_free(Outcome *outcome) {
    sqlite3_free(outcome->error);
    sqlite3_free(outcome->fault);
    sqlite3_free(outcome->rows);
}
