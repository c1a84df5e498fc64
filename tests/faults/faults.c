/* faults LIBRARY WORKLOAD
 *
 * Fails each allocation in turn, once and then lastingly, while loading the library, in every
 * example of combinatorics_help, and in each query of the workload. The outcome must be
 * SQLITE_NOMEM or the undisturbed answer. The same statement must then work, and nothing leak. */
#include "faults/lines.h"
#include "faults/meter.h"
#include "hosts/entry_point.h"
#include "support/support.h"

#include <string.h>

typedef struct Answer {
    int status;
    uint64_t digest; /* of every value and its type, or of the error message */
} Answer;

typedef struct Fault {
    long allocation; /* from 1; 0 for no fault */
    bool is_lasting;
} Fault;

typedef struct Query {
    const char *sql;
    bool is_utf16;
    bool is_mistake;
    Answer expected;
} Query;

static Tally tally;
static Meter *meter;
static const char *library;

static void arm(Fault fault) {
    meter->countdown = fault.allocation;
    meter->is_lasting = fault.is_lasting;
    meter->has_failed = false;
}

static void disarm(void) {
    meter->countdown = 0;
}

static void digest_bytes(Answer *answer, const void *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        answer->digest = answer->digest * 1000003 + ((const unsigned char *)bytes)[i];
}

/* Faults are held off meanwhile, because reading a value as text may allocate. */
static void digest_row(Answer *answer, sqlite3_stmt *row) {
    const long countdown = meter->countdown;
    disarm();
    for (int i = 0; i < sqlite3_column_count(row); i++) {
        const int type = sqlite3_column_type(row, i);
        const unsigned char *text = sqlite3_column_text(row, i);
        digest_bytes(answer, &type, sizeof type);
        digest_bytes(answer, text, (size_t)sqlite3_column_bytes(row, i));
    }
    meter->countdown = countdown;
}

/* Prepares the statement if it is not yet, runs it, and ends any fault. */
static Answer run(sqlite3 *db, const char *sql, sqlite3_stmt **statement) {
    Answer answer = {*statement ? SQLITE_OK : sqlite3_prepare_v2(db, sql, -1, statement, NULL), 0};
    while (*statement && (answer.status = sqlite3_step(*statement)) == SQLITE_ROW)
        digest_row(&answer, *statement);
    disarm();
    if (answer.status == SQLITE_ERROR)
        digest_bytes(&answer, sqlite3_errmsg(db), strlen(sqlite3_errmsg(db)));
    sqlite3_reset(*statement);
    return answer;
}

static bool is_same(Answer a, Answer b) {
    return a.status == b.status && a.digest == b.digest;
}

/* A new connection each time, so that what it caches is built under the fault. */
static void try_query(Query *query, Fault fault) {
    const int64_t held = meter->bytes;
    sqlite3 *db = open_with_library(":memory:", library);
    sqlite3_exec(db, query->is_utf16 ? "PRAGMA encoding = 'UTF-16'" : "", NULL, NULL, NULL);
    sqlite3_exec(db, "SELECT * FROM sqlite_schema", NULL, NULL, NULL);
    sqlite3_stmt *statement = NULL;
    arm(fault);
    const Answer answer = run(db, query->sql, &statement);
    if (fault.allocation == 0)
        query->expected = answer;
    const Answer after = run(db, query->sql, &statement);
    sqlite3_finalize(statement);
    const bool has_closed = sqlite3_close(db) == SQLITE_OK;

    /* When SQLite cannot copy an error's message, it still reports the error. */
    const bool is_right = answer.status == SQLITE_NOMEM || is_same(answer, query->expected) ||
                          (query->is_mistake && answer.status == SQLITE_ERROR);
    const char *complaint = !is_right                             ? "a wrong answer"
                            : !is_same(after, query->expected)    ? "a wrong answer afterwards"
                            : !has_closed || meter->bytes != held ? "a leak"
                                                                  : NULL;
    tally_check(&tally, !complaint, "%s (status %d) from %s fault %ld in: %s", complaint,
                answer.status, fault.is_lasting ? "lasting" : "single", fault.allocation,
                query->sql);
}

/* The line may start with "utf16: " or "error: ". */
static void sweep_query(char *line) {
    Query query = {.is_utf16 = strncmp(line, "utf16: ", 7) == 0,
                   .is_mistake = strncmp(line, "error: ", 7) == 0};
    query.sql = query.is_utf16 || query.is_mistake ? split_at(line, ": ") : line;
    try_query(&query, (Fault){0});
    tally_check(&tally, query.expected.status == (query.is_mistake ? SQLITE_ERROR : SQLITE_DONE),
                "status %d without a fault in: %s", query.expected.status, query.sql);
    const long failed = tally.failed;
    for (int is_lasting = 0; is_lasting <= 1; is_lasting++) {
        Fault fault = {.is_lasting = is_lasting};
        do {
            fault.allocation++;
            try_query(&query, fault);
        } while (meter->has_failed && tally.failed == failed);
    }
}

static int sweep_example(void *count, int columns, char **values, char **names) {
    (void)columns;
    (void)names;
    ++*(int *)count;
    sweep_query(values[0]);
    return 0;
}

static const sqlite3_api_routines *host_api;

static int capture_api(sqlite3 *db, char **message, const sqlite3_api_routines *api) {
    (void)db;
    (void)message;
    host_api = api;
    return SQLITE_OK;
}

/* Calls the entry point directly, as sqlite3_load_extension would hide its status. */
static void try_loading(EntryPoint *init, Fault fault) {
    const int64_t held = meter->bytes;
    sqlite3 *db = NULL;
    char *message = NULL;
    sqlite3_open(":memory:", &db);
    arm(fault);
    const int status = init(db, &message, host_api);
    disarm();
    sqlite3_free(message);
    const int retried = status == SQLITE_OK ? status : init(db, &message, host_api);
    char *answer = query_text(db, "SELECT count(*) + factorial(3) FROM subsets(3)");
    const bool works = retried == SQLITE_OK && strcmp(answer, "14") == 0;
    sqlite3_free(answer);
    sqlite3_close(db);
    tally_check(&tally, (status == SQLITE_OK || status == SQLITE_NOMEM) && works,
                "status %d from fault %ld while loading", status, fault.allocation);
    tally_check(&tally, meter->bytes == held, "a leak from fault %ld while loading",
                fault.allocation);
}

static void sweep_loading(void) {
    EntryPoint *init = find_entry_point(library);
    for (int is_lasting = 0; is_lasting <= 1; is_lasting++) {
        Fault fault = {.is_lasting = is_lasting};
        do {
            fault.allocation++;
            try_loading(init, fault);
        } while (meter->has_failed);
    }
}

int main(int argc, char **argv) {
    if (argc < 3)
        give_up("usage: faults LIBRARY WORKLOAD...");
    meter = meter_install();
    library = argv[1];
    sqlite3_auto_extension((void (*)(void))capture_api);
    sqlite3 *db = open_with_library(":memory:", library);
    sqlite3_reset_auto_extension();

    sweep_loading();
    int examples = 0;
    sqlite3_exec(db, "SELECT example FROM combinatorics_help", sweep_example, &examples, NULL);
    tally_check(&tally, examples > 0, "combinatorics_help has no examples");
    for (int i = 2; i < argc; i++)
        for_each_line(argv[i], sweep_query);
    sqlite3_close(db);
    return tally_report(&tally, "faults");
}
