/* Fuzzes whole calls. An input is a function or table and its arguments, with '|' between:
 *
 *     ksubset_lex_rank|5|3|[1,3,5]
 *
 * An argument is an INTEGER if it spells one, a REAL after '~', a BLOB after '#', NULL if it is
 * '?', and otherwise TEXT. Whatever is accepted must agree with the other ways to reach it. */
#include "fuzz/fuzz.h"

#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_ARGUMENTS = 7,
    MAX_NAMES = 256,
    MAX_ROWS = 64, /* families this small are listed whole */
    LONGEST_VALUE = 3000,
    LONGEST_MESSAGE = 400,
    STEPS_ALLOWED = 5000
};

typedef struct Callee {
    char *name;
    char *columns; /* of a table, as one expression; NULL for a function */
    bool has_total;
} Callee;

typedef struct Call {
    const Callee *callee;
    int count;
    char *arguments[MAX_ARGUMENTS];
    size_t lengths[MAX_ARGUMENTS];
    char error[LONGEST_MESSAGE]; /* of the last query that failed */
} Call;

/* Any first field selects something, so that mutations of it are not wasted. */
static const Callee *find_callee(const char *field) {
    static Callee callees[MAX_NAMES];
    static unsigned count;
    static const char sql[] =
        "SELECT name, (SELECT group_concat('quote(' || c.name || ')', '||')"
        "  FROM pragma_table_xinfo(h.name) c"
        "  WHERE c.name NOT GLOB 'arg*' AND c.name NOT GLOB 'e1?' AND c.name <> 'total'),"
        " (SELECT count(*) FROM pragma_table_xinfo(h.name) c WHERE c.name = 'total')"
        "FROM combinatorics_help h WHERE name <> 'combinatorics_help'";
    if (count == 0) {
        sqlite3_stmt *row = NULL;
        sqlite3_prepare_v2(connection(), sql, -1, &row, NULL);
        while (count < MAX_NAMES && sqlite3_step(row) == SQLITE_ROW) {
            const unsigned char *columns = sqlite3_column_text(row, 1);
            callees[count++] = (Callee){sqlite3_mprintf("%s", sqlite3_column_text(row, 0)),
                                        columns ? sqlite3_mprintf("%s", columns) : NULL,
                                        sqlite3_column_int(row, 2) > 0};
        }
        REQUIRE(sqlite3_finalize(row) == SQLITE_OK && count > 0, "no help table");
    }
    for (unsigned i = 0; i < count; i++)
        if (strcmp(field, callees[i].name) == 0)
            return &callees[i];
    unsigned hash = 0;
    for (; *field; field++)
        hash = hash * 31 + (unsigned char)*field;
    return &callees[hash % count];
}

static void bind_argument(sqlite3_stmt *statement, int slot, const char *text, size_t length) {
    char *end = NULL;
    errno = 0;
    const long long integer = strtoll(text, &end, 10);
    if (length > 0 && end == text + length && errno == 0 && text[0] > '+' && text[0] != '0')
        sqlite3_bind_int64(statement, slot, integer);
    else if (text[0] == '~')
        sqlite3_bind_double(statement, slot, strtod(text + 1, NULL));
    else if (text[0] == '#')
        sqlite3_bind_blob(statement, slot, text + 1, (int)length - 1, SQLITE_STATIC);
    else if (strcmp(text, "?") != 0)
        sqlite3_bind_text(statement, slot, text, (int)length, SQLITE_STATIC);
}

static int interrupt(void *unused) {
    (void)unused;
    return 1;
}

/* Errors must carry the caller's name and stay short. */
static void note_error(Call *call, int status) {
    const char *message = sqlite3_errmsg(connection());
    const char *name = call->callee->name;
    const bool is_sqlites = status == SQLITE_INTERRUPT || status == SQLITE_TOOBIG ||
                            strncmp(message, "too many arguments", 18) == 0;
    REQUIRE(is_sqlites || (status == SQLITE_ERROR && strlen(message) < LONGEST_MESSAGE &&
                           strncmp(message, name, strlen(name) < 4 ? strlen(name) : 4) == 0 &&
                           strstr(message, ": ")),
            "error %d: %s", status, message);
    sqlite3_snprintf(LONGEST_MESSAGE, call->error, "%s", is_sqlites ? "exceeds" : message);
}

/* Runs a query over the call's arguments. Returns its first value, or NULL on an error or no row.
 * Free it with sqlite3_free. */
static char *ask(Call *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    sqlite3_stmt *statement = NULL;
    int status = sqlite3_prepare_v2(connection(), sql, -1, &statement, NULL);
    for (int i = 0; statement && i < call->count; i++)
        bind_argument(statement, i + 1, call->arguments[i], call->lengths[i]);
    sqlite3_progress_handler(connection(), STEPS_ALLOWED, interrupt, NULL);
    const int length_limit = sqlite3_limit(connection(), SQLITE_LIMIT_LENGTH, LONGEST_VALUE);
    status = statement ? sqlite3_step(statement) : status;
    sqlite3_limit(connection(), SQLITE_LIMIT_LENGTH, length_limit);
    sqlite3_progress_handler(connection(), 0, NULL, NULL);
    call->error[0] = '\0';
    if (status != SQLITE_ROW && status != SQLITE_DONE)
        note_error(call, status);
    const unsigned char *value = status == SQLITE_ROW ? sqlite3_column_text(statement, 0) : NULL;
    char *answer = value ? sqlite3_mprintf("%s", value) : NULL;
    sqlite3_finalize(statement);
    sqlite3_free(sql);
    return answer;
}

/* Frees `actual`. A limit, or a source with equal items, excuses a missing answer. */
static void expect(const Call *call, const char *law, const char *expected, char *actual) {
    const bool is_excused = strstr(call->error, "exceed") || strstr(call->error, "equal items");
    REQUIRE(actual ? strcmp(actual, expected) == 0 : is_excused, "%s: expected %s, got %s", law,
            expected, actual ? actual : call->error);
    sqlite3_free(actual);
}

/* "?1,?2,?3" for 3. With `and_more`, a comma follows any last one. */
static char *slots(int count, bool and_more) {
    return sqlite3_mprintf("%.*s", count ? 3 * count - !and_more : 0, "?1,?2,?3,?4,?5,?6,?7,");
}

/* `stem` is such as "perm_lex_", and `lead` is the parameters before the object. */
static void check_object(Call *call, const char *stem, const char *lead, const char *object) {
    char *rank = ask(call, "SELECT %srank(%s%Q)", stem, lead, object);
    if (!rank) {
        expect(call, "rank", "a rank", NULL);
        return;
    }
    expect(call, "prev undoes next", object,
           ask(call, "SELECT %sprev(%s%snext(%s%Q))", stem, lead, stem, lead, object));
    expect(call, "next adds one", "1",
           ask(call, "SELECT %srank(%s%snext(%s%Q)) IN (0, %s + 1) OR %s > 9e18", stem, lead, stem,
               lead, object, rank, rank));
    char *again = ask(call, "SELECT %sunrank(%s%Q)", stem, lead, rank);
    if (again || !strstr(call->error, "argument")) /* unrank has no short forms */
        expect(call, "unrank undoes rank", object, again);
    sqlite3_free(rank);
}

static void check_function(Call *call, const char *all) {
    const char *name = call->callee->name;
    char *result = ask(call, "SELECT %s(%s)", name, all);
    const char *verb = strrchr(name, '_');
    if (!result || !verb || call->count == 0) {
        sqlite3_free(result);
        return;
    }
    char *stem = sqlite3_mprintf("%.*s", (int)(++verb - name), name);
    char *lead = slots(call->count - 1, true);
    if (strcmp(verb, "rank") == 0)
        expect(call, "the clean object has the same rank", result,
               ask(call, "SELECT %s(%s%sprev(%s%snext(%s)))", name, lead, stem, lead, stem, all));
    else if (strstr("unrank next prev", verb))
        check_object(call, stem, lead, result);
    else if (strcmp(verb, "encode") == 0)
        expect(call, "decode undoes encode", result,
               ask(call, "SELECT gray_encode(gray_decode(%Q))", result));
    sqlite3_free(lead);
    sqlite3_free(stem);
    sqlite3_free(result);
}

/* A seek and a search must find the row that a scan in this direction reaches by stepping. */
static void check_row(Call *call, const char *table, const char *direction, int offset) {
    const char *columns = call->callee->columns;
    char *row = ask(call, "SELECT rank || ' ' || %s FROM %s ORDER BY rank %s LIMIT 1 OFFSET %d",
                    columns, table, direction, offset);
    if (!row)
        return;
    const int digits = (int)strcspn(row, " ");
    char *seek = sqlite3_mprintf("FROM %s WHERE rank = '%.*s'", table, digits, row);
    expect(call, "seek", row + digits + 1, ask(call, "SELECT %s %s", columns, seek));
    expect(call, "value", row + digits + 1,
           ask(call, "SELECT %s FROM %s WHERE value = (SELECT value %s) AND rank || '' = '%.*s'",
               columns, table, seek, digits, row));
    sqlite3_free(seek);
    sqlite3_free(row);
}

/* Pruning must keep the rows that a plain filter keeps. The bound comes from a row. */
static void check_pruning(Call *call, const char *table, const char *column, unsigned choice) {
    static const char *const tests[] = {"= x", "< x", ">= x", "BETWEEN x - 2 AND x", "IN (x, 3)"};
    static const char query[] =
        "SELECT ifnull(group_concat(rank), '') FROM (SELECT rank FROM %s,"
        " (SELECT %s x FROM %s WHERE rank = %u) WHERE %s%s %s AND %ssize <= %u AND rank < %d"
        " ORDER BY rank %s)";
    const char *test = tests[choice % 5];
    const char *direction = choice / 5 % 2 ? "DESC" : "ASC";
    const unsigned rank = choice / 10 % 12;
    const unsigned size = 1 + choice / 120 % 9;
    char *filtered = ask(call, query, table, column, table, rank, "+", column, test, "+", size,
                         MAX_ROWS, direction);
    char *pruned = filtered ? ask(call, query, table, column, table, rank, "", column, test, "",
                                  size, MAX_ROWS, direction)
                            : NULL;
    REQUIRE(!pruned || strcmp(pruned, filtered) == 0, "%s %s: pruned %s, filtered %s", column, test,
            pruned, filtered);
    sqlite3_free(pruned);
    sqlite3_free(filtered);
}

static void check_table(Call *call, const char *all, unsigned choice) {
    char *table = sqlite3_mprintf("%s(%s)", call->callee->name, all);
    char *first = ask(call, "SELECT %s FROM %s", call->callee->columns, table);
    if (first && strcmp(call->callee->name, "rank_ranges") != 0 &&
        !strstr(call->callee->name, "_totals")) {
        check_row(call, table, choice % 2 ? "DESC" : "ASC", (int)(choice / 2 % 24));
        check_pruning(call, table, call->callee->has_total ? "total" : "size", choice);
    }
    sqlite3_free(first);
    sqlite3_free(table);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *input = terminated((const char *)data, size);
    Call call = {0};
    unsigned choice = 0;
    for (size_t i = 0; i < size; i++) {
        choice = choice * 31 + data[i];
        if (input[i] == '|' && call.count < MAX_ARGUMENTS) {
            input[i] = '\0';
            call.arguments[call.count++] = input + i + 1;
        } else if (call.count > 0) {
            call.lengths[call.count - 1]++;
        }
    }
    call.callee = find_callee(input);
    char *all = slots(call.count, false);
    if (call.callee->columns)
        check_table(&call, all, choice);
    else
        check_function(&call, all);
    sqlite3_free(all);
    free(input);
    return 0;
}
