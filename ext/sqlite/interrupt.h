/* A Watch on a connection.
 *
 * SQLite notices sqlite3_interrupt, and calls the progress handler, only while it runs a statement
 * of its own. sqlite3_is_interrupted needs 3.41 and ignores the handler. So we give it a statement
 * to run. */
#ifndef COMBINATORICS_SQLITE_INTERRUPT_H
#define COMBINATORICS_SQLITE_INTERRUPT_H

#include "core/watch.h"
#include "sqlite/api.h"

typedef struct Sentry {
    Watch watch;
    sqlite3 *db;
    sqlite3_stmt *statement; /* prepared when first needed */
} Sentry;

/* The sentry must not move afterwards. */
void sentry_open(Sentry *sentry, sqlite3 *db);

/* Must come before the statement that we serve ends, or the connection cannot close. */
void sentry_close(Sentry *sentry);

#endif
