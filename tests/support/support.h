/* What the C test programs share: a connection with the library loaded, a tally, and seeded
 * random numbers. */
#ifndef COMBINATORICS_TESTS_SUPPORT_H
#define COMBINATORICS_TESTS_SUPPORT_H

#include <sqlite3.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct Tally {
    long passed;
    long failed;
} Tally;

/* Counts one check, and prints the message if it failed. Returns `ok`. */
bool tally_check(Tally *tally, bool ok, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Prints "label: N passed, N failed" and returns the exit status. No checks at all is a failure. */
int tally_report(const Tally *tally, const char *label);

/* Prints the message and ends the program: for a test that cannot even run. */
_Noreturn void give_up(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Opens a database, such as ":memory:", and loads the library into it. */
sqlite3 *open_with_library(const char *database, const char *library);

/* Runs SQL made by sqlite3_mprintf. Returns all rows, with '|' between columns, a newline between
 * rows and NULL for NULL; or "error: " and the message. Free it with sqlite3_free. */
char *query_text(sqlite3 *db, const char *format, ...);

uint64_t random_next(uint64_t *state);

/* From 0 to bound - 1. */
int random_below(uint64_t *state, int bound);

#endif
