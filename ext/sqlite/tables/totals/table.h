/* SELECT total, ways, p, p_at_most, p_at_least FROM ksubset_totals(src, k)
 *
 * One such table for each family that has totals, named after its prefix. */
#ifndef COMBINATORICS_SQLITE_TABLES_TOTALS_TABLE_H
#define COMBINATORICS_SQLITE_TABLES_TOTALS_TABLE_H

#include "sqlite/api.h"
#include "sqlite/signature.h"

/* The families that have one, in the catalogue's order. NULL past the end. */
const Family *totals_family(size_t index);

Phrase totals_name(const Family *family);

int totals_register(sqlite3 *db);

#endif
