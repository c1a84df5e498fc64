/* Weights, rules, limits and targets, as text of any sort. Whatever a search gives without an
 * error must be what SQLite makes of a plain scan.
 *
 * The input is fields between bars: a byte that picks the table and rule, two lists of weights,
 * a rule's bound and labels, a limit on a total, and a target. */
#include "fuzz/fuzz.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { FIELDS = 7, MOST_MEMBERS = 3000, TABLES = 6 };

typedef struct Subject {
    const char *count;
    const char *call; /* up to the rule */
    const char *limited;
} Subject;

static const Subject subjects[TABLES] = {
    {"grouping_count(?1, 3)", "groupings(?1, 3", "spread"},
    {"subset_count(?1)", "subsets(?1, ?1, ?2", "total2"},
    {"ksubset_count(?1, 3)", "ksubsets(?1, 3, ?1, ?2", "total2"},
    {"kmultiset_count(?1, 3)", "kmultisets(?1, 3, ?1, ?2", "total2"},
    {"tuple_count(?1)", "tuples(?1, ?1, ?2", "total2"},
    {"ktuple_count(?1, 3)", "ktuples(?1, 3, ?1, ?2", "total2"},
};

/* Frees the SQL. Returns the one value, to be freed; or NULL after an error. */
static char *answer(char *sql, char *const *fields) {
    sqlite3_stmt *statement = NULL;
    REQUIRE(sqlite3_prepare_v2(connection(), sql, -1, &statement, NULL) == SQLITE_OK, "%s: %s", sql,
            sqlite3_errmsg(connection()));
    for (int i = 1; i < FIELDS; i++)
        sqlite3_bind_text(statement, i, fields[i], -1, SQLITE_STATIC);
    const int status = sqlite3_step(statement);
    REQUIRE(status == SQLITE_ROW || status == SQLITE_ERROR, "status %d from %s", status, sql);
    char *text =
        status == SQLITE_ROW ? sqlite3_mprintf("%s", sqlite3_column_text(statement, 0)) : NULL;
    sqlite3_finalize(statement);
    sqlite3_free(sql);
    return text;
}

/* A list of ranks turns the search off, and a function hides a column from the planner. */
static void compare(const Subject *subject, const char *rule, const char *ordering,
                    const char *sort_keys, char *const *fields) {
    static const char form[] = "SELECT group_concat(rank) FROM (SELECT rank FROM %s, %s, %s)"
                               " WHERE %s LIMIT -1)";
    char *pruned = sqlite3_mprintf("%s <= ?5", subject->limited);
    char *plain = sqlite3_mprintf("CAST(%s AS NUMERIC) <= ?5 AND rank IN (SELECT rank FROM"
                                  " ksubsets(%d, 1)) ORDER BY %s",
                                  subject->limited, MOST_MEMBERS, sort_keys);
    char *expected = answer(sqlite3_mprintf(form, subject->call, rule, "'lex'", plain), fields);
    char *found = answer(sqlite3_mprintf(form, subject->call, rule, ordering, pruned), fields);
    REQUIRE(!expected || !found || strcmp(expected, found) == 0, "%s in %s: %s, not %s",
            subject->call, ordering, found, expected);
    sqlite3_free(pruned);
    sqlite3_free(plain);
    sqlite3_free(expected);
    sqlite3_free(found);
}

static void try_subject(const Subject *subject, const char *rule, char *const *fields) {
    const bool has_groups = subject == subjects;
    compare(subject, rule, "'lex'", "rank", fields);
    compare(subject, rule, has_groups ? "'balanced'" : "'highest'",
            has_groups ? "+spread, rank" : "+total DESC, rank", fields);

    /* The rows of `top` are those that LIMIT leaves, however they are sorted afterwards. */
    const char *best = has_groups ? "'balanced'" : "'highest'";
    char *agree =
        answer(sqlite3_mprintf(
                   "SELECT (SELECT total(rank + 1) FROM (SELECT rank FROM %s, %s,"
                   " sharing_at_most(?6), %s) LIMIT 4)) = (SELECT total(rank + 1) FROM (SELECT rank"
                   " FROM %s, top(4), %s, sharing_at_most(?6), %s) ORDER BY rank DESC LIMIT 9))",
                   subject->call, rule, best, subject->call, rule, best),
               fields);
    REQUIRE(!agree || strcmp(agree, "1") == 0, "%s: top has other rows", subject->call);
    sqlite3_free(agree);

    /* SQL cannot work out the distances exactly, but the rows are the same. */
    char *same = answer(sqlite3_mprintf("SELECT (SELECT total(rank + 1) FROM %s, 'nearest', ?6)) ="
                                        " (SELECT total(rank + 1) FROM %s, 'lex'))",
                                        subject->call, subject->call),
                        fields);
    REQUIRE(!same || strcmp(same, "1") == 0, "%s: nearest has other rows", subject->call);
    sqlite3_free(same);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const rules[] = {"at_most(?3, ?4)",      "at_least(?3, ?4)",
                                        "exactly(?3, ?4)",      "sum_at_most(?3, ?2, ?4)",
                                        "sum_at_least(?3, ?2)", "sum_exactly(?3, ?1, ?4)",
                                        "together(?4)",         "apart(?4)",
                                        "requires(?2, ?4)",     "size_between(?3, ?6)"};
    char *input = terminated((const char *)data, size);
    char *fields[FIELDS] = {input};
    for (int i = 1; i < FIELDS; i++) {
        char *end = fields[i - 1] + strcspn(fields[i - 1], "|");
        fields[i] = *end ? end + 1 : end;
        *end = '\0';
    }
    const unsigned choice = (unsigned char)input[0];
    const Subject *subject = &subjects[choice % TABLES];
    char *is_small =
        answer(sqlite3_mprintf("SELECT ?1 LIKE '[%%' AND length(?1) < 300 AND %s <= %d",
                               subject->count, MOST_MEMBERS),
               fields);
    if (is_small && strcmp(is_small, "1") == 0)
        try_subject(subject, rules[choice / TABLES % (sizeof rules / sizeof *rules)], fields);
    sqlite3_free(is_small);
    free(input);
    return 0;
}
