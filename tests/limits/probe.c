#include "limits/probe.h"

#include "faults/lines.h"
#include "support/support.h"

#include <stdio.h>
#include <sys/resource.h>
#include <time.h>

static Meter *meter;
static const char *library_path;

void probe_start(const char *library) {
    meter = meter_install();
    library_path = library;
#ifndef UNCAPPED /* for sanitizers, which reserve terabytes of addresses */
    const struct rlimit cap = {1 << 30, 1 << 30};
    if (setrlimit(RLIMIT_AS, &cap) != 0)
        puts("limits: this platform does not cap memory");
#endif
}

static sqlite3_value *make_argument(const char *sql) {
    sqlite3 *db = open_with_library(":memory:", library_path);
    sqlite3_stmt *row = NULL;
    if (sqlite3_prepare_v2(db, sql, -1, &row, NULL) != SQLITE_OK || sqlite3_step(row) != SQLITE_ROW)
        give_up("%s: %s", sql, sqlite3_errmsg(db));
    sqlite3_value *value = sqlite3_value_dup(sqlite3_column_value(row, 0));
    sqlite3_finalize(row);
    sqlite3_close(db);
    return value;
}

Cost probe(const char *line, int max_length) {
    char *sql = sqlite3_mprintf("%s", line);
    const char *argument_sql = split_at(sql, " <- ");
    sqlite3_value *argument = argument_sql ? make_argument(argument_sql) : NULL;
    sqlite3 *db = open_with_library(":memory:", library_path);
    sqlite3_stmt *statement = NULL;
    if (sqlite3_prepare_v2(db, sql, -1, &statement, NULL) != SQLITE_OK)
        give_up("%s: %s", sql, sqlite3_errmsg(db));
    if (argument)
        sqlite3_bind_value(statement, 1, argument);
    if (max_length > 0)
        sqlite3_limit(db, SQLITE_LIMIT_LENGTH, max_length);

    Cost cost = {0};
    const int64_t held = meter->peak = meter->bytes;
    const clock_t start = clock();
    while ((cost.status = sqlite3_step(statement)) == SQLITE_ROW)
        cost.rows++;
    cost.milliseconds = (double)(clock() - start) * 1000 / CLOCKS_PER_SEC;
    cost.mebibytes = (double)(meter->peak - held) / (1 << 20);
    sqlite3_snprintf(sizeof cost.message, cost.message, "%s", sqlite3_errmsg(db));

    sqlite3_finalize(statement);
    sqlite3_close(db);
    sqlite3_value_free(argument);
    sqlite3_free(sql);
    return cost;
}
