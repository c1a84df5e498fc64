#include "sqlite/tables/family/schema.h"

static bool has_column(const Family *family, Column column) {
    switch (column) {
    case COLUMN_TOTAL:
        return family->picking != PICKING_NONE;
    case COLUMN_PARITY:
    case COLUMN_SWAP:
        return family->features & FEATURE_PARITY;
    case COLUMN_RGS:
        return family->layout == LAYOUT_BLOCKS;
    default:
        return family->features & FEATURE_BITS;
    }
}

/* BLOB, like no type, means no affinity. Any other would turn a big rank into a REAL, or '011' into
 * 11, in CREATE TABLE AS. `total` is NUMERIC so that it equals an amount imported as text. The key
 * holds every argument because SQLite uses it to tell rows apart across calls, in ORs and outer
 * joins. */
char *table_schema(Table *table) {
    static const char *const extras[] = {
        "total NUMERIC HIDDEN", "bits TEXT HIDDEN",    "mask BLOB HIDDEN COLLATE bigint",
        "added BLOB HIDDEN",    "removed BLOB HIDDEN", "parity INTEGER HIDDEN",
        "swap INTEGER HIDDEN",  "rgs TEXT HIDDEN",
    };
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sqlite3_str_appendall(sql, "CREATE TABLE x(rank COLLATE bigint, value TEXT");
    for (int i = 1; i <= MAX_SLOTS; i++)
        sqlite3_str_appendf(sql, ", arg%d BLOB HIDDEN", i);
    sqlite3_str_appendall(sql, ", size INTEGER HIDDEN");
    for (int i = 1; i <= ENTRY_COLUMNS; i++)
        sqlite3_str_appendf(sql, ", e%d BLOB HIDDEN", i);
    for (int column = COLUMN_EXTRA, declared = 0; column < COLUMN_COUNT; column++) {
        if (has_column(table->family, (Column)column)) {
            table->extras[declared++] = (Column)column;
            sqlite3_str_appendf(sql, ", %s", extras[column - COLUMN_EXTRA]);
        }
    }
    sqlite3_str_appendall(sql, ", PRIMARY KEY(rank");
    for (int i = 1; i <= MAX_SLOTS; i++)
        sqlite3_str_appendf(sql, ", arg%d", i);
    sqlite3_str_appendall(sql, ")) WITHOUT ROWID");
    return sqlite3_str_finish(sql);
}
