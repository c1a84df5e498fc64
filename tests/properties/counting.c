/* Counts, distributions and samples of sets and splits under rules, against the members that meet
 * the rules' definitions. */
#include "properties/harness.h"
#include "properties/rule_model.h"

#include <stdlib.h>

enum { ROUNDS = 60, QUERIES_PER_ROUND = 6 };

static uint64_t seed = 20;

static int compare_totals(const void *a, const void *b) {
    return (*(const long long *)a > *(const long long *)b) -
           (*(const long long *)a < *(const long long *)b);
}

static void check_totals(const RuledFamily *family) {
    long long *totals = scratch(family->count + 1, sizeof *totals);
    sqlite3_str *expected = sqlite3_str_new(NULL);
    for (int i = 0; i < family->count; i++)
        totals[i] = family->members[i].total;
    qsort(totals, (size_t)family->count, sizeof *totals, compare_totals);
    for (int first = 0, end = 0; first < family->count; first = end) {
        while (end < family->count && totals[end] == totals[first])
            end++;
        sqlite3_str_appendf(expected, "%lld|%d|%d|\n", totals[first], end - first, end);
    }
    expect_sql(
        text_of(
            "SELECT total, ways, CAST(round(p_at_most * %d) AS INTEGER) FROM %s_totals(%s, %s%s)",
            family->count, family->prefix, family->parameters, family->weights, family->rules),
        finish_text(expected));
}

/* A whole sample has each member once, with its rank in lex. */
static void check_sample(const RuledFamily *family) {
    const long long most = family->count > 0 && random_below(&seed, 2)
                               ? family->members[random_below(&seed, family->count)].total
                               : 1000000;
    sqlite3_str *expected = sqlite3_str_new(NULL);
    for (const RuledMember *member = family->members; member < family->members + family->count;
         member++)
        if (member->total <= most)
            sqlite3_str_appendf(expected, "%lld|'%s'|\n", member->rank, member->value);
    expect_sql(
        text_of(
            "SELECT rank, value FROM %ss(%s, %s%s, 'sample', %d) WHERE %s <= %lld ORDER BY +rank",
            family->prefix, family->parameters, family->weights, family->rules,
            random_below(&seed, 1000), family->table == RULED_GROUPINGS ? "spread" : "total", most),
        finish_text(expected));
}

static void play_round(void) {
    const RuledFamily whole = random_ruled_family(&seed);
    for (int i = 0; i < QUERIES_PER_ROUND; i++) {
        const RuledFamily family = with_random_rules(&seed, &whole, 4);
        expect_sql(text_of("SELECT %s_count(%s%s)", family.prefix, family.parameters, family.rules),
                   text_of("%d|\n", family.count));
        if (family.table != RULED_GROUPINGS)
            check_totals(&family);
        check_sample(&family);
        count_query(family.count > 0);
    }
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    play_rounds(play_round, ROUNDS);
    return harness_close("counting");
}
