/* Two rules with arguments of any sort, on any table that takes rules. Where they give no error,
 * the count, the pruned rows, `sample` and `any` must all agree with `shuffle`, which tests each
 * member.
 *
 * The input is fields between bars: three bytes that pick the table and the rules, the source, and
 * three arguments for the rules. */
#include "fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

enum { FIELDS = 5, MOST_MEMBERS = 1000 };

#define PICKED(list, byte) (list)[(unsigned char)(byte) % (sizeof(list) / sizeof *(list))]

typedef struct Subject {
    const char *table;
    const char *prefix;
    const char *parameters;
    const char *best; /* an ordering */
} Subject;

/* Frees the SQL. Returns its one number, or -1 after an error. */
static double answer(char *sql, char *const *fields) {
    sqlite3_stmt *statement = NULL;
    REQUIRE(sqlite3_prepare_v2(connection(), sql, -1, &statement, NULL) == SQLITE_OK, "%s: %s", sql,
            sqlite3_errmsg(connection()));
    for (int i = 1; i < FIELDS; i++)
        sqlite3_bind_text(statement, i, fields[i], -1, SQLITE_STATIC);
    const int status = sqlite3_step(statement);
    REQUIRE(status == SQLITE_ROW || status == SQLITE_ERROR, "status %d from %s", status, sql);
    const double number = status == SQLITE_ROW ? sqlite3_column_double(statement, 0) : -1;
    sqlite3_finalize(statement);
    sqlite3_free(sql);
    return number;
}

static void try_rules(const Subject *subject, const char *first, const char *second,
                      char *const *fields) {
    const char *const orderings[] = {"'lex'", "'sample'", "'any'", subject->best};
    char *arguments = sqlite3_mprintf("%s, %s, %s", subject->parameters, first, second);
    const double expected =
        answer(sqlite3_mprintf("SELECT count(*) FROM %s(%s, 'shuffle')", subject->table, arguments),
               fields);
    const double counted =
        answer(sqlite3_mprintf("SELECT %s_count(%s)", subject->prefix, arguments), fields);
    REQUIRE(expected < 0 || counted < 0 || counted == expected, "%s(%s): counted %g, not %g",
            subject->table, arguments, counted, expected);
    for (size_t i = 0; expected >= 0 && i < sizeof orderings / sizeof *orderings; i++) {
        const double found = answer(sqlite3_mprintf("SELECT count(DISTINCT rank) FROM %s(%s, %s)",
                                                    subject->table, arguments, orderings[i]),
                                    fields);
        REQUIRE(found < 0 || found == expected, "%s(%s, %s): %g rows, not %g", subject->table,
                arguments, orderings[i], found, expected);
    }
    const double hurried =
        answer(sqlite3_mprintf("SELECT count(*) FROM %s(%s, %s, top(1), effort(1e-4))",
                               subject->table, arguments, subject->best),
               fields);
    REQUIRE(expected < 0 || hurried < 0 || hurried == (expected > 0),
            "%s(%s): %g rows with an effort", subject->table, arguments, hurried);
    sqlite3_free(arguments);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const Subject subjects[] = {{"permutations", "perm", "?1", "'lowest'"},
                                       {"permutations", "perm", "?1, 3", "'highest'"},
                                       {"circular_permutations", "circular_perm", "?1", "'lowest'"},
                                       {"distinct_permutations", "distinct_perm", "?1", "'lex'"},
                                       {"derangements", "derangement", "?1", "'lex'"},
                                       {"ktuples", "ktuple", "?1, 3", "'lowest'"},
                                       {"bin_packings", "bin_packing", "?1", "'fewest'"},
                                       {"bin_packings", "bin_packing", "?1, 3", "'lightest'"},
                                       {"groupings", "grouping", "?1, 2", "'balanced'"},
                                       {"subsets", "subset", "?1", "'highest'"},
                                       {"kmultisets", "kmultiset", "?1, 3", "'lowest'"}};
    static const char *const rules[] = {
        "apart(?2)",       "together(?2)",       "requires(?3, ?2)",    "only_at(?3)",
        "never_at(?3)",    "steps(?3)",          "sum_at_most(?4, ?1)", "sum_at_least(?4, ?3, ?2)",
        "at_most(?4, ?2)", "size_between(1, ?4)"};
    char *input = terminated((const char *)data, size);
    char *fields[FIELDS] = {input};
    for (int i = 1; i < FIELDS; i++) {
        char *end = fields[i - 1] + strcspn(fields[i - 1], "|");
        fields[i] = *end ? end + 1 : end;
        *end = '\0';
    }
    const Subject *subject = &PICKED(subjects, input[0]);
    if (strlen(input) >= 3 &&
        answer(sqlite3_mprintf("SELECT ?1 LIKE '[%%' AND length(?1) < 200 AND %s_count(%s) <= %d",
                               subject->prefix, subject->parameters, MOST_MEMBERS),
               fields) > 0)
        try_rules(subject, PICKED(rules, input[1]), PICKED(rules, input[2]), fields);
    free(input);
    return 0;
}
