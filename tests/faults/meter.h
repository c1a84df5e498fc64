/* Stands between SQLite and its allocator, to count memory and to make allocations fail. GMP's
 * memory is counted too, but never fails: GMP would abort. For one thread only. */
#ifndef COMBINATORICS_TESTS_FAULTS_METER_H
#define COMBINATORICS_TESTS_FAULTS_METER_H

#include <stdbool.h>
#include <stdint.h>

typedef struct Meter {
    int64_t bytes;   /* held now */
    int64_t peak;    /* the most held or asked for; may be reset */
    long countdown;  /* the allocation that brings this to zero fails; 0 for none */
    bool is_lasting; /* whether all allocations after it fail too */
    bool has_failed;
} Meter;

/* Call before any other use of SQLite or GMP. */
Meter *meter_install(void);

#endif
