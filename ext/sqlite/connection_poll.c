#include "sqlite/connection_poll.h"

#include <stddef.h>

enum {
    QUIET_WORK = 10 * WORK_BETWEEN_POLLS,         /* a brief computation prepares nothing */
    WORK_PER_POLLED_ROW = WORK_BETWEEN_POLLS / 4, /* about ten of its instructions */
    MOST_STEPS = 256
};

static void forget_statement(void *connection_poll) {
    ((ConnectionPoll *)connection_poll)->statement = NULL;
}

/* The first never ends, so a trace shows it once and not at every look. The second is for an
 * authoriser that forbids recursion. If both are forbidden, trying still notices an interrupt. */
static int prepare_statement(ConnectionPoll *connection_poll) {
    static const char *const choices[] = {
        "WITH RECURSIVE combinatorics_watch(x) AS (SELECT ? UNION ALL"
        " SELECT x FROM combinatorics_watch) SELECT x FROM combinatorics_watch",
        "SELECT ?"};
    for (size_t i = 0; !connection_poll->statement && i < LENGTH_OF(choices); i++) {
        const int code = sqlite3_prepare_v2(connection_poll->db, choices[i], -1,
                                            &connection_poll->statement, NULL);
        if (code == SQLITE_INTERRUPT || code == SQLITE_NOMEM)
            return code;
        /* Some hosts finalise every statement that sqlite3_next_stmt lists. This tells us. */
        if (connection_poll->statement)
            sqlite3_bind_pointer(connection_poll->statement, 1, connection_poll,
                                 "combinatorics_sentry", forget_statement);
    }
    return SQLITE_OK;
}

/* A progress handler's period counts steps, so they keep pace with the work. */
static bool ask_connection(InterruptPoll *poll, Error *error) {
    ConnectionPoll *connection_poll = (ConnectionPoll *)poll;
    int64_t steps = LESSER(poll->work / WORK_PER_POLLED_ROW, MOST_STEPS);
    poll->work = 0;
    int code = prepare_statement(connection_poll);
    while (connection_poll->statement && steps-- > 0 && code != SQLITE_INTERRUPT &&
           code != SQLITE_NOMEM)
        code = sqlite3_step(connection_poll->statement) & 0xFF;
    if (code == SQLITE_NOMEM)
        return OUT_OF_MEMORY(error);
    return code != SQLITE_INTERRUPT || FAIL_AS(ERROR_INTERRUPTED, error, "interrupted");
}

void connection_poll_open(ConnectionPoll *connection_poll, sqlite3 *db) {
    *connection_poll = (ConnectionPoll){{ask_connection, -QUIET_WORK}, db, NULL};
}

void connection_poll_close(ConnectionPoll *connection_poll) {
    sqlite3_finalize(connection_poll->statement);
}
