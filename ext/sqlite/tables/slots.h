/* The arguments of a table-valued function. SQLite hands them over as equality constraints on the
 * first hidden columns, arg1, arg2, ... Every table declares one slot more than it can use, so
 * that a surplus argument is an error rather than a filter on whichever column comes next. */
#ifndef COMBINATORICS_SQLITE_TABLES_SLOTS_H
#define COMBINATORICS_SQLITE_TABLES_SLOTS_H

#include "sqlite/argument.h"

enum {
    MAX_SLOTS = 29
}; /* two parameters, 16 lists, 8 quotas, an ordering, a target, and one more */

typedef struct Slots {
    int first_column;
    int declared;
    int required;
} Slots;

/* Claims the first places of xFilter's argv for the arguments, and says how many there are.
 * `constraints`, which may be NULL, receives where each is in aConstraint. Returns what
 * xBestIndex should. With too few arguments the plan is complete, at a prohibitive cost. */
int slots_plan(sqlite3_index_info *info, Slots slots, int *count, int *constraints);

/* Reads them in xFilter. `has_null` means that there are no rows. */
bool slots_read(sqlite3_value **argv, int count, Argument *arguments, bool *has_null, Error *error);

#endif
