/* The columns of a family's table. Each is computed only when read. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_COLUMNS_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_COLUMNS_H

#include "sqlite/api.h"

int family_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int declared);

#endif
