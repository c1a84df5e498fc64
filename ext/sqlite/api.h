/* The SQLite API, reached through the host's table when we are loaded and directly when linked. */
#ifndef COMBINATORICS_SQLITE_API_H
#define COMBINATORICS_SQLITE_API_H

#define COMBINATORICS_BUILDING
#include "combinatorics.h"

#include <sqlite3ext.h>

#ifndef SQLITE_CORE
extern const sqlite3_api_routines *sqlite3_api;
#endif

/* For sqlite3_vtab_in and sqlite3_vtab_rhs_value. Nothing newer may be called. */
#define MINIMUM_SQLITE 3038000
#if SQLITE_VERSION_NUMBER < MINIMUM_SQLITE
#error "sqlite-combinatorics needs the headers of SQLite 3.38.0 or later"
#endif

/* Required from 3.45 of functions that set a subtype; older hosts ignore it. */
#ifndef SQLITE_RESULT_SUBTYPE
#define SQLITE_RESULT_SUBTYPE 0x001000000
#endif

#define PURE_FUNCTION (SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS)

#endif
