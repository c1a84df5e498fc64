#include "properties/harness.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FAILURES = 100 };

sqlite3 *db;
Tally tally;

static void **blocks;
static size_t block_count;
static size_t block_room;
static long queries;
static long queries_with_rows;

void harness_open(int argc, char **argv) {
    if (argc != 2)
        give_up("usage: %s LIBRARY", argv[0]);
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0); /* saves a lock on every allocation */
    sqlite3_config(SQLITE_CONFIG_MULTITHREAD);  /* and this, on every call */
    db = open_with_library(":memory:", argv[1]);
}

int harness_close(const char *label) {
    scratch_release(0);
    sqlite3_free(blocks);
    tally_check(&tally, sqlite3_close(db) == SQLITE_OK, "the connection does not close");
    return tally_report(&tally, label);
}

long rounds_asked(long usual) {
    const char *asked = getenv("ROUNDS");
    return asked && *asked ? strtol(asked, NULL, 10) : usual;
}

void play_rounds(void (*play)(void), long usual) {
    for (long left = rounds_asked(usual); left > 0; left--) {
        const size_t mark = scratch_mark();
        play();
        scratch_release(mark);
    }
    tally_check(&tally, 2 * queries_with_rows > queries, "only %ld of %ld queries had rows",
                queries_with_rows, queries);
}

void count_query(bool has_rows) {
    queries++;
    queries_with_rows += has_rows;
}

static void *keep(void *block) {
    if (block_count == block_room) {
        block_room = 2 * block_room + 1024;
        blocks = sqlite3_realloc64(blocks, block_room * sizeof *blocks);
    }
    if (!block || !blocks)
        give_up("out of memory");
    return blocks[block_count++] = block;
}

void *scratch(int count, size_t size) {
    const size_t bytes = ((size_t)count + 1) * size;
    return memset(keep(sqlite3_malloc64(bytes)), 0, bytes);
}

size_t scratch_mark(void) {
    return block_count;
}

void scratch_release(size_t mark) {
    while (block_count > mark)
        sqlite3_free(blocks[--block_count]);
}

const char *text_of(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    return keep(text);
}

const char *finish_text(sqlite3_str *text) {
    if (sqlite3_str_errcode(text) != SQLITE_OK)
        give_up("out of memory");
    char *chars = sqlite3_str_finish(text);
    return chars ? keep(chars) : "";
}

const char *digits_of(const mpz_t number) {
    return mpz_get_str(scratch((int)mpz_sizeinbase(number, 10) + 1, 1), 10, number);
}

const char *shown_rank(const mpz_t rank) {
    return mpz_sizeinbase(rank, 2) < 64 ? digits_of(rank) : text_of("'%s'", digits_of(rank));
}

sqlite3_stmt *prepare(const char *sql) {
    sqlite3_stmt *statement = NULL;
    if (sqlite3_prepare_v2(db, sql, -1, &statement, NULL) != SQLITE_OK)
        give_up("%s in %.600s", sqlite3_errmsg(db), sql);
    return statement;
}

void execute(const char *sql) {
    if (sqlite3_exec(db, sql, NULL, NULL, NULL) != SQLITE_OK)
        give_up("%s in %.600s", sqlite3_errmsg(db), sql);
}

static void append_column(sqlite3_str *rows, sqlite3_stmt *statement, int column) {
    const int type = sqlite3_column_type(statement, column);
    const char *text = (const char *)sqlite3_column_text(statement, column);
    if (type == SQLITE_TEXT)
        sqlite3_str_appendchar(rows, 1, '\'');
    sqlite3_str_appendall(rows, type == SQLITE_BLOB ? "BLOB" : text ? text : "NULL");
    sqlite3_str_appendall(rows, type == SQLITE_TEXT ? "'|" : "|");
}

const char *rows_of(sqlite3_stmt *statement) {
    sqlite3_str *rows = sqlite3_str_new(NULL);
    const int columns = sqlite3_column_count(statement);
    while (sqlite3_step(statement) == SQLITE_ROW) {
        for (int column = 0; column < columns; column++)
            append_column(rows, statement, column);
        sqlite3_str_appendchar(rows, 1, '\n');
    }
    const char *text = finish_text(rows);
    return sqlite3_reset(statement) == SQLITE_OK ? text : text_of("error: %s", sqlite3_errmsg(db));
}

const char *rows_of_sql(const char *sql) {
    sqlite3_stmt *statement = prepare(sql);
    const char *rows = rows_of(statement);
    sqlite3_finalize(statement);
    return rows;
}

static const char *first_line(const char *rows) {
    return *rows ? text_of("%.*s", (int)strcspn(rows, "\n"), rows) : "no more rows";
}

bool expect_rows(sqlite3_stmt *statement, const char *expected) {
    const char *actual = rows_of(statement);
    if (strcmp(actual, expected) == 0)
        return tally_check(&tally, true, "equal");
    size_t line = 0;
    for (size_t i = 0; actual[i] == expected[i]; i++)
        line = actual[i] == '\n' ? i + 1 : line;
    tally_check(&tally, false, "%.900s\n  expected %.400s\n  got      %.400s",
                (const char *)keep(sqlite3_expanded_sql(statement)), first_line(expected + line),
                first_line(actual + line));
    if (tally.failed >= MAX_FAILURES)
        exit(tally_report(&tally, "stopped early"));
    return false;
}

bool expect_sql(const char *sql, const char *expected) {
    sqlite3_stmt *statement = prepare(sql);
    const bool ok = expect_rows(statement, expected);
    sqlite3_finalize(statement);
    return ok;
}

bool expect_error(const char *sql, const char *function) {
    const char *start = text_of("error: %s: ", function);
    const char *actual = rows_of_sql(sql);
    return tally_check(&tally, strncmp(actual, start, strlen(start)) == 0,
                       "%.900s\n  expected an error\n  got      %.400s", sql, actual);
}

void expect_true_under_effort(const char *call, const char *key, const char *bound,
                              const char *effort) {
    const char *sql = text_of(
        "WITH exact AS MATERIALIZED (SELECT value, %s AS key, row_number() OVER () AS place FROM "
        "%s)),"
        " found AS MATERIALIZED (SELECT value, %s AS key, %s AS bound, row_number() OVER () AS "
        "place"
        " FROM %s, top(4), effort(%s)))"
        " SELECT (SELECT count(*) FROM found) = (SELECT count(DISTINCT value) FROM found JOIN "
        "exact USING (value, key)),"
        " NOT EXISTS (SELECT 1 FROM found f JOIN exact e USING (place) WHERE bound > e.key),"
        " NOT EXISTS (SELECT 1 FROM found a, found b WHERE a.place < b.place AND a.key > b.key),"
        " EXISTS (SELECT 1 FROM found) = EXISTS (SELECT 1 FROM exact)",
        key, call, key, bound, call, effort);
    const char *rows = rows_of_sql(sql);
    tally_check(&tally, strcmp(rows, "1|1|1|1|\n") == 0 || strstr(rows, "gave up"), "%s gives %s",
                sql, rows);
}
