/* SQL values and errors on their way out. */
#ifndef COMBINATORICS_SQLITE_RESULT_H
#define COMBINATORICS_SQLITE_RESULT_H

#include "sqlite/argument.h"
#include "json/read/domain.h"

/* What SQLite's JSON functions take as "already JSON". */
enum { JSON_SUBTYPE = 'J' };

/* Always copied: min(value) keeps a result while our buffer moves on to the next row. */
static inline void result_text(sqlite3_context *context, Text text) {
    sqlite3_result_text(context, text.at, (int)text.length, SQLITE_TRANSIENT);
}

/* Terminated, and passed as such: otherwise SQLite reallocates its copy to add a terminator for
 * whoever reads it. */
static inline void result_json(sqlite3_context *context, const char *json) {
    sqlite3_result_text(context, json, -1, SQLITE_TRANSIENT);
    sqlite3_result_subtype(context, JSON_SUBTYPE);
}

bool result_digits(sqlite3_context *context, const Number *number, Error *error);

/* In the form of a rank: INTEGER if it fits, else decimal TEXT. */
static inline bool result_number(sqlite3_context *context, const Number *number, Error *error) {
    if (number_clamped(number) > INT64_MAX)
        return result_digits(context, number, error);
    sqlite3_result_int64(context, (sqlite3_int64)number->word);
    return true;
}

/* As ->> would give it. */
void result_item(sqlite3_context *context, const JsonList *list, int index);

static inline void result_element(sqlite3_context *context, const Source *source, Element element) {
    if (source->has_items)
        result_item(context, &source->items, element - 1);
    else
        sqlite3_result_int64(context, element);
}

/* Exactly as it came. */
void result_argument(sqlite3_context *context, const Argument *argument);

/* Each reports "name: message". The second returns the code for a table method to return. */
void result_error(sqlite3_context *context, const char *name, const Error *error);
int table_error(sqlite3_vtab *table, const char *name, const Error *error);

#endif
