/* Runs a record's SQL and writes down what happened, in the form that scripts use: NULL as NULL,
 * empty text as (empty), a REAL with three decimals, one space between columns. */
#ifndef COMBINATORICS_TESTS_RUNNER_OUTCOME_H
#define COMBINATORICS_TESTS_RUNNER_OUTCOME_H

#include "runner/script.h"

#include <sqlite3.h>

typedef struct Outcome {
    char *error; /* SQLite's message, or NULL */
    char *fault; /* what fails the record whatever its rows are, such as a wrong type; or NULL */
    char *rows;  /* with a newline between them */
} Outcome;

Outcome outcome_of(sqlite3 *db, const Record *record);

void outcome_free(Outcome *outcome);

#endif
