/* A InterruptPoll on a connection.
 *
 * SQLite notices sqlite3_interrupt, and calls the progress handler, only while it runs a statement
 * of its own. sqlite3_is_interrupted needs 3.41 and ignores the handler. So we give it a statement
 * to run. */
#ifndef COMBINATORICS_SQLITE_CONNECTION_POLL_H
#define COMBINATORICS_SQLITE_CONNECTION_POLL_H

#include "core/interrupt.h"
#include "sqlite/api.h"

typedef struct ConnectionPoll {
    InterruptPoll poll;
    sqlite3 *db;
    sqlite3_stmt *statement; /* prepared when first needed */
} ConnectionPoll;

/* The sentry must not move afterwards. */
void connection_poll_open(ConnectionPoll *connection_poll, sqlite3 *db);

/* Must come before the statement that we serve ends, or the connection cannot close. */
void connection_poll_close(ConnectionPoll *connection_poll);

#endif
