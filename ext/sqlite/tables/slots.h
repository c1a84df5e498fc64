/* The arguments of a table-valued function. SQLite hands them over as equality constraints on the
 * first hidden columns, arg1, arg2, ... Every table declares one slot more than it can use, so
 * that a surplus argument is an error rather than a filter on whichever column comes next. */
#ifndef COMBINATORICS_SQLITE_TABLES_SLOTS_H
#define COMBINATORICS_SQLITE_TABLES_SLOTS_H

#include "core/limits.h"
#include "sqlite/argument.h"

/* Two parameters, the lists and the rules, an ordering, a target, top, effort, and one more. */
enum { MAX_SLOTS = 2 + MAX_WEIGHT_LISTS + MAX_RULES + 5 };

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
