/* hosts LIBRARY SCRATCH_DATABASE
 *
 * The ways in which programs hold the library: loaded twice, with cursors side by side, named in
 * a stored schema, and in several threads. */
#include "support/support.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { THREADS = 8 };

static Tally tally;
static const char *library;

static void expect(sqlite3 *db, const char *sql, const char *expected) {
    char *actual = query_text(db, "%s", sql);
    tally_check(&tally, strcmp(actual, expected) == 0, "%s: expected '%s', got '%s'", sql, expected,
                actual);
    sqlite3_free(actual);
}

static void check_loading_twice(void) {
    static const char sql[] = "SELECT count(*), max(rank), factorial(4) FROM permutations(4)";
    sqlite3 *db = open_with_library(":memory:", library);
    sqlite3 *other = open_with_library(":memory:", library);
    expect(db, sql, "24|23|24");
    tally_check(&tally, sqlite3_load_extension(db, library, NULL, NULL) == SQLITE_OK,
                "a second load failed");
    sqlite3_enable_load_extension(db, 1);
    char *reload = sqlite3_mprintf("SELECT load_extension(%Q) FROM subsets(1)", library);
    expect(db, reload, "NULL\nNULL");
    sqlite3_free(reload);
    expect(db, sql, "24|23|24");
    sqlite3_close(db);
    expect(other, sql, "24|23|24");
    sqlite3_close(other);
}

static sqlite3_stmt *start_scan(sqlite3 *db, int n) {
    sqlite3_stmt *scan = NULL;
    if (sqlite3_prepare_v2(db, "SELECT mask FROM subsets(?1, 'gray')", -1, &scan, NULL))
        give_up("%s", sqlite3_errmsg(db));
    sqlite3_bind_int(scan, 1, n);
    return scan;
}

/* One scan goes at twice the pace of the other, and a third starts and ends between steps. */
static void check_cursors(void) {
    sqlite3 *db = open_with_library(":memory:", library);
    sqlite3_stmt *scans[] = {start_scan(db, 4), start_scan(db, 5)};
    int ranks[] = {0, 0};
    for (int turn = 0; turn < 16 + 32; turn++) {
        const int which = turn % 3 > 0;
        const int rank = ranks[which]++;
        tally_check(&tally,
                    sqlite3_step(scans[which]) == SQLITE_ROW &&
                        sqlite3_column_int(scans[which], 0) == (rank ^ rank >> 1),
                    "scan %d went wrong at rank %d", which, rank);
        expect(db, "SELECT value FROM subsets('[\"a\"]') WHERE rank = 1", "[\"a\"]");
    }
    for (int i = 0; i < 2; i++) {
        tally_check(&tally, sqlite3_step(scans[i]) == SQLITE_DONE, "scan %d has more rows", i);
        sqlite3_finalize(scans[i]);
    }
    expect(db, "SELECT count(*) FROM subsets(4) a, subsets(4) b WHERE a.mask & b.mask = 0", "81");
    sqlite3_close(db);
}

static sqlite3 *open_distrusting(const char *path) {
    sqlite3 *db = open_with_library(path, library);
    expect(db, "PRAGMA trusted_schema = OFF; PRAGMA synchronous = OFF", "");
    return db;
}

static void check_stored_schema(const char *path) {
    (void)remove(path);
    sqlite3 *db = open_distrusting(path);
    expect(db,
           "CREATE TABLE orders(value TEXT CHECK (perm_parity(value) IN (0, 1)),"
           "  lex AS (perm_lex_rank(value)) STORED, following AS (perm_lex_next(value)));"
           "CREATE UNIQUE INDEX by_tj ON orders(perm_tj_rank(value));"
           "CREATE INDEX by_lex ON orders(lex COLLATE bigint);"
           "CREATE VIEW pairs AS SELECT value FROM ksubsets(4, 2);"
           "CREATE VIEW shares AS SELECT * FROM rank_ranges(10, 3);"
           "CREATE VIEW names AS SELECT name FROM combinatorics_help;"
           "INSERT INTO orders SELECT value FROM permutations(4);"
           "INSERT INTO orders SELECT value FROM permutations(30, 'shuffle') LIMIT 50",
           "");
    sqlite3_close(db);

    db = open_distrusting(path);
    expect(db, "PRAGMA integrity_check", "ok");
    expect(db, "SELECT lex, following FROM orders INDEXED BY by_tj WHERE perm_tj_rank(value) = 1",
           "1|[1,3,2,4]");
    expect(db, "SELECT count(*) FROM pairs, shares", "18");
    expect(db, "SELECT name FROM names WHERE name = 'subsets'", "subsets");
    expect(db, "DELETE FROM orders WHERE rowid % 2; PRAGMA integrity_check", "ok");
    expect(db,
           "SELECT name FROM pragma_function_list JOIN combinatorics_help USING (name)"
           " WHERE flags & 0x200800 <> 0x200800", /* innocuous and deterministic */
           "");
    sqlite3_close(db);
    (void)remove(path);
}

static int append_line(void *text, int columns, char **values, char **names) {
    (void)columns;
    (void)names;
    sqlite3_str_appendf(text, "%s\n", values[0]);
    return 0;
}

/* Every documented example, then big numbers, counting tables and a search. */
static void *transcribe(void *unused) {
    (void)unused;
    sqlite3 *db = open_with_library(":memory:", library);
    sqlite3_str *examples = sqlite3_str_new(NULL);
    sqlite3_exec(db, "SELECT example || ';' FROM combinatorics_help", append_line, examples, NULL);
    char *transcript =
        query_text(db,
                   "%z SELECT * FROM set_partitions(60, 'shuffle', 1) LIMIT 20;"
                   "SELECT * FROM ksubsets(100000, 50, 'shuffle', 2) LIMIT 20;"
                   "SELECT derangement_lex_rank(40, value) FROM derangements(40) LIMIT 20;"
                   "SELECT count(*) FROM subsets(18) WHERE total = 85",
                   sqlite3_str_finish(examples));
    sqlite3_close(db);
    return transcript;
}

/* Runs first, so that the threads also race to load the library. */
static void check_threads(void) {
    pthread_t threads[THREADS];
    void *transcripts[THREADS];
    for (int i = 0; i < THREADS; i++)
        if (pthread_create(&threads[i], NULL, transcribe, NULL) != 0)
            give_up("cannot start a thread");
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], &transcripts[i]);

    char *alone = transcribe(NULL);
    tally_check(&tally, strncmp(alone, "error", 5) != 0, "%s", alone);
    for (int i = 0; i < THREADS; i++) {
        tally_check(&tally, strcmp(transcripts[i], alone) == 0, "thread %d differs", i);
        sqlite3_free(transcripts[i]);
    }
    sqlite3_free(alone);
}

int main(int argc, char **argv) {
    if (argc != 3)
        give_up("usage: hosts LIBRARY SCRATCH_DATABASE");
    library = argv[1];
    /* The lock around SQLite's statistics would order the threads and hide races. */
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    sqlite3_initialize();
    check_threads();
    check_loading_twice();
    check_cursors();
    check_stored_schema(argv[2]);
    return tally_report(&tally, "hosts");
}
