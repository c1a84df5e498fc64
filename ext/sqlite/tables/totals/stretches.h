/* From the terms on `total` to the offsets that they allow. */
#ifndef COMBINATORICS_SQLITE_TABLES_TOTALS_STRETCHES_H
#define COMBINATORICS_SQLITE_TABLES_TOTALS_STRETCHES_H

#include "count/polynomials/distribution.h"
#include "sqlite/tables/terms.h"

/* Ascending, apart, and none empty. */
typedef struct Stretches {
    size_t count;
    ARRAY(RangeU64) list;
} Stretches;

/* They hold every total that meets all the terms. Of two IN lists, only the first is followed
 * value by value, so SQLite must check the terms again. */
bool stretches_read(Stretches *stretches, Distribution *distribution, const char *terms,
                    sqlite3_value **values, Error *error);

#endif
