/* What every property program has: one connection, one tally, scratch memory, and queries whose
 * rows come back as text that shows their types. */
#ifndef COMBINATORICS_TESTS_PROPERTIES_HARNESS_H
#define COMBINATORICS_TESTS_PROPERTIES_HARNESS_H

#include "support/support.h"

#include <gmp.h>
#include <stddef.h>

#define LENGTH_OF(array) ((int)(sizeof(array) / sizeof *(array)))
#define PICK(state, array) (array)[random_below(state, LENGTH_OF(array))]

extern sqlite3 *db;
extern Tally tally;

/* Loads the library that the command line names. */
void harness_open(int argc, char **argv);

/* Returns the exit status. */
int harness_close(const char *label);

/* The environment's ROUNDS, if it is set. */
long rounds_asked(long usual);

/* Plays so many rounds of random queries, each of which calls count_query. Most must have rows, or
 * they would show little. A round's scratch memory ends with it. */
void play_rounds(void (*play)(void), long usual);
void count_query(bool has_rows);

/* Scratch memory is zeroed, and lives until a mark taken before it is released. */
void *scratch(int count, size_t size);
size_t scratch_mark(void);
void scratch_release(size_t mark);

/* These three return scratch memory. The format is that of sqlite3_mprintf. */
const char *text_of(const char *format, ...);
const char *finish_text(sqlite3_str *text);
const char *digits_of(const mpz_t number);

/* A rank as a query shows it: bare up to 2^63 - 1, quoted above. */
const char *shown_rank(const mpz_t rank);

/* Both end the program if the SQL is refused. */
sqlite3_stmt *prepare(const char *sql);
void execute(const char *sql);

/* Runs a statement and resets it. Every column ends with '|' and every row with a newline, and
 * TEXT is put between single quotes. A failure gives "error: " and the message. */
const char *rows_of(sqlite3_stmt *statement);
const char *rows_of_sql(const char *sql);

/* Each is one check. A failure shows the SQL and the first row that differs. */
bool expect_rows(sqlite3_stmt *statement, const char *expected);
bool expect_sql(const char *sql, const char *expected);
bool expect_error(const char *sql, const char *function);

/* One check of a best-first call, given up to its last argument, under a small effort. Its rows
 * must be rows of the call with no effort, sorted by `key` and each once, and `bound` must not pass
 * the key that belongs in that place. */
void expect_true_under_effort(const char *call, const char *key, const char *bound,
                              const char *effort);

#endif
