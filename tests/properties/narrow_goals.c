/* Searches that waste enough steps to build tables of reachable sums, and to outgrow them. Each
 * family is scanned once without a WHERE clause, and the goals are applied to that scan in C. */
#include "properties/weights.h"

#include <string.h>

enum { SCANS = 4, GOALS = 16, LISTED_GOALS = 80, MOST_MEMBERS = 1 << 20 };

typedef struct Case {
    const char *table;
    int items;
    int axes;         /* of that many items each; 0 for a plain source */
    const char *rest; /* of the arguments */
    int least_size;
    int most_size;
} Case;

/* Each way of picking: once, again, from a multiset, and per axis. */
static const Case cases[] = {
    {"subsets", 17, 0, "", 0, 17},      {"subsets", 16, 0, "", 3, 7},
    {"subsets", 16, 0, "", 9, 16},      {"subsets", 16, 0, ", 'size'", 0, 16},
    {"ksubsets", 22, 0, ", 6", 6, 6},   {"ksubsets", 18, 0, ", 12", 12, 12},
    {"kmultisets", 16, 0, ", 5", 5, 5}, {"distinct_ksubsets", 12, 0, ", 8", 8, 8},
    {"ktuples", 8, 0, ", 5", 5, 5},     {"tuples", 4, 7, "", 7, 7},
};

/* These outgrow the first table only at a size where one sort of weight must do. */
static const Case larger_cases[] = {
    {"kmultisets", 24, 0, ", 6", 6, 6},
    {"distinct_ksubsets", 16, 0, ", 8", 8, 8},
    {"ktuples", 90, 0, ", 3", 3, 3},
    {"tuples", 9, 6, "", 6, 6},
};

typedef struct Scan {
    const char *source;
    double narrow; /* a width that few totals fall within */
    int count;
    double *totals; /* exact, since they are below 2^53 or REAL already */
    int *sizes;
} Scan;

static uint64_t seed = 1;

static const char *random_source(const Case *test, Sort sort) {
    const char *source = random_weights(&seed, sort, test->items);
    for (int axis = 1; axis < test->axes; axis++)
        source = text_of("%s,%s", source, random_weights(&seed, sort, test->items));
    if (test->axes > 0)
        source = text_of("[%s]", source);
    if (strcmp(test->table, "distinct_ksubsets") == 0) /* two copies of each */
        source = text_of("%.*s,%s", (int)strlen(source) - 1, source, source + 1);
    return source;
}

static const char *call_of(const Case *test, const char *source) {
    return text_of("%s(%s%s)", test->table, source, test->rest);
}

static Scan scan_all(const Case *test, Sort sort) {
    Scan scan = {random_source(test, sort), sort == SORT_WIDE ? 3e10 : 0.01, 0,
                 scratch(MOST_MEMBERS, sizeof(double)), scratch(MOST_MEMBERS, sizeof(int))};
    const char *call = call_of(test, text_of("%Q", scan.source));
    sqlite3_stmt *all = prepare(text_of("SELECT total, size FROM %s", call));
    for (; scan.count < MOST_MEMBERS && sqlite3_step(all) == SQLITE_ROW; scan.count++) {
        scan.totals[scan.count] = sqlite3_column_double(all, 0);
        scan.sizes[scan.count] = sqlite3_column_int(all, 1);
    }
    if (sqlite3_finalize(all) != SQLITE_OK || scan.count == 0 || scan.count == MOST_MEMBERS)
        give_up("cannot scan %s: %s", call, sqlite3_errmsg(db));
    return scan;
}

static bool has_size(const Case *test, const Scan *scan, int rank) {
    return scan->sizes[rank] >= test->least_size && scan->sizes[rank] <= test->most_size;
}

static double random_total(const Case *test, const Scan *scan) {
    int rank = 0;
    do
        rank = random_below(&seed, scan->count);
    while (!has_size(test, scan, rank));
    return scan->totals[rank];
}

static void add_goal(const Scan *scan, double low, double high, int first, int last) {
    sqlite3_stmt *insert =
        prepare(text_of("INSERT INTO goals VALUES (%Q, ?, ?, %d, %d)", scan->source, first, last));
    sqlite3_bind_double(insert, 1, low);
    sqlite3_bind_double(insert, 2, high);
    expect_rows(insert, "");
    sqlite3_finalize(insert);
}

/* The first goals, and every fourth, are just off a total. Every third has rank bounds. The width
 * changes twice, and a table made for one width cannot answer for a greater. */
static void add_goals(const Case *test, const Scan *scan, bool are_ranges, sqlite3_str *expected) {
    for (int goal = 0; goal < GOALS; goal++) {
        const double width = !are_ranges ? 0 : scan->narrow / (goal / (GOALS / 4) == 1 ? 1 : 32);
        const double miss = goal < 2 || goal % 4 == 0 ? 2 * scan->narrow : 0;
        const double low = random_total(test, scan) + miss - (goal % 2) * width;
        const double high = low + width;
        const int first = goal % 3 ? 0 : random_below(&seed, scan->count / 3);
        const int last = scan->count - 1 - first;
        add_goal(scan, low, high, first, last);
        for (int rank = first; rank <= last; rank++)
            if (scan->totals[rank] >= low && scan->totals[rank] <= high &&
                has_size(test, scan, rank))
                sqlite3_str_appendf(expected, "%lld|%d|\n", sqlite3_last_insert_rowid(db), rank);
    }
}

/* One statement serves all the goals, so later ones meet the tables of earlier ones, which must be
 * dropped when the weights change. */
static void check_join(const Case *test, const Scan *scans, int scan_count, bool are_ranges) {
    sqlite3_str *expected = sqlite3_str_new(NULL);
    execute("DELETE FROM goals");
    for (int i = 0; i < scan_count; i++)
        add_goals(test, &scans[i], are_ranges, expected);
    expect_sql(text_of("SELECT goals.rowid, rank FROM goals CROSS JOIN %s WHERE total %s "
                       "AND size BETWEEN %d AND %d AND rank BETWEEN first_rank AND last_rank",
                       call_of(test, "source"), are_ranges ? "BETWEEN low AND high" : "= low",
                       test->least_size, test->most_size),
               finish_text(expected));
}

/* One search for many totals at once, in both directions. */
static void check_list(const Case *test, const Scan *scan, int length) {
    bool *is_wanted = scratch(scan->count, sizeof *is_wanted);
    execute("DELETE FROM goals");
    for (int goal = 0; goal < length; goal++) {
        const double total = random_total(test, scan);
        add_goal(scan, total, total, 0, 0);
        for (int rank = 0; rank < scan->count; rank++)
            if (scan->totals[rank] == total)
                is_wanted[rank] = has_size(test, scan, rank);
    }
    for (int backwards = 0; backwards <= 1; backwards++) {
        sqlite3_str *expected = sqlite3_str_new(NULL);
        for (int i = 0; i < scan->count; i++) {
            const int rank = backwards ? scan->count - 1 - i : i;
            if (is_wanted[rank])
                sqlite3_str_appendf(expected, "%d|\n", rank);
        }
        expect_sql(text_of("SELECT rank FROM %s WHERE total IN (SELECT low FROM goals) "
                           "AND size BETWEEN %d AND %d ORDER BY rank %s",
                           call_of(test, text_of("%Q", scan->source)), test->least_size,
                           test->most_size, backwards ? "DESC" : ""),
                   finish_text(expected));
    }
}

static void check_case(const Case *test, int scan_count) {
    static const Sort sorts[SCANS] = {SORT_WIDE, SORT_MILLIONTHS, SORT_DOUBLE, SORT_CENTS};
    const size_t mark = scratch_mark();
    Scan scans[SCANS];
    for (int i = 0; i < scan_count; i++) {
        scans[i] = scan_all(test, sorts[i]);
        check_list(test, &scans[i], 5);
    }
    check_list(test, &scans[0], LISTED_GOALS);
    check_join(test, scans, scan_count, false);
    check_join(test, scans, scan_count, true);
    scratch_release(mark);
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    execute("CREATE TABLE goals(source, low, high, first_rank, last_rank)");
    for (int i = 0; i < LENGTH_OF(cases); i++)
        check_case(&cases[i], SCANS);
    for (int i = 0; i < LENGTH_OF(larger_cases); i++)
        check_case(&larger_cases[i], 1);
    return harness_close("narrow goals");
}
