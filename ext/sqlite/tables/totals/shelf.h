/* From a table's arguments to its distribution. The latest few are kept, so that a join builds each
 * once, in whatever order its rows bring the arguments. */
#ifndef COMBINATORICS_SQLITE_TABLES_TOTALS_SHELF_H
#define COMBINATORICS_SQLITE_TABLES_TOTALS_SHELF_H

#include "count/polynomials/distribution.h"
#include "sqlite/argument.h"

enum { MOST_TOTALS_ARGUMENTS = 2, SHELF_PLACES = 128 };

typedef struct Shelved {
    KeptArgument arguments[MOST_TOTALS_ARGUMENTS];
    Distribution distribution;
} Shelved;

/* For one family. */
typedef struct Shelf {
    int count;
    Shelved *at[SHELF_PLACES]; /* the latest first */
} Shelf;

/* Puts the entry for the family's required arguments first, opening it if it is new. */
bool shelf_fetch(Shelf *shelf, const Family *family, const Argument *arguments, InterruptPoll *poll,
                 Error *error);

void shelf_free(Shelf *shelf);

#endif
