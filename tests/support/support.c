#include "support/support.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bool tally_check(Tally *tally, bool ok, const char *format, ...) {
    if (ok) {
        tally->passed++;
        return true;
    }
    tally->failed++;
    va_list arguments;
    va_start(arguments, format);
    printf("FAIL ");
    vprintf(format, arguments);
    printf("\n");
    va_end(arguments);
    return false;
}

int tally_report(const Tally *tally, const char *label) {
    printf("%s: %ld passed, %ld failed\n", label, tally->passed, tally->failed);
    return tally->failed == 0 && tally->passed > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

void give_up(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
    va_end(arguments);
    exit(2);
}

sqlite3 *open_with_library(const char *database, const char *library) {
    sqlite3 *db = NULL;
    char *message = NULL;
    if (sqlite3_open(database, &db) != SQLITE_OK)
        give_up("cannot open %s: %s", database, sqlite3_errmsg(db));
    sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, 1, NULL);
    if (sqlite3_load_extension(db, library, NULL, &message) != SQLITE_OK)
        give_up("cannot load %s: %s", library, message);
    return db;
}

static int append_row(void *text, int columns, char **values, char **names) {
    (void)names;
    for (int i = 0; i < columns; i++)
        sqlite3_str_appendf(text, "%s%c", values[i] ? values[i] : "NULL",
                            i + 1 < columns ? '|' : '\n');
    return 0;
}

char *query_text(sqlite3 *db, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);

    sqlite3_str *rows = sqlite3_str_new(NULL);
    char *text = NULL;
    if (sqlite3_exec(db, sql, append_row, rows, NULL) != SQLITE_OK)
        text = sqlite3_mprintf("error: %s", sqlite3_errmsg(db));
    else if (sqlite3_str_length(rows) == 0)
        text = sqlite3_mprintf("");
    else
        text = sqlite3_mprintf("%.*s", sqlite3_str_length(rows) - 1, sqlite3_str_value(rows));
    if (!sql || !text || sqlite3_str_errcode(rows) != SQLITE_OK)
        give_up("out of memory");
    sqlite3_free(sqlite3_str_finish(rows));
    sqlite3_free(sql);
    return text;
}

/* Knuth's MMIX generator, with the weak low bits folded over by the high ones. */
uint64_t random_next(uint64_t *state) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return *state ^ *state >> 32;
}

int random_below(uint64_t *state, int bound) {
    return (int)((random_next(state) >> 16) % (uint64_t)bound);
}
