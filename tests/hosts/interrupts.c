/* interrupts LIBRARY SCRATCH_DATABASE
 *
 * A search looks for an interrupt by running a statement inside the user's. That must stop it, and
 * must not disturb the host. The benchmark shows how soon; here an alarm ends a search that would
 * never stop. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier,cert-dcl*) */

#include "support/support.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 300 };

/* In `brief`, the ranks of the even items and of the odd ones: 0101... and 1010... in binary. */
enum { EVENS = 357913941, ODDS = 715827882 };
static const char brief_sql[] = "SELECT rank FROM brief";
static const char brief_rows[] = "357913941\n715827882";

static Tally tally;
static const char *library;
static sqlite3 *db;

#define CHECK(condition) tally_check(&tally, condition, "line %d: %s", __LINE__, #condition)

static void expect(const char *sql, const char *expected) {
    char *actual = query_text(db, "%s", sql);
    tally_check(&tally, strcmp(actual, expected) == 0, "%s: expected '%s', got '%s'", sql, expected,
                actual);
    sqlite3_free(actual);
}

/* Sums of random 15-digit weights are too sparse to prune, or to coincide. */
static void create_search(const char *name, int items) {
    uint64_t seed = 1;
    long long totals[2] = {0, 0};
    sqlite3_str *weights = sqlite3_str_new(NULL);
    for (int i = 0; i < items; i++) {
        const long long weight = (long long)(random_next(&seed) % UINT64_C(1000000000000000));
        sqlite3_str_appendf(weights, "%c%lld", i ? ',' : '[', weight);
        totals[i % 2] += weight;
    }
    char *sql = sqlite3_mprintf(
        "CREATE TEMP VIEW %s AS SELECT rank FROM subsets('%z]') WHERE total IN (%lld, %lld)", name,
        sqlite3_str_finish(weights), totals[0], totals[1]);
    CHECK(sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK);
    sqlite3_free(sql);
}

static void open_host(const char *path) {
    db = open_with_library(path, library);
    create_search("brief", 30);
    create_search("hopeless", 80);
}

/* The connection still works, and holds nothing of ours. */
static void close_host(void) {
    expect(brief_sql, brief_rows);
    CHECK(sqlite3_next_stmt(db, NULL) == NULL);
    CHECK(sqlite3_close(db) == SQLITE_OK);
}

static int count_down(void *calls) {
    return --*(int *)calls == 0;
}

static void expect_stop_by_handler(const char *sql, int period) {
    int calls = 3 + 6000 / period; /* more than the statement takes to reach the search */
    sqlite3_progress_handler(db, period, count_down, &calls);
    CHECK(sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_INTERRUPT);
    CHECK(calls <= 0 && strcmp(sqlite3_errmsg(db), "interrupted") == 0);
    sqlite3_progress_handler(db, 0, NULL, NULL);
}

/* What the shell does on Ctrl-C. */
static void interrupt_host(int signal_number) {
    (void)signal_number;
    sqlite3_interrupt(db); /* NOLINT(bugprone-signal-handler,cert-sig30-c): it only sets a flag */
}

/* The timer counts CPU time, and repeats in case the search had not begun. */
static void expect_stop_by_signal(void) {
    const struct timeval soon = {0, 20000};
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = interrupt_host}, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){soon, soon}, NULL);
    const int code = sqlite3_exec(db, "SELECT * FROM hopeless", NULL, NULL, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{0, 0}, {0, 0}}, NULL);
    CHECK(code == SQLITE_INTERRUPT);
}

static void check_stopping(void) {
    open_host(":memory:");
    expect_stop_by_signal();
    expect_stop_by_handler("SELECT * FROM hopeless", 1);
    expect_stop_by_handler("SELECT * FROM hopeless", 1000);
    expect_stop_by_handler("SELECT * FROM hopeless", 10000);
    expect_stop_by_handler("SELECT (SELECT max(rank) FROM hopeless) FROM brief", 1000);
    close_host();
}

/* In thousands of instructions. The statement itself must run far fewer than a thousand. */
static int count_looks(const char *sql) {
    int calls = 0;
    sqlite3_progress_handler(db, 1000, count_down, &calls);
    tally_check(&tally, sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK, "%s: %s", sql,
                sqlite3_errmsg(db));
    return -calls;
}

/* Each query does all that its `lesser` does, and one more long loop, so it must look more often.
 * Wherever the host stops it, that must be the outcome. */
static void check_long_arguments(void) {
    static const struct {
        const char *sql;
        const char *lesser;
    } queries[] = {
        {"ksubsets(list, 1)", "ksubsets(20000, 1)"},
        {"tuples(axes)", "ksubsets(20000, 1)"},
        {"ksubsets(list, 1) WHERE value = '[7]'", "ksubsets(list, 1)"},
        {"distinct_ksubsets(list, 1)", "ksubsets(list, 1)"},
        {"ksubsets(20000, 1, list)", "ksubsets(list, 1)"},
        {"ksubset_totals(list, 0)", "ksubsets(list, 1)"},
        {"ksubsets(20000, 1) WHERE at_most(1, list) NOTNULL", "ksubsets(20000, 1)"},
        {"ksubsets(20000, 1, quota)", "distinct_ksubsets(list, 1)"},
    };
    open_host(":memory:");
    expect("CREATE TABLE long AS SELECT list, '[' || list || ']' AS axes, at_most(1, list) AS quota"
           " FROM (SELECT json_group_array(e1) AS list FROM ksubsets(20000, 1, 'shuffle'))",
           "");
    for (size_t i = 0; i < sizeof queries / sizeof *queries; i++) {
        char *sql = sqlite3_mprintf("SELECT 1 FROM long, %s LIMIT 1", queries[i].sql);
        char *lesser = sqlite3_mprintf("SELECT 1 FROM long, %s LIMIT 1", queries[i].lesser);
        const int looks = count_looks(sql);
        tally_check(&tally, looks > count_looks(lesser) + 1, "%s: only %d looks", sql, looks);
        for (int look = 1; look <= looks; look += 1 + looks / 10) {
            int calls = look;
            sqlite3_progress_handler(db, 1000, count_down, &calls);
            tally_check(&tally,
                        sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_INTERRUPT &&
                            strcmp(sqlite3_errmsg(db), "interrupted") == 0,
                        "%s: at look %d: %s", sql, look, sqlite3_errmsg(db));
        }
        sqlite3_free(sql);
        sqlite3_free(lesser);
    }
    sqlite3_progress_handler(db, 0, NULL, NULL);
    close_host();
}

typedef struct Policy {
    int action;
    int verdict;
    int applied;
} Policy;

static int authorise(void *state, int action, const char *first, const char *second,
                     const char *schema, const char *view) {
    (void)first;
    (void)second;
    (void)schema;
    (void)view;
    Policy *policy = state;
    policy->applied += action == policy->action;
    return action == policy->action ? policy->verdict : SQLITE_OK;
}

static void check_authoriser(int verdict) {
    Policy policy = {SQLITE_RECURSIVE, verdict, 0};
    open_host(":memory:");
    sqlite3_set_authorizer(db, authorise, &policy);
    expect_stop_by_signal();
    expect_stop_by_handler("SELECT * FROM hopeless", 1000);
    CHECK(policy.applied == 2); /* once for each search, not for each look */
    close_host();
}

static sqlite3_stmt *prepare(const char *sql) {
    sqlite3_stmt *statement = NULL;
    if (sqlite3_prepare_v2(db, sql, -1, &statement, NULL) != SQLITE_OK)
        give_up("%s: %s", sql, sqlite3_errmsg(db));
    return statement;
}

static bool steps_to(sqlite3_stmt *search, int rank) {
    return sqlite3_step(search) == SQLITE_ROW && sqlite3_column_int(search, 0) == rank;
}

/* Left at its first row, with our statement open inside it. */
static sqlite3_stmt *start_search(void) {
    sqlite3_stmt *search = prepare(brief_sql);
    CHECK(steps_to(search, EVENS));
    CHECK(sqlite3_next_stmt(db, NULL) != search);
    return search;
}

static void finish_search(sqlite3_stmt *search) {
    CHECK(steps_to(search, ODDS) && sqlite3_step(search) == SQLITE_DONE);
    CHECK(sqlite3_finalize(search) == SQLITE_OK);
}

static int count_event(unsigned event, void *count, void *statement, void *detail) {
    (void)event;
    (void)statement;
    (void)detail;
    ++*(int *)count;
    return 0;
}

static void check_tracing(void) {
    int events = 0;
    open_host(":memory:");
    sqlite3_trace_v2(db, SQLITE_TRACE_STMT | SQLITE_TRACE_PROFILE, count_event, &events);
    expect_stop_by_handler("SELECT * FROM hopeless", 1000);
    CHECK(events == 4); /* the start and the end of the user's statement, and of ours */
    close_host();
}

static void check_finalising(void) {
    open_host(":memory:");
    start_search();
    for (sqlite3_stmt *each; (each = sqlite3_next_stmt(db, NULL));)
        sqlite3_finalize(each);

    /* Only ours, and the search goes on. The host's next statement may get its address. */
    sqlite3_stmt *search = start_search();
    sqlite3_finalize(sqlite3_next_stmt(db, NULL));
    sqlite3_stmt *own = prepare("SELECT 7");
    finish_search(search);
    CHECK(sqlite3_next_stmt(db, NULL) == own && steps_to(own, 7));
    sqlite3_finalize(own);

    search = start_search();
    sqlite3_reset(sqlite3_next_stmt(db, NULL));
    finish_search(search);

    search = start_search();
    sqlite3_reset(search);
    CHECK(sqlite3_next_stmt(db, NULL) == search && !sqlite3_next_stmt(db, search));
    sqlite3_finalize(search);
    close_host();
}

static void note_closing(void *is_closed) {
    *(bool *)is_closed = true;
}

/* sqlite3_close_v2 waits for the last statement, and then destroys its modules' data. */
static void check_closing(void) {
    bool is_closed = false;
    open_host(":memory:");
    static const sqlite3_module witness;
    sqlite3_create_module_v2(db, "witness", &witness, &is_closed, note_closing);
    sqlite3_stmt *search = start_search();
    CHECK(sqlite3_close(db) == SQLITE_BUSY);
    CHECK(sqlite3_close_v2(db) == SQLITE_OK && !is_closed);
    sqlite3_finalize(search);
    CHECK(is_closed);
}

static void check_writing(const char *path) {
    (void)remove(path);
    open_host(path);
    sqlite3 *other = open_with_library(path, library);
    expect("PRAGMA synchronous = OFF; CREATE TABLE found(r); INSERT INTO found SELECT * FROM brief;"
           "SELECT changes(), last_insert_rowid()",
           "2|2");
    CHECK(sqlite3_exec(other, "DELETE FROM found WHERE rowid = 1", NULL, NULL, NULL) == SQLITE_OK);
    expect("SELECT r FROM found", "715827882"); /* so it was committed, and no lock was left */

    /* As with any statement, stopping a read keeps the transaction, and stopping a write ends it.
     */
    expect("BEGIN; INSERT INTO found VALUES (1)", "");
    expect_stop_by_handler("SELECT * FROM hopeless", 1000);
    CHECK(!sqlite3_get_autocommit(db));
    expect_stop_by_handler("INSERT INTO found SELECT * FROM hopeless", 1000);
    CHECK(sqlite3_get_autocommit(db));
    expect("SELECT r FROM found", "715827882");

    sqlite3_stmt *search = start_search();
    expect("BEGIN; INSERT INTO found VALUES (2); SAVEPOINT s; DELETE FROM found; ROLLBACK TO s;"
           "COMMIT; BEGIN; DELETE FROM found; ROLLBACK; CREATE TABLE later(x); SELECT r FROM found",
           "715827882\n2");
    finish_search(search);
    expect("DROP TABLE later; VACUUM", "");
    sqlite3_close(other);
    close_host();
    (void)remove(path);
}

int main(int argc, char **argv) {
    if (argc != 3)
        give_up("usage: interrupts LIBRARY SCRATCH_DATABASE");
    library = argv[1];
    alarm(PATIENCE_SECONDS);
    check_stopping();
    check_long_arguments();
    check_authoriser(SQLITE_DENY);
    check_authoriser(SQLITE_IGNORE);
    check_tracing();
    check_finalising();
    check_closing();
    check_writing(argv[2]);
    return tally_report(&tally, "interrupts");
}
