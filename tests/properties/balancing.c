/* Spreads, totals, quotas and `balanced` in groupings, against a plain scan that is weighed,
 * filtered and sorted here. */
#include "properties/weights.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROUNDS = 150,
    QUERIES_PER_ROUND = 8,
    MOST_MEMBERS = 6000,
    MOST_ITEMS = 15,
    LABELS = 5,
    FREE = -1,
    MOST_ROWS = 200
};

typedef struct Member {
    long long rank;
    const char *value;
    unsigned groups[MOST_ITEMS]; /* a bit for each item */
    long long units;             /* the spread, if the weights are exact */
    double real;                 /* the spread as it is shown, unless they are integers */
} Member;

typedef struct Case {
    int n;
    int groups;
    const char *head; /* the table, up to its quotas */
    const char *ordering;
    long long one; /* in units; 0 for floating point */
    long long units[MOST_ITEMS];
    double reals[MOST_ITEMS];
    Member *members;
    int member_count;
} Case;

typedef struct Query {
    const Member **rows;
    int row_count;
    const char *quotas;
    const char *where;
    const Member *bounds[2]; /* bound to parameters, which keeps every bit */
} Query;

static uint64_t seed = 13;

static int between(int low, int high) {
    return low + random_below(&seed, high - low + 1);
}

static bool one_in(int chances) {
    return random_below(&seed, chances) == 0;
}

/* ---- Families ---- */

static const char *random_parameters(Case *c) {
    const char *sizes = "";
    c->n = between(one_in(10) ? 1 : 6, MOST_ITEMS);
    c->groups = between(1, c->n);
    if (!one_in(3))
        return text_of("%d, %d", c->n, c->groups);
    c->groups = 0;
    for (int left = c->n, size = 0; left > 0; left -= size, c->groups++) {
        size = size > 0 && size <= left && one_in(2) ? size : between(1, left);
        sizes = text_of("%s%s%d", sizes, *sizes ? "," : "", size);
    }
    return text_of("%d, '[%s]'", c->n, sizes);
}

/* Ratings in a few clusters, perhaps with outliers; or thirds, whose ties rounding breaks. */
static const char *random_ratings(Case *c) {
    const int clusters = between(1, 3);
    const int noise = one_in(2) ? 0 : between(1, 60);
    const int step = one_in(3) ? 25 : 1;
    const bool has_outliers = one_in(3);
    const char *list = "";
    c->one = one_in(6) ? 0 : 1;
    for (int i = 0; i < c->n; i++) {
        const int outlier = has_outliers && one_in(6) ? between(-3000, 3000) : 0;
        const int rating = step * (500 * between(1, clusters) + between(0, noise) + outlier);
        list =
            c->one ? text_of("%s,%d", list, rating) : text_of("%s,%!.17g", list, rating + 1.0 / 3);
    }
    return text_of("[%s]", list + 1);
}

static const char *choose_weights(Case *c) {
    const Sort sort = (Sort)random_below(&seed, SORT_COUNT);
    if (one_in(2) || (sort == SORT_HUGE && c->n > 8))
        return random_ratings(c);
    c->one = sort < SORT_CENTS         ? 1
             : sort == SORT_DOUBLE     ? 0
             : sort == SORT_MILLIONTHS ? 1000000
                                       : 100;
    return random_weights(&seed, sort, c->n);
}

/* Returns where the number ends. Decimals have no more places than `one` allows. */
static const char *read_number(const char *text, long long one, long long *units, double *real) {
    char *end = NULL;
    text += strcspn(text, "-0123456789");
    *real = strtod(text, &end);
    *units = one ? strtoll(text, NULL, 10) * one : 0;
    const char *point = memchr(text, '.', (size_t)(end - text));
    for (const char *digit = point; one && point && ++digit < end;)
        *units += (*text == '-' ? -1 : 1) * (*digit - '0') * (one /= 10);
    return end;
}

static void choose_family(Case *c) {
    const char *parameters = NULL;
    long long count = 0;
    while (count < (one_in(30) ? 1 : 100) || count > MOST_MEMBERS) {
        parameters = random_parameters(c);
        count = strtoll(rows_of_sql(text_of("SELECT grouping_count(%s)", parameters)), NULL, 10);
    }
    const char *weights = choose_weights(c);
    c->head = text_of("groupings(%s, %Q", parameters, weights);
    for (int i = 0; i < c->n; i++)
        weights = read_number(weights, c->one, &c->units[i], &c->reals[i]);
    c->ordering = one_in(8) ? "shuffle" : "lex";
    c->members = scratch((int)count, sizeof *c->members);
}

/* Returns whether `totals` shows the same sums. */
static bool weigh_member(const Case *c, Member *member, const char *totals) {
    long long units[2] = {INT64_MAX, INT64_MIN};
    double reals[2] = {HUGE_VAL, -HUGE_VAL};
    bool is_shown = true;
    for (int group = 0; group < c->groups; group++) {
        long long sum = 0;
        double real = 0;
        for (int i = 0; i < c->n; i++) {
            sum += member->groups[group] >> i & 1 ? c->units[i] : 0;
            real += member->groups[group] >> i & 1 ? c->reals[i] : 0;
        }
        units[0] = sum < units[0] ? sum : units[0];
        units[1] = sum > units[1] ? sum : units[1];
        reals[0] = fmin(reals[0], real);
        reals[1] = fmax(reals[1], real);
        long long shown = 0;
        double shown_real = 0;
        totals = read_number(totals, c->one, &shown, &shown_real);
        is_shown &= c->one ? shown == sum : shown_real == real;
    }
    member->units = units[1] - units[0];
    member->real = c->one ? (double)member->units / (double)c->one : reals[1] - reals[0];
    return is_shown && strcmp(totals, "]") == 0;
}

static void scan_members(Case *c) {
    sqlite3_stmt *scan = prepare(
        text_of("SELECT rank, value, rgs, totals, spread FROM %s, %Q)", c->head, c->ordering));
    bool agrees = true;
    for (c->member_count = 0; sqlite3_step(scan) == SQLITE_ROW;) {
        Member *member = &c->members[c->member_count++];
        member->rank = sqlite3_column_int64(scan, 0);
        member->value = text_of("%s", sqlite3_column_text(scan, 1));
        char *at = (char *)sqlite3_column_text(scan, 2);
        for (int i = 0; i < c->n; i++)
            member->groups[strtol(at + 1, &at, 10) - 1] |= 1U << i;
        agrees &= weigh_member(c, member, (const char *)sqlite3_column_text(scan, 3));
        agrees &= sqlite3_column_type(scan, 4) == (c->one == 1 ? SQLITE_INTEGER : SQLITE_FLOAT);
        agrees &= c->one == 1 ? sqlite3_column_int64(scan, 4) == member->units
                              : sqlite3_column_double(scan, 4) == member->real;
    }
    tally_check(&tally, sqlite3_finalize(scan) == SQLITE_OK, "%s: %s", c->head, sqlite3_errmsg(db));
    tally_check(&tally, agrees, "%s) has wrong totals or spreads", c->head);
}

/* ---- Queries ---- */

#define KEEP_IF(query, member, condition)                                                          \
    do {                                                                                           \
        int kept = 0;                                                                              \
        for (int row = 0; row < (query)->row_count; row++) {                                       \
            const Member *const(member) = (query)->rows[row];                                      \
            if (condition)                                                                         \
                (query)->rows[kept++] = (member);                                                  \
        }                                                                                          \
        (query)->row_count = kept;                                                                 \
    } while (0)

/* The fewest of these items in any group, or with `side` 1 the most. */
static int extreme_count(const Case *c, const Member *member, unsigned items, int side) {
    int extreme = __builtin_popcount(member->groups[0] & items);
    for (int group = 1; group < c->groups; group++) {
        const int count = __builtin_popcount(member->groups[group] & items);
        extreme = side * count > side * extreme ? count : extreme;
    }
    return extreme;
}

static const char *random_labels(const Case *c, unsigned *carriers) {
    const int labels = between(1, LABELS);
    const char *entries = "";
    for (int i = 0; i < c->n; i++) {
        const char *entry = "";
        for (int left = one_in(4) ? between(0, 2) : 1; left > 0; left--) {
            const int label = random_below(&seed, labels);
            carriers[label] |= 1U << i;
            entry = text_of("%s%s%d", entry, *entry ? "," : "", label);
        }
        entries = text_of("%s,[%s]", entries, entry);
    }
    return text_of("'[%s]'", entries + 1);
}

/* Mostly one that the witness just meets. */
static void add_quota(const Case *c, Query *query, const Member *witness) {
    static const char *const names[] = {"at_least", "exactly", "at_most"};
    unsigned carriers[LABELS] = {0};
    const char *labels = random_labels(c, carriers);
    const int side = between(-1, 1);
    const char *bounds = "";
    for (int label = 0; label < LABELS; label++) {
        const int fewest = extreme_count(c, witness, carriers[label], -1);
        const int most = extreme_count(c, witness, carriers[label], 1);
        const int bound = side > 0 ? most - (most > 0 && one_in(8)) : fewest + one_in(20);
        if (side == 0 && fewest < most && !one_in(20))
            continue;
        bounds = text_of("%s%s\"%d\":%d", bounds, *bounds ? "," : "", label, bound);
        KEEP_IF(query, member,
                (side > 0 || extreme_count(c, member, carriers[label], -1) >= bound) &&
                    (side < 0 || extreme_count(c, member, carriers[label], 1) <= bound));
    }
    query->quotas = text_of("%s, %s('{%s}', %s)", query->quotas, names[side + 1], bounds, labels);
}

static int compare_spreads(const Member *a, const Member *b) {
    return a->units != b->units ? (a->units > b->units) - (a->units < b->units)
                                : (a->real > b->real) - (a->real < b->real);
}

/* Often a narrow one, since that is where a search has most to skip. */
static const Member *some_row(const Query *query) {
    const Member *best = query->rows[random_below(&seed, query->row_count)];
    for (int tries = one_in(2) ? between(0, 300) : 0; tries > 0; tries--) {
        const Member *other = query->rows[random_below(&seed, query->row_count)];
        best = compare_spreads(other, best) < 0 ? other : best;
    }
    return best;
}

static void bound_spread(Query *query, int parameter) {
    static const char *const operators[] = {"<", "=", "<=", ">", "IN", ">="};
    const int signs = between(1, 6);
    const int kept_signs = signs == 5 ? 2 : signs; /* bits for less, equal and greater */
    const Member *bound = query->bounds[parameter] = some_row(query);
    query->where = text_of(signs == 5 ? "%s AND spread %s (?%d, -1, NULL)" : "%s AND spread %s ?%d",
                           query->where, operators[signs - 1], parameter + 1);
    KEEP_IF(query, member, kept_signs >> (compare_spreads(member, bound) + 1) & 1);
}

static void add_rules(const Case *c, Query *query) {
    const Member *witness = some_row(query);
    for (int left = between(-1, 2); left > 0; left--)
        add_quota(c, query, witness);
    for (int parameter = 0; parameter < 2 && query->row_count > 0; parameter++)
        if (one_in(3))
            bound_spread(query, parameter);
    if (one_in(4)) {
        const long long low = one_in(4) ? 0 : between(0, (int)witness->rank);
        const long long high = between((int)witness->rank, c->member_count);
        query->where = text_of("%s AND rank BETWEEN %lld AND %lld", query->where, low, high);
        KEEP_IF(query, member, member->rank >= low && member->rank <= high);
    } else if (one_in(20)) {
        query->where =
            text_of("%s AND rank IN (SELECT e1 * 3 FROM ksubsets(2000, 1))", query->where);
        KEEP_IF(query, member, member->rank > 0 && member->rank % 3 == 0);
    }
}

static bool sorts_by_spread;
static int rank_direction;

static int compare_members(const void *a, const void *b) {
    const Member *first = *(const Member *const *)a;
    const Member *second = *(const Member *const *)b;
    const int order = sorts_by_spread ? compare_spreads(first, second) : 0;
    return order ? order
                 : rank_direction * ((first->rank > second->rank) - (first->rank < second->rank));
}

static const char *expected_rows(Query *query, int limit) {
    sqlite3_str *rows = sqlite3_str_new(NULL);
    qsort(query->rows, (size_t)query->row_count, sizeof(Member *), compare_members);
    for (int row = 0; row < query->row_count && row < limit; row++)
        sqlite3_str_appendf(rows, "%lld|'%s'|\n", query->rows[row]->rank, query->rows[row]->value);
    return finish_text(rows);
}

static void check_query(const Case *c) {
    Query query = {scratch(c->member_count, sizeof(Member *)), c->member_count, "", "1", {NULL}};
    for (int row = 0; row < c->member_count; row++)
        query.rows[row] = &c->members[row];
    add_rules(c, &query);
    sorts_by_spread = !one_in(3);
    const bool is_named = sorts_by_spread && strcmp(c->ordering, "lex") == 0 && one_in(2);
    rank_direction = !is_named && one_in(2) ? -1 : 1;

    /* Hidden from the planner, an ordering that cannot be searched is ours to sort. */
    const char *ordering = is_named ? "'balanced'" : text_of("trim(%Q)", c->ordering);
    const char *order_by = is_named
                               ? ""
                               : text_of("ORDER BY %s rank %s", sorts_by_spread ? "spread," : "",
                                         rank_direction < 0 ? "DESC" : "");
    const int limit = one_in(6) ? MOST_MEMBERS : between(1, MOST_ROWS);
    sqlite3_stmt *statement =
        prepare(text_of("SELECT rank, value FROM %s%s, %s) WHERE %s %s LIMIT %d", c->head,
                        query.quotas, ordering, query.where, order_by, limit));
    for (int i = 0; i < 2; i++)
        if (query.bounds[i] && c->one == 1)
            sqlite3_bind_int64(statement, i + 1, query.bounds[i]->units);
        else if (query.bounds[i])
            sqlite3_bind_double(statement, i + 1, query.bounds[i]->real);
    expect_rows(statement, expected_rows(&query, limit));
    sqlite3_finalize(statement);
    count_query(query.row_count > 0);
}

static void play_round(void) {
    Case c = {0};
    choose_family(&c);
    scan_members(&c);
    for (int i = 0; i < QUERIES_PER_ROUND; i++)
        check_query(&c);
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    play_rounds(play_round, ROUNDS);
    return harness_close("balancing");
}
