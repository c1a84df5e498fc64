/* What every virtual table of ours does alike. */
#ifndef COMBINATORICS_SQLITE_TABLES_VTAB_H
#define COMBINATORICS_SQLITE_TABLES_VTAB_H

#include "sqlite/api.h"

#include <stddef.h>

/* For xConnect: declares an innocuous table, and allocates `size` zeroed bytes for it. */
int vtab_connect(sqlite3 *db, const char *schema, size_t size, sqlite3_vtab **table);

int vtab_disconnect(sqlite3_vtab *table);

#endif
