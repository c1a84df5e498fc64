/* Chi-square tests of `sample`. Small sets are held to equal shares, and large ones to shares that
 * are counted exactly. Matches are rare in every family here, so the draws come from a counted
 * superset, or from a mix of that and plain rejection. */
#include "properties/chi_square.h"

#include <stdlib.h>

/* Each of the members should be equally often the first row, and the second. */
static void check_small_set(const char *what, const char *call, int seeds) {
    execute(text_of("DROP TABLE IF EXISTS members; CREATE TABLE members(member UNIQUE);"
                    "INSERT INTO members SELECT value FROM %s)",
                    call));
    const int count = (int)strtol(rows_of_sql("SELECT count(*) FROM members"), NULL, 10);
    const int *drawn = draw("(SELECT m.rowid - 1 FROM members m WHERE member = value)",
                            text_of("%s, 'sample', seed, top(2))", call), seeds, 2, count);
    int *cells = scratch(2 * count, sizeof *cells);
    for (int i = 0; i < 2 * seeds; i++)
        cells[i % 2 * count + drawn[i]]++;
    judge(what, pearson(cells, 2 * count, (double)seeds / count), 2 * count - 2);
}

/* `ways` is a query for a number below `bound` and how many members have it. Rare numbers are
 * pooled with the next. */
static void check_shares(const char *what, const char *column, const char *call, const char *ways,
                         int bound) {
    enum { SEEDS = 2, DRAWS = 1500, LEAST_EXPECTED = 10 };
    const int *drawn =
        draw(column, text_of("%s, 'sample', seed, top(%d))", call, DRAWS), SEEDS, DRAWS, bound);
    double *shares = scratch(bound, sizeof *shares);
    int *cells = scratch(bound, sizeof *cells);
    double all = 0;
    sqlite3_stmt *query = prepare(ways);
    while (sqlite3_step(query) == SQLITE_ROW)
        all += shares[sqlite3_column_int(query, 0)] = sqlite3_column_double(query, 1);
    sqlite3_finalize(query);
    for (int i = 0; i < SEEDS * DRAWS; i++)
        cells[drawn[i]]++;
    double statistic = 0;
    double expected = 0;
    double later = SEEDS * DRAWS;
    int freedom = -1;
    for (int i = 0, seen = 0; i < bound; i++) {
        expected += shares[i] / all * SEEDS * DRAWS;
        seen += cells[i];
        if (i == bound - 1 || (expected >= LEAST_EXPECTED && later - expected >= LEAST_EXPECTED)) {
            statistic += pearson(&seen, 1, expected);
            freedom++;
            later -= expected;
            expected = seen = 0;
        }
    }
    judge(what, statistic, freedom);
}

/* A JSON array of the expression, for i from 1 to n. */
static const char *list_of(const char *expression, int n) {
    return text_of("(SELECT json_group_array(%s) FROM (SELECT e1 AS i FROM ksubsets(%d, 1)))",
                   expression, n);
}

/* Where item 1 stands, against the counts with that item held to each position. */
static void check_first_item(const char *what, int n, const char *rules) {
    check_shares(what,
                 "(SELECT key FROM (SELECT value AS sequence), json_each(sequence) WHERE atom = 1)",
                 text_of("permutations(%d, %s", n, rules),
                 text_of("SELECT e1 - 1, perm_count(%d, %s, only_at(json_set(%s, '$[0]', e1))) "
                         "FROM ksubsets(%d, 1)",
                         n, rules, list_of("NULL", n), n),
                 n);
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    check_small_set("subsets that sum to 10",
                    text_of("subsets(10, sum_exactly(10, %s)", list_of("i", 10)), 600);
    check_small_set("picks under a quota and a sum",
                    text_of("kmultisets(20, 5, at_most(3, %s), sum_at_most(14, %s)",
                            list_of("i % 2", 20), list_of("i", 20)),
                    600);
    check_small_set("teams with a keeper each",
                    "groupings(9, 3, apart('[1,1,1,2,2,2,null,null,null]'), "
                    "together('[1,null,null,1,null,null,null,null,null]')",
                    600);
    check_small_set("seatings",
                    "circular_permutations(8, apart('[1,1,1,1,2,2,3,3]'), "
                    "together('[1,null,null,null,1,null,null,null]')",
                    800);
    check_small_set("gifts",
                    "permutations(8, "
                    "never_at('[[1,2,3,4],[1,2,3,4],[1,2,3,4],[1,2,3,4],[5,6,7,8],[5,6,7,8,1],[5,6,"
                    "7,8,1,2],[5,6,7,8,2,3]]')",
                    800);
    check_small_set("tasks", "permutations(9, requires('[null,1,2,3,1,5,6,7,[4,8]]', 9)", 600);

    const char *capped =
        text_of("60, 10, %s, sum_at_most(130, %s)", list_of("i % 7", 60), list_of("i", 60));
    check_shares("totals of 10 from 60 under a cap", "total", text_of("ksubsets(%s", capped),
                 text_of("SELECT total, ways FROM ksubset_totals(%s)", capped), 61);
    check_first_item("an item among 30 kept apart", 30,
                     text_of("apart(%s)", list_of("(i > 14) + (i > 24)", 30)));
    check_first_item("a task among 24", 24,
                     text_of("requires(%s, 24)", list_of("iif(i < 22, i + 3, NULL)", 24)));
    return harness_close("sampling");
}
