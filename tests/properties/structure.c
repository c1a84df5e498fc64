/* The ordering `any`, and models with the structure that it and presolving look for: covers,
 * conflicts in pairs, and items that are multiples of a few kinds. All against brute force. */
#include "properties/rule_model.h"

#include <stdlib.h>

enum { ROUNDS = 60, MOST_ITEMS = 13, MOST_LABELS = 80, KINDS = 3 };

/* Subsets are bit masks with the first item on top, so that a mask is its own rank. */
typedef struct Problem {
    int n;
    int profits[MOST_ITEMS];
    bool *is_excluded; /* by mask */
    const char *rules;
} Problem;

typedef struct Choice {
    int key;
    int mask;
} Choice;

static uint64_t seed = 22;

static int between(int low, int high) {
    return low + random_below(&seed, high - low + 1);
}

/* ---- Any rules, on any table ---- */

/* No two rows share too much, and no member that shares little with all of them is left out. */
static void check_any_sharing(const RuledFamily *family, const char *call) {
    const int most = random_below(&seed, 3);
    const char *sql = text_of("SELECT rank FROM %s, sharing_at_most(%d))", call, most);
    sqlite3_stmt *rows = prepare(sql);
    bool *is_ruled_out = scratch(family->count + 1, sizeof *is_ruled_out);
    bool ok = true;
    while (ok && sqlite3_step(rows) == SQLITE_ROW) {
        int row = 0;
        while (row < family->count && family->members[row].rank != sqlite3_column_int64(rows, 0))
            row++;
        ok = row < family->count && !is_ruled_out[row];
        for (int i = 0; ok && i < family->count; i++)
            is_ruled_out[i] |=
                i == row || picks_shared(&family->members[row], &family->members[i]) > most;
    }
    sqlite3_finalize(rows);
    for (int i = 0; i < family->count; i++)
        ok &= is_ruled_out[i];
    tally_check(&tally, ok, "%s", sql);
}

static void check_any(const RuledFamily *whole) {
    const RuledFamily family = with_random_rules(&seed, whole, 3);
    const char *call = text_of("%ss(%s, %s%s, 'any'", family.prefix, family.parameters,
                               family.weights, family.rules);
    const long long floor = family.count > 0 ? family.members[family.count / 2].rank : 0;
    const int top = between(0, 20);
    sqlite3_str *expected = sqlite3_str_new(NULL);
    for (int i = 0; i < family.count; i++)
        sqlite3_str_appendf(expected, "%lld|'%s'|\n", family.members[i].rank,
                            family.members[i].value);
    const char *rows = finish_text(expected);
    expect_sql(text_of("SELECT rank, value FROM %s) ORDER BY +rank", call), rows);
    expect_sql(text_of("SELECT rank, value FROM %s) ORDER BY rank", call), rows);
    expect_sql(text_of("SELECT count(*) FROM %s) WHERE rank >= %lld", call, floor),
               text_of("%d|\n", family.count - family.count / 2));
    expect_sql(
        text_of("SELECT rank FROM %s, top(%d)) WHERE rank <= %lld ORDER BY rank", call, top, floor),
        rows_of_sql(text_of("WITH t AS MATERIALIZED (SELECT rank FROM %s) LIMIT %d) "
                            "SELECT rank FROM t WHERE rank <= %lld ORDER BY rank",
                            call, top, floor)));
    count_query(family.count > 0);
    if (family.count < 500)
        check_any_sharing(&family, call);
}

/* ---- Structured subsets ---- */

static int bit_of(const Problem *problem, int item) {
    return 1 << (problem->n - 1 - item);
}

static int sum_of(const Problem *problem, const int *weights, int mask) {
    int sum = 0;
    for (int item = 0; item < problem->n; item++)
        sum += mask & bit_of(problem, item) ? weights[item] : 0;
    return sum;
}

static const char *list_of(const Problem *problem, const int *numbers) {
    const char *list = text_of("%d", numbers[0]);
    for (int item = 1; item < problem->n; item++)
        list = text_of("%s,%d", list, numbers[item]);
    return text_of("'[%s]'", list);
}

/* Each label is the mask of its carriers. */
static void add_quota(Problem *problem, int least, int most, const int *labels, int count) {
    const char *entries = "";
    for (int item = 0; item < problem->n; item++) {
        const char *own = "";
        for (int label = 0; label < count; label++)
            if (labels[label] & bit_of(problem, item))
                own = text_of("%s%s%d", own, *own ? "," : "", label);
        entries = text_of("%s%s[%s]", entries, item > 0 ? "," : "", own);
    }
    problem->rules = text_of("%s, %s(%d, '[%s]')", problem->rules,
                             least == most ? "exactly"
                             : least > 0   ? "at_least"
                                           : "at_most",
                             least > 0 ? least : most, entries);
    for (int mask = 0; mask < 1 << problem->n; mask++) {
        for (int label = 0; label < count && !problem->is_excluded[mask]; label++) {
            const int picks = __builtin_popcount((unsigned)(mask & labels[label]));
            problem->is_excluded[mask] = picks < least || picks > most;
        }
    }
}

static void add_sum(Problem *problem, const int *weights, int relation, int bound) {
    static const char *const names[] = {"sum_at_most", "sum_exactly", "sum_at_least"};
    problem->rules = text_of("%s, %s(%d, %s)", problem->rules, names[relation + 1], bound,
                             list_of(problem, weights));
    for (int mask = 0; mask < 1 << problem->n; mask++) {
        const int excess = sum_of(problem, weights, mask) - bound;
        problem->is_excluded[mask] |= excess != 0 && excess * relation <= 0;
    }
}

static int random_mask(const Problem *problem, int draws) {
    int mask = 0;
    while (draws-- > 0)
        mask |= bit_of(problem, random_below(&seed, problem->n));
    return mask;
}

/* Most labels have one carrier in the planted set. */
static void add_cover(Problem *problem, int planted) {
    int labels[MOST_LABELS];
    const int count = between(2, 7);
    for (int label = 0; label < count; label++)
        do
            labels[label] = random_mask(problem, between(3, 8));
        while (__builtin_popcount((unsigned)(labels[label] & planted)) != 1 && between(0, 30) > 0);
    add_quota(problem, 1, between(0, 3) ? 1 : problem->n, labels, count);
}

static void add_conflicts(Problem *problem, int planted) {
    int labels[MOST_LABELS];
    const int count = between(problem->n, MOST_LABELS);
    (void)planted;
    for (int label = 0; label < count; label++)
        labels[label] = random_mask(problem, between(0, 9) ? 2 : 4);
    add_quota(problem, 0, 1, labels, count);
}

/* An item is a multiple of its kind in the profits and in each sum. */
static void add_kinds(Problem *problem, int planted) {
    int kinds[MOST_ITEMS] = {0};
    int multiples[MOST_ITEMS] = {0};
    const int most_multiple = between(1, 4);
    const int kind_count = between(1, KINDS);
    for (int item = 0; item < problem->n; item++) {
        kinds[item] = random_below(&seed, kind_count);
        multiples[item] = between(1, most_multiple) * (between(0, 19) ? 1 : -1);
    }
    for (int list = between(1, 2); list >= 0; list--) {
        int weights[MOST_ITEMS] = {0};
        int units[KINDS];
        for (int kind = 0; kind < KINDS; kind++)
            units[kind] = between(-2, 12);
        for (int item = 0; item < problem->n; item++)
            problem->profits[item] = weights[item] = units[kinds[item]] * multiples[item];
        if (list > 0)
            add_sum(problem, weights, between(-1, 1), sum_of(problem, weights, planted));
    }
}

static void add_sizes(Problem *problem, int planted) {
    const int least = __builtin_popcount((unsigned)planted);
    const int most = least + between(0, 2);
    problem->rules = text_of("%s, size_between(%d, %d)", problem->rules, least, most);
    for (int mask = 0; mask < 1 << problem->n; mask++)
        problem->is_excluded[mask] |=
            __builtin_popcount((unsigned)mask) < least || __builtin_popcount((unsigned)mask) > most;
}

static int compare_choices(const void *a, const void *b) {
    const Choice *first = a;
    const Choice *second = b;
    return first->key != second->key ? first->key - second->key : first->mask - second->mask;
}

/* `sign` turns a total into the sort key. */
static void check_rows(const Problem *problem, const char *ordering, int sign, int top,
                       const char *order_by) {
    Choice *choices = scratch(1 << problem->n, sizeof *choices);
    int count = 0;
    for (int mask = 0; mask < 1 << problem->n; mask++)
        if (!problem->is_excluded[mask])
            choices[count++] = (Choice){sign * sum_of(problem, problem->profits, mask), mask};
    qsort(choices, (size_t)count, sizeof *choices, compare_choices);
    sqlite3_str *expected = sqlite3_str_new(NULL);
    for (int i = 0; i < count && i < top; i++)
        sqlite3_str_appendf(expected, "%d|\n", choices[i].mask);
    expect_sql(text_of("SELECT rank FROM subsets(%d, %s%s, '%s', top(%d)) %s", problem->n,
                       list_of(problem, problem->profits), problem->rules, ordering, top, order_by),
               finish_text(expected));
    count_query(count > 0);
}

static void check_structure(void (*add)(Problem *, int)) {
    Problem problem = {between(8, MOST_ITEMS), .rules = ""};
    const int planted = random_mask(&problem, between(2, 6));
    const int most_profit = between(0, 1) ? 1 : 20;
    problem.is_excluded = scratch(1 << problem.n, sizeof(bool));
    for (int item = 0; item < problem.n; item++)
        problem.profits[item] = between(1, most_profit);
    add(&problem, planted);
    if (between(0, 3) == 0)
        add_sizes(&problem, planted);
    if (between(0, 5) == 0)
        (add == add_cover ? add_conflicts : add_cover)(&problem, planted);
    check_rows(&problem, "any", 0, 1 << MOST_ITEMS, "ORDER BY +rank");
    check_rows(&problem, "lex", 0, between(1, 100), "");
    check_rows(&problem, "highest", -1, between(1, 100), "");
    check_rows(&problem, "lowest", 1, between(1, 100), "");
}

static void play_round(void) {
    const RuledFamily family = random_ruled_family(&seed);
    check_any(&family);
    check_any(&family);
    check_structure(add_cover);
    check_structure(add_conflicts);
    check_structure(add_kinds);
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    play_rounds(play_round, ROUNDS);
    return harness_close("structure");
}
