/* The table of a family, such as
 *
 *     SELECT rank, value, added FROM ksubsets(5, 3, 'revdoor') WHERE rank >= 4;
 *
 * One module serves every family. planner.c chooses the constraints to use, table.c starts and
 * moves the cursor, terms.c turns the constraints into a selection, and columns.c reads a row. */
#ifndef COMBINATORICS_SQLITE_TABLE_H
#define COMBINATORICS_SQLITE_TABLE_H

#include "core/walk.h"
#include "sqlite/listing.h"
#include "sqlite/options.h"
#include "sqlite/slots.h"
#include "json/entries.h"
#include "json/weight_reader.h"

enum { ENTRY_COLUMNS = 16 };

/* Every table has the columns before COLUMN_EXTRA, under these numbers. Of the rest it declares
 * those that apply to it. */
typedef enum Column {
    COLUMN_RANK,
    COLUMN_VALUE,
    COLUMN_ARG1,
    COLUMN_SIZE = COLUMN_ARG1 + MAX_SLOTS,
    COLUMN_E1,
    COLUMN_EXTRA = COLUMN_E1 + ENTRY_COLUMNS,
    COLUMN_TOTAL = COLUMN_EXTRA,
    COLUMN_BITS,
    COLUMN_MASK,
    COLUMN_ADDED,
    COLUMN_REMOVED,
    COLUMN_PARITY,
    COLUMN_SWAP,
    COLUMN_RGS,
    COLUMN_COUNT
} Column;

typedef struct Table {
    sqlite3_vtab base;
    sqlite3 *db;
    const Family *family;
    struct Cursor *unstarted; /* the latest cursor opened, until any is started or closed */
    Column extras[COLUMN_COUNT - COLUMN_EXTRA];
} Table;

static inline Column table_column(const Table *table, int declared) {
    return declared < COLUMN_EXTRA ? (Column)declared : table->extras[declared - COLUMN_EXTRA];
}

/* A plan. idxNum is the number of arguments, plus PLAN_BACKWARDS. In argv the arguments are
 * followed by one value for each term, and idxStr has two characters for each: a column and a
 * relation. So EXPLAIN QUERY PLAN shows "2:rgt=" for two arguments, rank >= ? and total = ?. */
enum { PLAN_BACKWARDS = 8 };

enum TermColumn { TERM_RANK = 'r', TERM_VALUE = 'v', TERM_SIZE = 's', TERM_TOTAL = 't' };

enum TermRelation {
    TERM_EQUAL = '=',
    TERM_IN = 'i',
    TERM_LESS = '<',
    TERM_AT_MOST = 'l',
    TERM_GREATER = '>',
    TERM_AT_LEAST = 'g'
};

typedef enum SearchStage { SEARCH_CLOSED, SEARCH_BY_SIZE, SEARCH_BY_TOTAL } SearchStage;

/* What a cursor learns from its arguments lasts until they change. */
typedef struct Cursor {
    sqlite3_vtab_cursor base;
    Walk walk;
    Listing listing;
    unsigned element_columns; /* of e1..e16, how many show an element; none for blocks */

    int argument_count;
    KeptArgument later_arguments[MAX_SLOTS - 1]; /* the listing keeps the first */
    Options options;

    bool has_weights;
    Weights weights;
    WeightReader weight_reader;
    SearchStage search_stage;

    Entries entries;
    Buffer buffer;
    Number number;
} Cursor;

static inline Table *cursor_table(const Cursor *cursor) {
    return (Table *)cursor->base.pVtab;
}

int tables_register(sqlite3 *db);

/* What a table method returns; reports the problem unless `ok`. */
int cursor_status(Cursor *cursor, bool ok, const Problem *problem);

/* Reads the weights when first asked. */
bool cursor_weights(Cursor *cursor, Problem *problem);

/* planner.c */
int table_best_index(sqlite3_vtab *base, sqlite3_index_info *info);

/* terms.c: narrows the walk's selection by the plan's terms. */
bool cursor_apply_terms(Cursor *cursor, const char *terms, sqlite3_value **values,
                        Problem *problem);

/* columns.c. table_schema fills in `extras`, and returns text for sqlite3_free, or NULL. */
char *table_schema(Table *table);
int cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int declared);

#endif
