/* What every virtual table of ours does alike. */
#ifndef COMBINATORICS_SQLITE_TABLES_VTAB_H
#define COMBINATORICS_SQLITE_TABLES_VTAB_H

#include "sqlite/api.h"

#include <stddef.h>

/* For xConnect: declares an innocuous table, and allocates `size` zeroed bytes for it. */
int vtab_connect(sqlite3 *db, const char *schema, size_t size, sqlite3_vtab **table);

int vtab_disconnect(sqlite3_vtab *table);

/* The sqlite3_module of a read-only table whose callbacks are NAME_connect, NAME_open and so on. */
#define VTAB_MODULE(name)                                                                          \
    {                                                                                              \
        .xConnect = name##_connect, .xBestIndex = name##_best_index,                               \
        .xDisconnect = vtab_disconnect, .xOpen = name##_open, .xClose = name##_close,              \
        .xFilter = name##_filter, .xNext = name##_next, .xEof = name##_is_over,                    \
        .xColumn = name##_column                                                                   \
    }

#endif
