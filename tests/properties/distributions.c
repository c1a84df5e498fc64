/* The tables of totals: small ones against GROUP BY on the family's own table, large ones against
 * the schoolbook recurrence, and any WHERE against the same condition as a plain filter. */
#include "properties/distribution_model.h"
#include "properties/weights.h"

#include <stdlib.h>
#include <string.h>

static const char *const prefixes[DRAWS] = {"subset", "ksubset", "kmultiset", "distinct_ksubset",
                                            "ktuple"};

/* ---- Small families ---- */

static const char *random_source(uint64_t *seed, Sort sort, int n) {
    if (random_below(seed, 8) == 0)
        return text_of("%d", n);
    if (random_below(seed, 8) > 0 || n == 0)
        return random_weights(seed, sort, n);
    const int first = random_below(seed, 9) - 6;
    const int stride = random_below(seed, 7) - 3;
    const char *evenly_spaced = text_of("%d", first);
    for (int i = 1; i < n; i++)
        evenly_spaced = text_of("%s,%d", evenly_spaced, first + i * stride);
    return text_of("[%s]", evenly_spaced);
}

static const char *random_arguments(uint64_t *seed, Draw draw, Sort sort) {
    if (draw == DRAWS) { /* axes, whose magnitudes must together stay exact */
        const char *axes = "";
        for (int i = random_below(seed, sort == SORT_LONG_CENTS ? 2 : 5); i > 0; i--)
            axes = text_of("%s%s%s", axes, *axes ? "," : "",
                           random_source(seed, sort, 1 + random_below(seed, 5)));
        return text_of("'[%s]'", axes);
    }
    const bool repeats = draw == DRAW_AGAIN || draw == DRAW_TUPLE;
    const int n = random_below(seed, repeats ? 6 : 9);
    const char *source = text_of("'%s'", random_source(seed, sort, n));
    return draw == DRAW_ANY ? source
                            : text_of("%s, %d", source, random_below(seed, repeats ? 5 : n + 2));
}

/* A total that occurs, or something near one, in any type. */
static const char *random_bound(uint64_t *seed, const char *table) {
    static const char *const forms[] = {
        "%s",       "%s",       "%s",         "%s + 1",    "%s - 0.5",
        "%s * 1.0", "%s || ''", "%s + 0.001", "' ' || %s", "NULL",
        "'many'",   "x'31'",    "1e300",      "-1e300",    "%s COLLATE rtrim"};
    return text_of(PICK(seed, forms), text_of("(SELECT total FROM %s LIMIT 1 OFFSET %d)", table,
                                              random_below(seed, 1 << random_below(seed, 5))));
}

/* The oracle is an ordinary table that gives `total` the same affinity. */
static void check_conditions(uint64_t *seed, const char *table) {
    static const char *const shapes[] = {"total = %s",
                                         "total IS %s",
                                         "total < %s",
                                         "total >= %s",
                                         "total > %s AND total <= %s",
                                         "total IN (%s, %s, %s)",
                                         "total IN (%s, %s) AND total > %s",
                                         "total IN (%s, %s) AND total IN (%s, 0, 1, 2)",
                                         "total < %s OR total = %s"};
    static const char query[] = "SELECT ways, ways_at_most, ways_at_least FROM %s"
                                " WHERE %s ORDER BY total %s";
    execute(text_of("DELETE FROM copy; INSERT INTO copy"
                    " SELECT total, ways, ways_at_most, ways_at_least FROM %s",
                    table));
    const char *bounds[3];
    for (int i = 0; i < LENGTH_OF(bounds); i++)
        bounds[i] = random_bound(seed, table);
    const char *condition = text_of(PICK(seed, shapes), bounds[0], bounds[1], bounds[2]);
    const char *direction = random_below(seed, 2) ? "DESC" : "";
    expect_sql(text_of(query, table, condition, direction),
               rows_of_sql(text_of(query, "copy", condition, direction)));
}

static void check_small(uint64_t *seed) {
    const Draw draw = (Draw)random_below(seed, DRAWS + 1);
    const Sort sort = (Sort)random_below(seed, SORT_DOUBLE);
    const char *prefix = draw == DRAWS ? "tuple" : prefixes[draw];
    const char *arguments = random_arguments(seed, draw, sort);
    const char *table = text_of("%s_totals(%s)", prefix, arguments);
    expect_sql(text_of("SELECT quote(total), ways, ways_at_most, ways_at_least, quote(p),"
                       " quote(p_at_most), quote(p_at_least) FROM %s",
                       table),
               rows_of_sql(text_of(
                   "SELECT quote(total), n, low, high, quote(n / whole), quote(low / whole),"
                   " quote(high / whole) FROM (SELECT total, n, sum(n) OVER (ORDER BY total) low,"
                   " sum(n) OVER (ORDER BY total DESC) high, 1.0 * sum(n) OVER () whole"
                   " FROM (SELECT total, count(*) n FROM %ss(%s) GROUP BY total)) ORDER BY total",
                   prefix, arguments)));
    if (sort != SORT_LONG_CENTS) /* a NUMERIC column would store a whole REAL as an INTEGER */
        check_conditions(seed, table);
}

/* ---- Large families ---- */

static bool is_count(sqlite3_stmt *row, int column, const mpz_t ways, const Counts *counts) {
    const int type = mpz_sizeinbase(ways, 2) < 64 ? SQLITE_INTEGER : SQLITE_TEXT;
    return sqlite3_column_type(row, column) == type &&
           strcmp((const char *)sqlite3_column_text(row, column), digits_of(ways)) == 0 &&
           is_nearest_double(sqlite3_column_double(row, column + 1), ways, counts->all);
}

/* The table's totals are the model's times `scale`; those from `low` to `high` are asked for. */
static void check_rows(const char *table, const Counts *counts, long long scale, int low,
                       int high) {
    sqlite3_stmt *row = prepare(
        text_of("SELECT total, ways, p, ways_at_most, p_at_most, ways_at_least, p_at_least FROM %s"
                " WHERE total BETWEEN %lld AND %lld",
                table, low * scale, high * scale));
    mpz_t at_most;
    mpz_t at_least;
    mpz_init(at_most);
    mpz_init(at_least);
    bool ok = true;
    int total = 0;
    for (; ok && total <= high && total < counts->size; total++) {
        mpz_sub(at_least, counts->all, at_most);
        mpz_add(at_most, at_most, counts->ways[total]);
        if (total >= low && mpz_sgn(counts->ways[total]))
            ok = sqlite3_step(row) == SQLITE_ROW && sqlite3_column_int64(row, 0) == total * scale &&
                 is_count(row, 1, counts->ways[total], counts) &&
                 is_count(row, 3, at_most, counts) && is_count(row, 5, at_least, counts);
    }
    tally_check(&tally, ok && sqlite3_step(row) == SQLITE_DONE, "%s: wrong near %d in %d..%d: %s",
                table, total - 1, low, high, sqlite3_errmsg(db));
    sqlite3_finalize(row);
    mpz_clear(at_most);
    mpz_clear(at_least);
}

static const char *table_of(Draw draw, const int *items, int n, int k, const char *more) {
    sqlite3_str *list = sqlite3_str_new(NULL);
    for (int i = 0; i < n; i++)
        sqlite3_str_appendf(list, "%s%d", i > 0 ? "," : "", items[i]);
    return text_of("%s_totals('[%s%s]'%s)", prefixes[draw], finish_text(list), more,
                   draw == DRAW_ANY ? "" : text_of(", %d", k));
}

/* Counts of several words. An outlier, which the model never picks, spreads the totals so wide that
 * they are counted from one end, or kept sparse. */
static void check_large(uint64_t *seed, Draw draw) {
    enum { MOST_ITEMS = 150 };
    const bool repeats = draw == DRAW_AGAIN || draw == DRAW_TUPLE;
    const bool is_even = random_below(seed, 5) == 0;
    const int n = is_even ? 2 + random_below(seed, repeats ? 8 : 70)
                          : 2 + random_below(seed, draw == DRAW_TUPLE ? 6 : MOST_ITEMS - 2);
    const int k = random_below(seed, draw == DRAW_TUPLE ? 100 : draw == DRAW_AGAIN ? 25 : n + 1);
    const int range =
        random_below(seed, 4) == 0 ? 2 : 3 + random_below(seed, draw == DRAW_DISTINCT ? 40 : 12);
    int items[MOST_ITEMS];
    for (int i = 0; i < n; i++)
        items[i] = is_even ? i + 1 : random_below(seed, range);
    Counts counts = counts_of(draw, items, n, k);
    check_rows(table_of(draw, items, n, k, ""), &counts, 1, 0, counts.size);
    counts_free(&counts);
    if (is_even)
        return;

    static const char *const outliers[] = {",1000003", ",1000000000000003", ",-1000003",
                                           ",-1000000000000003"};
    const char *table = table_of(draw, items, n, k, PICK(seed, outliers));
    const char *plain = table_of(draw, items, n, k, "");
    const char *expected = rows_of_sql(text_of("SELECT total, ways FROM %s", plain));
    static const char query[] = "SELECT total, ways FROM %s WHERE %stotal BETWEEN 0 AND 100000";
    expect_sql(text_of(query, table, ""), expected);
    if (!repeats || k < 25)
        expect_sql(text_of(query, table, "+"), expected);
}

/* One total of many items is counted by halves. Some totals do not occur. */
static void check_spots(uint64_t *seed) {
    enum { MOST_ITEMS = 150 };
    const int n = 20 + random_below(seed, random_below(seed, 2) ? 5 : MOST_ITEMS - 20);
    const int least = random_below(seed, 2) * 30;
    const int range = random_below(seed, 3) ? 60 : 2 + random_below(seed, 3);
    int items[MOST_ITEMS];
    for (int i = 0; i < n; i++)
        items[i] = least + random_below(seed, range);
    Counts counts = counts_of(DRAW_ANY, items, n, 0);
    for (int i = 0; i < 8; i++) {
        const int from_end = random_below(seed, i < 4 || counts.size < 100 ? counts.size : 100);
        const int total = i % 2 ? from_end : counts.size - 1 - from_end;
        check_rows(table_of(DRAW_ANY, items, n, 0, ""), &counts, 1, total, total);
    }
    counts_free(&counts);
}

/* 1,100 coins have more outcomes than a double can count, and shares down through the subnormals to
 * 0. Those of the loaded coin are no binary fractions. */
static void check_far_tails(void) {
    static const int coin[] = {0, 1};
    static const int loaded[] = {0, 1, 1};
    Counts counts = counts_of(DRAW_TUPLE, coin, 2, 1100);
    check_rows("ktuple_totals('[0,1000]', 1100)", &counts, 1000, 0, counts.size);
    counts_free(&counts);
    counts = counts_of(DRAW_TUPLE, loaded, 3, 700);
    check_rows("ktuple_totals('[0,1,1]', 700)", &counts, 1, 0, counts.size);
    counts_free(&counts);
}

/* A join asks for one total after another, so that a distribution that was counted from one end
 * must be counted further, or from the other. */
static void check_lookups(uint64_t *seed, Draw draw) {
    int items[17];
    for (int i = 0; i < LENGTH_OF(items); i++)
        items[i] = random_below(seed, 1 << (7 + i));
    const char *table = table_of(draw, items, LENGTH_OF(items), 3, "");
    execute(text_of("DELETE FROM copy; INSERT INTO copy SELECT total, ways, ways_at_most,"
                    " ways_at_least FROM %s WHERE +total %% 7 < 2 ORDER BY %s",
                    table, random_below(seed, 2) ? "total" : "total * 7919 % 101, total DESC"));
    expect_sql(text_of("SELECT t.total, t.ways, t.ways_at_most, t.ways_at_least"
                       " FROM copy CROSS JOIN %s t ON t.total = copy.total",
                       table),
               rows_of_sql("SELECT * FROM copy"));
}

/* Many short lists are merged into one long one. */
static void check_scattered(uint64_t *seed) {
    static const char *const calls[][2] = {
        {"ksubset", "'%s', 2"}, {"kmultiset", "'%s', 2"}, {"tuple", "'[%s, 9, [7e14, 0, 1]]'"}};
    for (int i = 0; i < LENGTH_OF(calls); i++) {
        sqlite3_str *list = sqlite3_str_new(NULL);
        for (int j = 0; j < 160; j++)
            sqlite3_str_appendf(list, "%s%lld", j > 0 ? "," : "",
                                random_below(seed, 90) * 100000000003LL + random_below(seed, 50));
        const char *arguments = text_of(calls[i][1], text_of("[%s]", finish_text(list)));
        expect_sql(text_of("SELECT total, ways FROM %s_totals(%s)", calls[i][0], arguments),
                   rows_of_sql(text_of("SELECT total, count(*) FROM %ss(%s) GROUP BY total",
                                       calls[i][0], arguments)));
    }
}

/* ---- Stopping ---- */

static int stop_at_once(void *unused) {
    (void)unused;
    return 1;
}

/* Each works long before its first row. A period of 1,000 is far more than its own steps. */
static void check_interruption(void) {
    static const char *const calls[] = {
        "subset_totals(1800)", "ksubset_totals(2000, 1000)", "ktuple_totals(6, 10000)",
        "kmultiset_totals('[1,2,4,8,16,32,64]', 600)",
        "tuple_totals('[[0, 7], 200000, [0, 1000000000000, 3000000000001]]')"};
    sqlite3_progress_handler(db, 1000, stop_at_once, NULL);
    for (int i = 0; i < LENGTH_OF(calls); i++)
        expect_sql(text_of("SELECT total FROM %s LIMIT 1", calls[i]), "error: interrupted");
    sqlite3_progress_handler(db, 0, NULL, NULL);
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    const long rounds = rounds_asked(60);
    uint64_t seed = 12;
    execute("CREATE TABLE copy(total NUMERIC, ways, ways_at_most, ways_at_least)");
    for (int round = 0; round < rounds; round++) {
        const size_t mark = scratch_mark();
        for (int i = 0; i < 15; i++)
            check_small(&seed);
        check_large(&seed, (Draw)(round % DRAWS));
        if (round % 3 == 0)
            check_spots(&seed);
        if (round % 4 == 0)
            check_lookups(&seed, (Draw)(round % DRAWS));
        if (round % 60 == 0)
            check_scattered(&seed);
        scratch_release(mark);
    }
    check_far_tails();
    check_interruption();
    return harness_close("distributions");
}
