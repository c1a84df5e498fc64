/* COLLATE bigint: text that spells a number, by its value; then all other text, by its bytes. */
#ifndef COMBINATORICS_SQLITE_COLLATION_H
#define COMBINATORICS_SQLITE_COLLATION_H

#include "sqlite/api.h"

int collation_register(sqlite3 *db);

#endif
