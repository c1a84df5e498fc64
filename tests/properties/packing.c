/* bin_packings under rules, bounds and best-first orderings, against all growth strings, which are
 * built, weighed and filtered here. */
#include "properties/harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 80, MOST_ITEMS = 8, MOST_SPLITS = 4140, LABELS = 3, MOST_ROWS = 100 };

typedef enum Measure { SPREAD, HEAVIEST, SIZE, MEASURES } Measure;

static const char *const columns[] = {"spread", "heaviest", "size"};
static const char *const orderings[] = {"balanced", "lightest", "fewest"};

typedef struct Split {
    unsigned groups[MOST_ITEMS]; /* a bit for each item */
    double measures[MEASURES];
    bool is_kept;
} Split;

typedef struct Case {
    int n;
    int k; /* or 0 */
    double weights[MOST_ITEMS];
    const char *list;
    const char *head; /* the table, up to its ordering */
    Split *splits;    /* by rank */
    int count;
} Case;

static uint64_t seed = 22;

static int between(int low, int high) {
    return low + random_below(&seed, high - low + 1);
}

static bool one_in(int chances) {
    return random_below(&seed, chances) == 0;
}

static double sum_of(const double *weights, unsigned group) {
    double sum = 0;
    for (int i = 0; group >> i; i++)
        sum += group >> i & 1 ? weights[i] : 0;
    return sum;
}

/* ---- The family ---- */

/* Quarters are exact both as decimals and as doubles. Thirds are floating point. */
static const char *random_list(int n, double *weights) {
    const int sort = between(0, 7);
    const int step = one_in(4) ? 5 : 1;
    const int most = one_in(3) ? 4 : 30;
    const int least = one_in(5) ? -most : one_in(4) ? 0 : one_in(2) ? most / 3 : 1;
    const char *list = "";
    for (int i = 0; i < n; i++) {
        weights[i] = step * between(least, sort == 2 ? least / 2 + 1 + most * (least > 0) : most);
        weights[i] = sort == 0 ? weights[i] / 4 : sort == 1 ? weights[i] + 1.0 / 3 : weights[i];
        list = text_of(sort < 2 ? "%s,%!.17g" : "%s,%.0f", list, weights[i]);
    }
    return text_of("[%s]", list + 1);
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as there are items */
static void add_splits(Case *c, Split split, int item, int groups) {
    for (int group = 0; item < c->n && group <= groups; group++) {
        split.groups[group] ^= 1U << item;
        add_splits(c, split, item + 1, groups + (group == groups));
        split.groups[group] ^= 1U << item;
    }
    if (item < c->n || (c->k > 0 && groups != c->k))
        return;
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (int group = 0; group < groups; group++) {
        least = fmin(least, sum_of(c->weights, split.groups[group]));
        most = fmax(most, sum_of(c->weights, split.groups[group]));
    }
    memcpy(split.measures, (double[]){most - least, most, groups}, sizeof split.measures);
    c->splits[c->count++] = split;
}

/* ---- Rules. Each is made to fit a witness, or nearly. ---- */

static void keep_sums(Case *c, const double *weights, double least, double most) {
    for (Split *split = c->splits; split < c->splits + c->count; split++)
        for (int group = 0; group < split->measures[SIZE]; group++) {
            const double sum = sum_of(weights, split->groups[group]);
            split->is_kept &= least <= sum && sum <= most;
        }
}

static double extreme_sum(const Split *split, const double *weights, int side) {
    double extreme = -HUGE_VAL;
    for (int group = 0; group < split->measures[SIZE]; group++)
        extreme = fmax(extreme, side * sum_of(weights, split->groups[group]));
    return side * extreme;
}

static const char *sum_rule(Case *c, const Split *witness) {
    double own[MOST_ITEMS];
    const bool has_own = one_in(3);
    const char *list = has_own ? random_list(c->n, own) : c->list;
    const double *weights = has_own ? own : c->weights;
    const int side = one_in(4) ? -1 : 1;
    const double bound = round(extreme_sum(witness, weights, side)) + side * between(-1, 3);
    keep_sums(c, weights, side < 0 ? bound : -HUGE_VAL, side < 0 ? HUGE_VAL : bound);
    return text_of("sum_at_%s(%.0f, %Q)", side < 0 ? "least" : "most", bound, list);
}

static const char *size_rule(Case *c, const Split *witness) {
    static const double ones[MOST_ITEMS] = {1, 1, 1, 1, 1, 1, 1, 1};
    const int least = (int)extreme_sum(witness, ones, -1) + between(-1, one_in(4));
    const int most = (int)extreme_sum(witness, ones, 1) + between(0, 1);
    keep_sums(c, ones, least, most);
    return text_of("size_between(%d, %d)", least, most);
}

static const char *label_rule(Case *c) {
    static const char *const rules[] = {"apart(", "together(", "at_most(2, ", "at_least(1, "};
    const int rule = between(0, LENGTH_OF(rules) - 1);
    double carries[LABELS][MOST_ITEMS] = {{0}};
    const char *labels = "";
    for (int i = 0; i < c->n; i++) {
        const int label = one_in(2) ? -1 : between(0, rule == 3 ? 0 : LABELS - 1);
        labels = text_of(label < 0 ? "%s,null" : "%s,%d", labels, label);
        if (label >= 0)
            carries[label][i] = 1;
    }
    for (int label = 0; label < LABELS; label++) {
        const double all = sum_of(carries[label], (1U << c->n) - 1);
        if (rule != 1 && all > 0)
            keep_sums(c, carries[label], rule == 3, rule == 0 ? 1 : rule == 2 ? 2 : all);
        for (Split *split = c->splits; rule == 1 && split < c->splits + c->count; split++)
            split->is_kept &= extreme_sum(split, carries[label], 1) == all;
    }
    return text_of("%s'[%s]')", rules[rule], labels + 1);
}

static void choose_case(Case *c) {
    c->n = one_in(8) ? between(1, 4) : between(5, MOST_ITEMS);
    c->k = one_in(2) ? 0 : between(1, c->n / 2 + 1);
    c->list = random_list(c->n, c->weights);
    c->splits = scratch(MOST_SPLITS, sizeof *c->splits);
    add_splits(c, (Split){.is_kept = true}, 0, 0);
    c->head = text_of("bin_packings(%d%s, %Q", c->n, c->k ? text_of(", %d", c->k) : "", c->list);
    const Split *witness = &c->splits[between(0, c->count - 1)];
    for (int rules = one_in(2) ? 1 : between(0, 3); rules > 0; rules--)
        c->head = text_of("%s, %s", c->head,
                          one_in(2)   ? sum_rule(c, witness)
                          : one_in(3) ? size_rule(c, witness)
                                      : label_rule(c));
}

/* ---- Queries ---- */

static const char *random_where(Case *c, bool bounds_rank) {
    const char *where = "1";
    for (int measure = 0; measure < MEASURES; measure++) {
        const int side = one_in(3) ? -1 : 1;
        const double bound = round(c->splits[between(0, c->count - 1)].measures[measure]);
        if (!one_in(4))
            continue;
        where =
            text_of("%s AND %s %s %.0f", where, columns[measure], side < 0 ? ">=" : "<=", bound);
        for (Split *split = c->splits; split < c->splits + c->count; split++)
            split->is_kept &= side * split->measures[measure] <= side * bound;
    }
    const int first = between(0, c->count / 2);
    const int last = between(first, c->count - 1);
    for (int rank = 0; bounds_rank && rank < c->count; rank++)
        c->splits[rank].is_kept &= first <= rank && rank <= last;
    return bounds_rank ? text_of("%s AND rank BETWEEN %d AND %d", where, first, last) : where;
}

/* The first that is still kept, among those that are best if there is a measure; or -1. */
static int next_expected(const Case *c, int measure, bool backwards) {
    int best = -1;
    for (int i = 0; i < c->count; i++) {
        const int rank = backwards ? c->count - 1 - i : i;
        if (c->splits[rank].is_kept &&
            (best < 0 || (measure >= 0 &&
                          c->splits[rank].measures[measure] < c->splits[best].measures[measure])))
            best = rank;
    }
    return best;
}

static void drop_similar(Case *c, const Split *row, int most) {
    for (Split *split = c->splits; split < c->splits + c->count; split++)
        for (int i = 0; split->is_kept && i < row->measures[SIZE] * MOST_ITEMS; i++)
            split->is_kept = __builtin_popcount(row->groups[i / MOST_ITEMS] &
                                                split->groups[i % MOST_ITEMS]) <= most;
}

typedef struct Expectation {
    int measure; /* by which the rows ascend, or -1 */
    bool by_rank;
    bool backwards;
    int sharing;
} Expectation;

static void check_rows(const Case *given, const char *tail, Expectation expected) {
    Case c = *given;
    c.splits =
        memcpy(scratch(c.count, sizeof *c.splits), c.splits, (size_t)c.count * sizeof *c.splits);
    const char *sql = text_of("SELECT rank, spread, heaviest, size FROM %s%s", c.head, tail);
    sqlite3_stmt *statement = prepare(sql);
    bool ok = true;
    int rows = 0;
    for (; ok && rows < MOST_ROWS; rows++) {
        const int first = next_expected(&c, expected.measure, expected.backwards);
        ok = sqlite3_step(statement) == (first < 0 ? SQLITE_DONE : SQLITE_ROW);
        if (!ok || first < 0)
            break;
        Split *row = &c.splits[sqlite3_column_int(statement, 0)];
        ok = row->is_kept && (!expected.by_rank || row == &c.splits[first]) &&
             (expected.measure < 0 ||
              row->measures[expected.measure] == c.splits[first].measures[expected.measure]);
        for (int measure = 0; measure < MEASURES; measure++)
            ok &= sqlite3_column_double(statement, 1 + measure) == row->measures[measure];
        row->is_kept = false;
        if (expected.sharing > 0)
            drop_similar(&c, row, expected.sharing);
    }
    tally_check(&tally, ok, "row %d of %s: %s", rows, sql, sqlite3_errmsg(db));
    count_query(rows > 0);
    sqlite3_finalize(statement);
}

static void play_packings(void) {
    Case c = {0};
    choose_case(&c);
    const int sharing = between(1, 3);
    const int shared = between(0, MEASURES - 1);
    check_rows(&c, text_of(", sharing_at_most(%d))", sharing),
               (Expectation){-1, true, false, sharing});
    check_rows(&c, text_of(", sharing_at_most(%d), %Q)", sharing, orderings[shared]),
               (Expectation){shared, .sharing = sharing});
    int kept = 0;
    for (int i = 0; i < c.count; i++)
        kept += c.splits[i].is_kept;
    if (kept < 500)
        expect_true_under_effort(text_of("%s, %Q", c.head, orderings[shared]), columns[shared],
                                 "best_possible", one_in(2) ? "1e-4" : "1e-3");
    expect_sql(text_of("SELECT bin_packing_count(%d%s%s)", c.n, c.k ? text_of(", %d", c.k) : "",
                       strstr(c.head, c.list) + strlen(c.list) + 1),
               text_of("%d|\n", kept));
    const char *where = random_where(&c, one_in(5));
    const bool backwards = one_in(3);
    const char *direction = backwards ? "DESC" : "ASC";
    for (int measure = 0; measure < MEASURES; measure++)
        check_rows(&c, text_of(", %Q) WHERE %s", orderings[measure], where),
                   (Expectation){.measure = measure});
    check_rows(&c, text_of(") WHERE %s ORDER BY rank %s", where, direction),
               (Expectation){-1, true, backwards, 0});
    check_rows(&c, text_of(") WHERE %s ORDER BY spread, rank %s", where, direction),
               (Expectation){SPREAD, true, backwards, 0});
    check_rows(&c, text_of(", '%s') WHERE %s", one_in(2) ? "any" : "sample", where),
               (Expectation){.measure = -1});
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    play_rounds(play_packings, ROUNDS);
    return harness_close("packing");
}
