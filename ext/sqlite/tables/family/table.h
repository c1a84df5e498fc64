/* The table of a family, such as
 *
 *     SELECT rank, value, added FROM ksubsets(5, 3, 'revdoor') WHERE rank >= 4;
 *
 * One module serves every family. The planner chooses the constraints to use, the cursor takes the
 * arguments, the terms select the rows, and the columns read one. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_TABLE_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_TABLE_H

#include "sqlite/api.h"

int tables_register(sqlite3 *db);

#endif
