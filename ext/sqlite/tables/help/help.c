#include "sqlite/tables/help/help.h"

#include "families/catalogue.h"
#include "sqlite/functions/functions.h"
#include "sqlite/options.h"
#include "sqlite/result.h"
#include "sqlite/tables/help/peer_names.h"
#include "sqlite/tables/rank_ranges.h"
#include "sqlite/tables/slots.h"
#include "sqlite/tables/totals/distribution_cache.h"
#include "sqlite/tables/totals/table.h"
#include "sqlite/tables/vtab.h"

#define HELP_NAME "combinatorics_help"

enum { HELP_COLUMN_NAME, HELP_SIGNATURE, HELP_DESCRIPTION, HELP_EXAMPLE, HELP_COLUMNS };

/* The hidden column after those. */
enum { HELP_SEARCH = HELP_COLUMNS };

typedef struct HelpCursor {
    sqlite3_vtab_cursor base;
    size_t index;
    bool is_over;
    Phrase row[HELP_COLUMNS];
    KeptArgument search; /* as given */
    Buffer converted;
    Text wanted; /* empty for every row */
} HelpCursor;

static void describe_family(const Family *family, Phrase *row) {
    row[HELP_COLUMN_NAME] = phrase("%s", family->table);
    row[HELP_SIGNATURE] = table_signature(family);
    row[HELP_DESCRIPTION] = phrase("A table of all %s", family->description);
    row[HELP_EXAMPLE] = phrase("SELECT * FROM %s(%s)", family->table, family->example_parameters);
}

static void describe_totals(const Family *family, Phrase *row) {
    row[HELP_COLUMN_NAME] = totals_name(family);
    row[HELP_SIGNATURE] = totals_signature(family);
    row[HELP_DESCRIPTION] =
        phrase("A table of how many %s have each total, with exact probabilities", family->table);
    row[HELP_EXAMPLE] =
        phrase("SELECT * FROM %s(%s)", totals_name(family).chars, family->example_parameters);
}

static void describe_function(const Function *function, Phrase *row) {
    const Verb *verb = function->verb;
    const Family *family = function->family;
    Phrase arguments;
    if (function->rule) {
        row[HELP_DESCRIPTION] = phrase("%s", function->rule->description);
        arguments = phrase("%s", function->rule->example);
    } else if (verb->parameters) {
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

/* The families' tables, their totals, the other tables, and the functions. */
static bool describe_row(size_t index, Phrase *row) {
    static const char *const other_tables[][HELP_COLUMNS] = {
        {RANK_RANGES_NAME, RANK_RANGES_SIGNATURE,
         "A table of nearly equal ranges of ranks that cover 0..count-1",
         "SELECT * FROM " RANK_RANGES_NAME "(10, 4)"},
        {HELP_NAME, HELP_NAME "([search])",
         "A table of every table and function, or of those that mention the search text",
         "SELECT signature FROM " HELP_NAME "('combinations')"},
    };
    for (size_t i = 0; catalogue_family(i); i++) {
        if (index-- == 0) {
            describe_family(catalogue_family(i), row);
            return true;
        }
    }
    for (size_t i = 0; totals_family(i); i++) {
        if (index-- == 0) {
            describe_totals(totals_family(i), row);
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
                        "CREATE TABLE x(name TEXT, signature TEXT, description TEXT, example TEXT,"
                        " arg1 BLOB HIDDEN, PRIMARY KEY(name, arg1)) WITHOUT ROWID",
                        sizeof **table, table);
}

static int help_best_index(sqlite3_vtab *table, sqlite3_index_info *info) {
    (void)table;
    info->estimatedCost = 1000;
    info->estimatedRows = 100;
    return slots_plan(info, (Slots){HELP_SEARCH, 1, 0}, &info->idxNum, NULL);
}

static int help_open(sqlite3_vtab *table, sqlite3_vtab_cursor **base) {
    (void)table;
    *base = memory_new(sizeof(HelpCursor));
    return *base ? SQLITE_OK : SQLITE_NOMEM;
}

static int help_close(sqlite3_vtab_cursor *base) {
    RELEASE(((HelpCursor *)base)->search.memory);
    RELEASE(((HelpCursor *)base)->converted);
    memory_free(base);
    return SQLITE_OK;
}

static bool row_mentions(const Phrase *row, Text wanted) {
    const char *const fields[] = {row[HELP_SIGNATURE].chars, row[HELP_DESCRIPTION].chars};
    for (size_t i = 0; i < LENGTH_OF(fields); i++)
        for (Text rest = text_of(fields[i]); rest.length >= wanted.length; rest.at++, rest.length--)
            if (wanted.length == 0 || sqlite3_strnicmp(rest.at, wanted.at, (int)wanted.length) == 0)
                return true;
    return false;
}

/* Ends the description with what other libraries call the same thing. */
static void add_peer_names(Phrase *row) {
    const PeerNames *peers = peer_names_of(row[HELP_COLUMN_NAME].chars);
    Phrase *description = &row[HELP_DESCRIPTION];
    if (peers && peers->python)
        *description = phrase("%s. Python: %s", description->chars, peers->python);
    if (peers && peers->r)
        *description = phrase("%s. R: %s", description->chars, peers->r);
}

static int help_next(sqlite3_vtab_cursor *base) {
    HelpCursor *cursor = (HelpCursor *)base;
    while (describe_row(cursor->index++, cursor->row)) {
        add_peer_names(cursor->row);
        if (row_mentions(cursor->row, cursor->wanted))
            return SQLITE_OK;
    }
    cursor->is_over = true;
    return SQLITE_OK;
}

static int help_filter(sqlite3_vtab_cursor *base, int plan, const char *terms, int argc,
                       sqlite3_value **argv) {
    (void)plan;
    (void)terms;
    HelpCursor *cursor = (HelpCursor *)base;
    Argument search = {.type = SQLITE_NULL};
    Error error;
    cursor->index = 0;
    cursor->wanted = text_of("");
    if (!slots_read(argv, argc, &search, &cursor->is_over, &error) ||
        !argument_keep(&cursor->search, &search, &error) ||
        (search.type != SQLITE_NULL &&
         !argument_text(&cursor->search.value, &cursor->converted, &cursor->wanted, &error)))
        return table_error(base->pVtab, HELP_NAME, &error);
    return cursor->is_over ? SQLITE_OK : help_next(base);
}

static int help_is_over(sqlite3_vtab_cursor *base) {
    return ((HelpCursor *)base)->is_over;
}

static int help_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    const HelpCursor *cursor = (const HelpCursor *)base;
    if (column == HELP_SEARCH)
        result_argument(context, &cursor->search.value);
    else
        result_text(context, text_of(cursor->row[column].chars));
    return SQLITE_OK;
}

int help_register(sqlite3 *db) {
    static const sqlite3_module module = VTAB_MODULE(help);
    return sqlite3_create_module(db, HELP_NAME, &module, NULL);
}
