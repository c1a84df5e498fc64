/* Reads sqllogictest scripts in the dialect of sqllogictest-rs, as far as we use it:
 *
 *     statement ok                        query TYPES [nosort|rowsort]
 *     statement error [REGEX]             query error [REGEX]
 *     skipif LABEL                        onlyif LABEL
 *
 * One SQL statement follows the header. A query's rows follow a line "----", and an empty line
 * ends the record. Our labels are "sqlite" and, on versions older than 3.N, "sqlite-before-3.N".
 * Any other header stops the run, so that a typing mistake cannot switch a test off. */
#ifndef COMBINATORICS_TESTS_RUNNER_SCRIPT_H
#define COMBINATORICS_TESTS_RUNNER_SCRIPT_H

#include <stdbool.h>

typedef enum Expectation { EXPECT_SUCCESS, EXPECT_ROWS, EXPECT_ERROR } Expectation;

/* The strings belong to the script. */
typedef struct Record {
    int line;
    Expectation expectation;
    const char *sql;
    const char *pattern; /* for an error: a POSIX extended regular expression, or "" */
    const char *types;   /* for rows: I, R, T or ? for each column */
    char *rows;          /* with a newline between them */
    bool sorts_rows;
} Record;

typedef struct Script {
    const char *path;
    char *text;
    char *unread;
    int line; /* the last one read */
} Script;

Script script_open(const char *path);

/* Reads the next record that is not skipped. Returns false at the end. */
bool script_next(Script *script, Record *record);

void script_close(Script *script);

/* Trims each line and reduces the white space within it to single spaces. Returns `text`. */
char *squeeze_spaces(char *text);

#endif
