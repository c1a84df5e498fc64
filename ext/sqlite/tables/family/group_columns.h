/* What a grouping weighs: the columns `spread` and `totals`. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_GROUP_COLUMNS_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_GROUP_COLUMNS_H

#include "sqlite/tables/family/cursor.h"

bool cursor_spread(Cursor *cursor, Total *spread, Error *error);

/* Writes terminated JSON to the cursor's buffer. */
bool cursor_write_totals(Cursor *cursor, Error *error);

#endif
