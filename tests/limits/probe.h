/* Runs one query from a file of cases and reports what it cost. */
#ifndef COMBINATORICS_TESTS_LIMITS_PROBE_H
#define COMBINATORICS_TESTS_LIMITS_PROBE_H

#include "faults/meter.h"

#include <sqlite3.h>

typedef struct Cost {
    int status;
    int rows;
    char message[1024];
    double milliseconds; /* of CPU */
    double mebibytes;    /* at the peak, in SQLite and GMP together */
} Cost;

/* Installs the meter, and caps the process's memory at 1 GiB where the platform allows. */
void probe_start(const char *library);

/* A case is a query, and optionally " <- " and another that makes its ?1 at no charge. Each runs
 * on a new connection. A `max_length` above 0 sets SQLITE_LIMIT_LENGTH. */
Cost probe(const char *line, int max_length);

#endif
