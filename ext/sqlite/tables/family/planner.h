/* xBestIndex. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_PLANNER_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_PLANNER_H

#include "sqlite/api.h"

int family_best_index(sqlite3_vtab *base, sqlite3_index_info *info);

#endif
