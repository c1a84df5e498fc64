#include "sqlite/tables/help.h"

#include "families/catalogue.h"
#include "sqlite/functions/functions.h"
#include "sqlite/result.h"
#include "sqlite/tables/family/options.h"
#include "sqlite/tables/rank_ranges.h"
#include "sqlite/tables/vtab.h"

#define HELP_NAME "combinatorics_help"

enum { HELP_COLUMN_NAME, HELP_SIGNATURE, HELP_DESCRIPTION, HELP_EXAMPLE, HELP_COLUMNS };

typedef struct HelpCursor {
    sqlite3_vtab_cursor base;
    size_t index;
    bool is_over;
    Phrase row[HELP_COLUMNS];
} HelpCursor;

static void describe_family(const Family *family, Phrase *row) {
    row[HELP_COLUMN_NAME] = phrase("%s", family->table);
    row[HELP_SIGNATURE] = table_signature(family);
    row[HELP_DESCRIPTION] = phrase("A table of all %s", family->description);
    row[HELP_EXAMPLE] = phrase("SELECT * FROM %s(%s)", family->table, family->example_parameters);
}

static void describe_function(const Function *function, Phrase *row) {
    const Verb *verb = function->verb;
    const Family *family = function->family;
    Phrase arguments;
    if (verb->parameters) {
        row[HELP_DESCRIPTION] = phrase("%s", verb->description);
        arguments = phrase("%s", verb->example);
    } else if (verb->operand == OPERAND_NONE) {
        row[HELP_DESCRIPTION] = phrase("%s %s", verb->description, family->description);
        arguments = phrase("%s", family->example_parameters);
    } else {
        row[HELP_DESCRIPTION] = phrase("%s among %s, in %s", verb->description, family->table,
                                       function->ordering->description);
        arguments = verb->operand == OPERAND_RANK
                        ? phrase("%s, 2", family->example_parameters)
                        : phrase("%s, '%s'", family->example_parameters, family->example_object);
    }
    row[HELP_COLUMN_NAME] = phrase("%s", function->name);
    row[HELP_SIGNATURE] = function_signature(function);
    row[HELP_EXAMPLE] = phrase("SELECT %s(%s)", function->name, arguments.chars);
}

/* The families' tables, then the other tables, then the functions. */
static bool describe_row(size_t index, Phrase *row) {
    static const char *const other_tables[][HELP_COLUMNS] = {
        {RANK_RANGES_NAME, RANK_RANGES_SIGNATURE,
         "A table of nearly equal ranges of ranks that cover 0..count-1",
         "SELECT * FROM " RANK_RANGES_NAME "(10, 4)"},
        {HELP_NAME, HELP_NAME, "A table of every table and function",
         "SELECT signature FROM " HELP_NAME " WHERE name LIKE 'perm%'"},
    };
    for (size_t i = 0; catalogue_family(i); i++) {
        if (index-- == 0) {
            describe_family(catalogue_family(i), row);
            return true;
        }
    }
    if (index < LENGTH_OF(other_tables)) {
        for (int column = 0; column < HELP_COLUMNS; column++)
            row[column] = phrase("%s", other_tables[index][column]);
        return true;
    }
    Function function;
    if (!function_at(index - LENGTH_OF(other_tables), &function))
        return false;
    describe_function(&function, row);
    return true;
}

static int help_connect(sqlite3 *db, void *unused, int argc, const char *const *argv,
                        sqlite3_vtab **table, char **message) {
    (void)unused;
    (void)argc;
    (void)argv;
    (void)message;
    return vtab_connect(db,
                        "CREATE TABLE x(name TEXT PRIMARY KEY, signature TEXT, description TEXT,"
                        " example TEXT) WITHOUT ROWID",
                        sizeof **table, table);
}

static int help_best_index(sqlite3_vtab *table, sqlite3_index_info *info) {
    (void)table;
    info->estimatedCost = 1000;
    info->estimatedRows = 100;
    return SQLITE_OK;
}

static int help_open(sqlite3_vtab *table, sqlite3_vtab_cursor **base) {
    (void)table;
    *base = memory_new(sizeof(HelpCursor));
    return *base ? SQLITE_OK : SQLITE_NOMEM;
}

static int help_close(sqlite3_vtab_cursor *base) {
    memory_free(base);
    return SQLITE_OK;
}

static int help_next(sqlite3_vtab_cursor *base) {
    HelpCursor *cursor = (HelpCursor *)base;
    cursor->is_over = !describe_row(cursor->index++, cursor->row);
    return SQLITE_OK;
}

static int help_filter(sqlite3_vtab_cursor *base, int plan, const char *terms, int argc,
                       sqlite3_value **argv) {
    (void)plan;
    (void)terms;
    (void)argc;
    (void)argv;
    ((HelpCursor *)base)->index = 0;
    return help_next(base);
}

static int help_is_over(sqlite3_vtab_cursor *base) {
    return ((HelpCursor *)base)->is_over;
}

static int help_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    result_text(context, text_of(((HelpCursor *)base)->row[column].chars));
    return SQLITE_OK;
}

int help_register(sqlite3 *db) {
    static const sqlite3_module module = {
        .xConnect = help_connect,
        .xBestIndex = help_best_index,
        .xDisconnect = vtab_disconnect,
        .xOpen = help_open,
        .xClose = help_close,
        .xFilter = help_filter,
        .xNext = help_next,
        .xEof = help_is_over,
        .xColumn = help_column,
    };
    return sqlite3_create_module(db, HELP_NAME, &module, NULL);
}
