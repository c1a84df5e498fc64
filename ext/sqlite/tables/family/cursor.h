/* A cursor on a family's table, and what it makes of its arguments. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_CURSOR_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_CURSOR_H

#include "search/sorted_totals.h"
#include "search/top_rows.h"
#include "sqlite/connection_poll.h"
#include "sqlite/listing.h"
#include "sqlite/model_reader.h"
#include "sqlite/options.h"
#include "sqlite/tables/family/schema.h"
#include "json/read/entries.h"

/* What a cursor learns from its arguments lasts until they change. */
typedef struct Cursor {
    sqlite3_vtab_cursor base;
    Scan scan;
    Listing listing;
    int first_entry_column;   /* as declared */
    unsigned element_columns; /* of e1..e16, how many show an element; none for blocks */

    int argument_count;
    KeptArgument later_arguments[MAX_SLOTS - 1]; /* the listing keeps the first */
    Options options;

    ModelReader model_reader;
    Model model;

    Order order;
    Buffer target;
    bool has_unplanned_order; /* a best-first name that was no literal, in a plan with terms */
    bool is_searching;
    Search search;
    SortedTotals sorted;
    TopRows top;

    ConnectionPoll connection_poll;
    Entries entries;
    Buffer buffer;
    Number number;
} Cursor;

static inline Table *cursor_table(const Cursor *cursor) {
    return (Table *)cursor->base.pVtab;
}

/* Opens the listing, unless the arguments are those of the last call. None is NULL. */
bool cursor_take_arguments(Cursor *cursor, const Argument *arguments, int count, Error *error);

static inline bool cursor_first_weights(Cursor *cursor, const char *user, Error *error) {
    return read_first_weights(&cursor->model_reader, &cursor->listing, &cursor->model, user, error);
}

/* Readies the weights behind a total or the spread, or says that the call has no such list. */
bool cursor_weights(Cursor *cursor, int index, Error *error);

/* For a plan that turns out to give the rows of a best-first ordering in several runs. */
bool fail_unplanned_order(const Cursor *cursor, const char *cause, Error *error);

/* What a table method returns; reports the error unless `ok`. */
int cursor_status(Cursor *cursor, bool ok, const Error *error);

void cursor_free(Cursor *cursor);

#endif
