/* SELECT part, first_rank, last_rank FROM rank_ranges(count, parts)
 *
 * Splits 0..count-1 into ranges that differ in length by at most one, the longer ones first. */
#ifndef COMBINATORICS_SQLITE_TABLES_RANK_RANGES_H
#define COMBINATORICS_SQLITE_TABLES_RANK_RANGES_H

#include "sqlite/api.h"

#define RANK_RANGES_NAME "rank_ranges"
#define RANK_RANGES_SIGNATURE RANK_RANGES_NAME "(count, parts)"

int rank_ranges_register(sqlite3 *db);

#endif
