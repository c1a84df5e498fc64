/* From the terms on `total` to the offsets that they allow. */
#ifndef COMBINATORICS_SQLITE_TABLES_TOTALS_OFFSET_RANGES_H
#define COMBINATORICS_SQLITE_TABLES_TOTALS_OFFSET_RANGES_H

#include "count/polynomials/distribution.h"
#include "sqlite/tables/terms.h"

/* Ascending, apart, and none empty. */
typedef struct OffsetRanges {
    size_t count;
    ARRAY(RangeU64) list;
} OffsetRanges;

/* They hold every total that meets all the terms. Of two IN lists, only the first is followed
 * value by value, so SQLite must check the terms again. */
bool offset_ranges_read(OffsetRanges *ranges, Distribution *distribution, const char *terms,
                        sqlite3_value **values, Error *error);

#endif
