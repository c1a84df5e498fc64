#include "sqlite/result.h"

#include "core/limits.h"

bool result_digits(sqlite3_context *context, const Number *number, Error *error) {
    char few[128];
    Buffer many = {0};
    const size_t room = number_digits_room(number);
    if (room > sizeof few && !RESERVE(many, room, error))
        return false;
    char *digits = many.at ? many.at : few;
    const size_t length = number_to_digits(number, digits);
    if (length <= MAX_DIGITS)
        sqlite3_result_text(context, digits, -1, SQLITE_TRANSIENT);
    RELEASE(many);
    return length <= MAX_DIGITS ||
           REFUSE(error, "a number of %zu digits exceeds the limit of %d digits", length,
                  MAX_DIGITS);
}

void result_item(sqlite3_context *context, const JsonList *list, int index) {
    const Item *item = &list->items.at[index];
    Numeral numeral;
    if (item->kind == ITEM_INTEGER)
        sqlite3_result_int64(context, item->integer);
    else if (item->kind == ITEM_NUMBER && list_numeral(list, index, &numeral))
        sqlite3_result_double(context, numeral_to_double(&numeral));
    else if (item->kind == ITEM_TRUE || item->kind == ITEM_FALSE)
        sqlite3_result_int(context, item->kind == ITEM_TRUE);
    else if (item->kind != ITEM_NULL)
        result_text(context, list_content(list, index));
}

void result_argument(sqlite3_context *context, const Argument *argument) {
    if (argument->type == SQLITE_INTEGER)
        sqlite3_result_int64(context, argument->integer);
    else if (argument->type == SQLITE_FLOAT)
        sqlite3_result_double(context, argument->real);
    else if (argument->type == SQLITE_TEXT)
        result_text(context, argument->bytes);
    else if (argument->type == SQLITE_BLOB)
        sqlite3_result_blob(context, argument->bytes.at, (int)argument->bytes.length,
                            SQLITE_TRANSIENT);
}

static int code_of(const Error *error) {
    return error->kind == ERROR_TOO_LONG      ? SQLITE_TOOBIG
           : error->kind == ERROR_INTERRUPTED ? SQLITE_INTERRUPT
                                              : SQLITE_ERROR;
}

/* With STAT4, SQLite calls a function while planning, to estimate `column = f(...)`. No statement
 * exists yet to keep auxiliary data. If memory is what lacks, the statement fails regardless. */
static bool is_estimating(sqlite3_context *context) {
    enum { NO_SUCH_ARGUMENT = 1000 };
    sqlite3_set_auxdata(context, NO_SUCH_ARGUMENT, context, NULL);
    return !sqlite3_get_auxdata(context, NO_SUCH_ARGUMENT);
}

void result_error(sqlite3_context *context, const char *name, const Error *error) {
    if (error->kind == ERROR_MEMORY) {
        sqlite3_result_error_nomem(context);
        return;
    }
    /* For an estimate the arguments get the column's affinity, which rounds a quoted big rank. A
     * true error will come again when the statement runs. */
    if (is_estimating(context))
        return;
    Error named = *error;
    if (error->kind != ERROR_INTERRUPTED)
        error_add_context(&named, name);
    sqlite3_result_error(context, named.message, -1);
    sqlite3_result_error_code(context, code_of(error));
}

int table_error(sqlite3_vtab *table, const char *name, const Error *error) {
    if (error->kind == ERROR_MEMORY)
        return SQLITE_NOMEM;
    if (error->kind == ERROR_INTERRUPTED)
        return SQLITE_INTERRUPT;
    sqlite3_free(table->zErrMsg);
    table->zErrMsg = sqlite3_mprintf("%s: %s", name, error->message);
    return table->zErrMsg ? code_of(error) : SQLITE_NOMEM;
}
