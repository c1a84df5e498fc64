/* The columns that a family's table declares. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_SCHEMA_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_SCHEMA_H

#include "sqlite/signature.h"
#include "sqlite/table_kind.h"
#include "sqlite/tables/slots.h"

enum { ENTRY_COLUMNS = BOUNDED_POSITIONS };

/* In the order of declaration. Each table has those that apply to it. */
typedef enum Column {
    COLUMN_RANK,
    COLUMN_VALUE,
    COLUMN_ARG1,
    COLUMN_SIZE = COLUMN_ARG1 + MAX_SLOTS,
    COLUMN_E1,
    COLUMN_TOTAL = COLUMN_E1 + ENTRY_COLUMNS, /* for splits `spread`, and then `heaviest` */
    COLUMN_BITS = COLUMN_TOTAL + MAX_WEIGHT_LISTS,
    COLUMN_MASK,
    COLUMN_ADDED,
    COLUMN_REMOVED,
    COLUMN_PARITY,
    COLUMN_SWAP,
    COLUMN_RGS,
    COLUMN_TOTALS,
    COLUMN_BEST_POSSIBLE,
    COLUMN_COUNT
} Column;

static inline bool column_is_total(Column column) {
    return column >= COLUMN_TOTAL && column < COLUMN_TOTAL + MAX_WEIGHT_LISTS;
}

/* The call that was planned last, if its arguments were all literals. See plan_branch. */
typedef struct LiteralCall {
    double rows; /* or 0 */
    bool can_prune;
    sqlite3_uint64 columns_used;
} LiteralCall;

typedef struct Table {
    sqlite3_vtab base;
    sqlite3 *db;
    const Family *family;
    const TableKind *kind;
    struct Cursor *unstarted; /* the latest cursor opened, until any is started or closed */
    LiteralCall planned;      /* until a cursor is opened */
    bool has_capped_plan;     /* of those offered for one call. See join_order.c. */
    int slots;
    uint8_t columns[COLUMN_COUNT]; /* by their declared numbers */
} Table;

static inline Column table_column(const Table *table, int declared) {
    return (Column)table->columns[declared];
}

/* Fills in `slots` and `columns`, and returns text for sqlite3_free, or NULL. */
char *table_schema(Table *table);

#endif
