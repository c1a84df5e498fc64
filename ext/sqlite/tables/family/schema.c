#include "sqlite/tables/family/schema.h"

enum { FEW_SLOTS = 7 }; /* for a table without rules */

static bool has_column(const Table *table, Column column) {
    const Family *family = table->family;
    if (column < COLUMN_TOTAL)
        return (int)column < COLUMN_ARG1 + table->slots || column >= COLUMN_SIZE;
    if (column_is_total(column))
        return column == COLUMN_TOTAL ? table->kind->total_name != NULL
                                      : (int)column < COLUMN_TOTAL + table->kind->most_weights +
                                                          table->kind->has_heaviest;
    switch (column) {
    case COLUMN_PARITY:
    case COLUMN_SWAP:
        return family->features & FEATURE_PARITY;
    case COLUMN_RGS:
        return family->layout == LAYOUT_BLOCKS;
    case COLUMN_TOTALS:
        return family_is_split(family);
    case COLUMN_BEST_POSSIBLE:
        return table->kind->senses[0] != SENSE_NONE;
    default:
        return family->features & FEATURE_BITS;
    }
}

/* BLOB, like no type, means no affinity. Any other would turn a big rank into a REAL, or '011' into
 * 11, in CREATE TABLE AS. `total` is NUMERIC so that it equals an amount imported as text.
 * SQLite offers a table min(total) only if it is NOT NULL. */
static void declare_column(sqlite3_str *sql, const TableKind *kind, Column column) {
    static const char *const extras[] = {
        "bits TEXT HIDDEN",
        "mask BLOB HIDDEN COLLATE bigint",
        "added BLOB HIDDEN",
        "removed BLOB HIDDEN",
        "parity INTEGER HIDDEN",
        "swap INTEGER HIDDEN",
        "rgs TEXT HIDDEN",
        "totals TEXT HIDDEN",
        "best_possible NUMERIC HIDDEN",
    };
    if (column < COLUMN_ARG1)
        sqlite3_str_appendall(sql, column == COLUMN_RANK ? "rank COLLATE bigint" : "value TEXT");
    else if (column < COLUMN_SIZE)
        sqlite3_str_appendf(sql, "arg%d BLOB HIDDEN", column - COLUMN_ARG1 + 1);
    else if (column == COLUMN_SIZE)
        sqlite3_str_appendall(sql, "size INTEGER HIDDEN");
    else if (column < COLUMN_TOTAL)
        sqlite3_str_appendf(sql, "e%d BLOB HIDDEN", column - COLUMN_E1 + 1);

    else if (column_is_total(column))
        sqlite3_str_appendf(sql, "%s NUMERIC HIDDEN NOT NULL",
                            total_name(kind, (int)column - COLUMN_TOTAL).chars);
    else
        sqlite3_str_appendall(sql, extras[column - COLUMN_BITS]);
}

/* The key holds every argument because SQLite uses it to tell rows apart across calls, in ORs and
 * outer joins. */
char *table_schema(Table *table) {
    sqlite3_str *sql = sqlite3_str_new(NULL);
    table->slots = table->kind->scope != SCOPE_NONE ? MAX_SLOTS : FEW_SLOTS;
    sqlite3_str_appendall(sql, "CREATE TABLE x(");
    for (int column = 0, declared = 0; column < COLUMN_COUNT; column++) {
        if (!has_column(table, (Column)column))
            continue;
        table->columns[declared++] = (uint8_t)column;
        declare_column(sql, table->kind, (Column)column);
        sqlite3_str_appendall(sql, ", ");
    }
    sqlite3_str_appendall(sql, "PRIMARY KEY(rank");
    for (int i = 1; i <= table->slots; i++)
        sqlite3_str_appendf(sql, ", arg%d", i);
    sqlite3_str_appendall(sql, ")) WITHOUT ROWID");
    return sqlite3_str_finish(sql);
}
