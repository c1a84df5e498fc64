/* Mixes of every rule on all five tables of sequences, against a plain scan that is filtered by the
 * rules' definitions and sorted here. */
#include "properties/harness.h"

#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 160, QUERIES_PER_ROUND = 8, MOST_ITEMS = 8, LABELS = 4, NO_STEP = -999 };

typedef enum Table { PERMUTATIONS, DISTINCT, DERANGEMENTS, CIRCULAR, KTUPLES, TABLES } Table;

typedef struct Member {
    int rank;
    int at[MOST_ITEMS]; /* kinds of item, from 0 */
    int total;
} Member;

typedef struct Case {
    Table table;
    int n;
    int kinds;
    int kind_of[MOST_ITEMS];
    int length;
    const char *parameters;
    const char *head; /* the call, up to its rules */
    Member *members;
    int member_count;
} Case;

typedef struct Query {
    const Case *c;
    Member *rows;
    int row_count;
    const char *rules;
    const char *where;
    const char *total; /* the column, or NULL */
    int divisor;       /* of its weights */
} Query;

/* For each kind of item, a bit for each label or position. */
typedef struct Masks {
    unsigned of[MOST_ITEMS];
} Masks;

static uint64_t seed = 21;

static int between(int low, int high) {
    return low + random_below(&seed, high - low + 1);
}

static bool one_in(int count) {
    return random_below(&seed, count) == 0;
}

/* ---- The family ---- */

static void choose_family(Case *c) {
    static const char *const names[] = {"permutations", "distinct_permutations", "derangements",
                                        "circular_permutations", "ktuples"};
    c->table = (Table)between(0, TABLES - 1);
    c->n = one_in(8) ? between(0, 3) : c->table == KTUPLES ? between(2, 4) : between(4, 7);
    c->n += c->n > 3 && (c->table == CIRCULAR || c->table == DISTINCT);
    const bool has_k = c->table == KTUPLES || (c->table <= DISTINCT && one_in(2));
    c->length = !has_k ? c->n : between(0, c->table == KTUPLES || c->n > 6 ? 6 : c->n);
    sqlite3_str *items = sqlite3_str_new(NULL);
    for (int i = 0; i < c->n; i++) {
        const bool repeats = c->table == DISTINCT && i > 0 && (c->kinds == 5 || one_in(2));
        c->kind_of[i] = repeats ? between(0, c->kinds - 1) : c->kinds++;
        sqlite3_str_appendf(items, "%s%d", i > 0 ? "," : "", c->kind_of[i] + 1);
    }
    const char *list = text_of("'[%s]'", finish_text(items));
    c->parameters = text_of("%s%s", c->table == DISTINCT || one_in(2) ? list : text_of("%d", c->n),
                            has_k ? text_of(", %d", c->length) : "");
    c->head = text_of("%s(%s", names[c->table], c->parameters);
}

static void scan_members(Case *c) {
    const int most =
        (int)strtol(rows_of_sql(text_of("SELECT count(*) FROM %s)", c->head)), NULL, 10);
    sqlite3_stmt *scan =
        prepare(text_of("SELECT e1, e2, e3, e4, e5, e6, e7, e8 FROM %s)", c->head));
    c->members = scratch(most + 1, sizeof(Member));
    for (; sqlite3_step(scan) == SQLITE_ROW; c->member_count++) {
        c->members[c->member_count].rank = c->member_count;
        for (int i = 0; i < c->length; i++)
            c->members[c->member_count].at[i] = sqlite3_column_int(scan, i) - 1;
    }
    sqlite3_finalize(scan);
}

/* ---- The rules, by their definitions ---- */

static int step_count(const Case *c) {
    return c->length < 2 ? 0 : c->length - (c->table != CIRCULAR);
}

static int item_after(const Case *c, const Member *member, int position) {
    return member->at[(position + 1) % c->length];
}

#define KEEP_ROWS(query, condition)                                                                \
    do {                                                                                           \
        int kept = 0;                                                                              \
        for (Member *row = (query)->rows; row < (query)->rows + (query)->row_count; row++)         \
            if (condition)                                                                         \
                (query)->rows[kept++] = *row;                                                      \
        (query)->row_count = kept;                                                                 \
    } while (false)

static Masks random_masks(int bits, int rarity) {
    Masks masks = {{0}};
    const bool has_one_each = one_in(2);
    for (int kind = 0; kind < MOST_ITEMS; kind++)
        for (int bit = 0; bit < bits; bit++)
            if (one_in(rarity))
                masks.of[kind] = (has_one_each ? 0 : masks.of[kind]) | 1U << bit;
    return masks;
}

/* Any two masks are equal or have nothing in common, as with households. */
static Masks random_blocks(int bits) {
    unsigned blocks[LABELS] = {0};
    Masks masks;
    for (int bit = 0; bit < bits; bit++)
        blocks[between(0, LABELS - 1)] |= one_in(6) ? 0 : 1U << bit;
    for (int kind = 0; kind < MOST_ITEMS; kind++)
        masks.of[kind] = PICK(&seed, blocks);
    return masks;
}

static const char *masks_json(const Case *c, const Masks *masks) {
    sqlite3_str *json = sqlite3_str_new(NULL);
    for (int i = 0; i < c->n; i++) {
        const unsigned mask = masks->of[c->kind_of[i]];
        const bool is_array = mask & (mask - 1);
        sqlite3_str_appendf(json, "%s%s", i > 0 ? "," : "", !mask ? "null" : is_array ? "[" : "");
        for (int bit = 0; mask >> bit; bit++)
            if (mask >> bit & 1)
                sqlite3_str_appendf(json, "%d%s", bit + 1, mask >> bit > 1 ? "," : "");
        sqlite3_str_appendall(json, is_array ? "]" : "");
    }
    return text_of("'[%s]'", finish_text(json));
}

static bool is_apart(const Case *c, const Member *member, const Masks *labels) {
    for (int i = 0; i < step_count(c); i++)
        if (labels->of[member->at[i]] & labels->of[item_after(c, member, i)])
            return false;
    return true;
}

/* So many picks are side by side if at least one fewer pairs of neighbours are among them. */
static bool is_together(const Case *c, const Member *member, const Masks *labels) {
    for (unsigned label = 1; label < 1U << LABELS; label *= 2) {
        int runs = 0;
        for (int i = 0; i < c->length; i++)
            runs += (labels->of[member->at[i]] & label) != 0;
        for (int i = 0; i < step_count(c); i++)
            runs -= (labels->of[member->at[i]] & labels->of[item_after(c, member, i)] & label) != 0;
        if (runs > 1)
            return false;
    }
    return true;
}

static bool has_needs_met(const Case *c, const Member *member, const Masks *needs,
                          const Masks *labels) {
    unsigned carried = 0;
    for (int i = 0; i < c->length; i++) {
        if (needs->of[member->at[i]] & ~carried)
            return false;
        carried |= labels->of[member->at[i]];
    }
    return true;
}

static bool is_placed(const Case *c, const Member *member, const Masks *positions, bool is_only) {
    for (int i = 0; i < c->length; i++)
        if (positions->of[member->at[i]] && (positions->of[member->at[i]] >> i & 1) != is_only)
            return false;
    return true;
}

static int sum_of(const Case *c, const Member *member, const int *weights) {
    int sum = 0;
    for (int i = 0; i < c->length; i++)
        sum += weights[member->at[i]];
    return sum;
}

static const char *weights_json(const Case *c, int *weights) {
    sqlite3_str *json = sqlite3_str_new(NULL);
    for (int kind = 0; kind < c->kinds; kind++)
        weights[kind] = between(-3, 9);
    for (int i = 0; i < c->n; i++)
        sqlite3_str_appendf(json, "%s%d", i > 0 ? "," : "", weights[c->kind_of[i]]);
    return text_of("'[%s]'", finish_text(json));
}

/* The bound is that of some row, so that the rule is seldom too much. */
static const char *add_sum(Query *query) {
    static const char *const relations[] = {"at_most", "exactly", "at_least"};
    const Case *c = query->c;
    const Masks labels = random_masks(1, 2);
    const int relation = between(-1, 1);
    const bool is_quota = one_in(2);
    int weights[MOST_ITEMS];
    const char *json = weights_json(c, weights);
    for (int kind = 0; is_quota && kind < c->kinds; kind++)
        weights[kind] = (int)labels.of[kind];
    const int bound =
        one_in(6) + (query->row_count == 0
                         ? 0
                         : sum_of(c, &query->rows[between(0, query->row_count - 1)], weights));
    KEEP_ROWS(query,
              sum_of(c, row, weights) == bound || (sum_of(c, row, weights) - bound) * relation > 0);
    return is_quota ? text_of("%s('{\"1\":%d}', %s)", relations[relation + 1], bound,
                              masks_json(c, &labels))
                    : text_of("sum_%s(%d, %s)", relations[relation + 1], bound, json);
}

static bool takes_steps(const Case *c, Member *member, int (*costs)[MOST_ITEMS], bool has_costs) {
    for (int i = 0; i < step_count(c); i++) {
        const int cost = costs[member->at[i]][item_after(c, member, i)];
        if (cost == NO_STEP)
            return false;
        member->total += has_costs ? cost : 0;
    }
    return true;
}

static const char *add_steps(Query *query, bool has_costs) {
    static const int widths[] = {1, 4, 30, 900};
    const Case *c = query->c;
    const int width = PICK(&seed, widths);
    const int lowest = one_in(4) ? -width / 2 : 0;
    const int rarity = between(3, 20);
    const bool is_symmetric = one_in(2);
    int costs[MOST_ITEMS][MOST_ITEMS];
    sqlite3_str *json = sqlite3_str_new(NULL);
    for (int from = c->kinds - 1; from >= 0; from--) {
        for (int to = 0; to < c->kinds; to++) {
            costs[from][to] = is_symmetric && to > from ? costs[to][from]
                              : one_in(rarity)          ? NO_STEP
                                                        : between(lowest, lowest + width);
            if (costs[from][to] == NO_STEP)
                continue;
            const char *cost = query->divisor > 1 ? text_of(",%.2f", costs[from][to] / 4.0)
                                                  : text_of(",%d", costs[from][to]);
            sqlite3_str_appendf(json, "%s[%d,%d%s]", sqlite3_str_length(json) ? "," : "", from + 1,
                                to + 1, has_costs ? cost : "");
        }
    }
    KEEP_ROWS(query, takes_steps(c, row, costs, has_costs));
    return text_of("steps('[%s]')", finish_text(json));
}

static const char *add_rule(Query *query) {
    const Case *c = query->c;
    const int rule = between(0, 6);
    const Masks labels = random_masks(LABELS, between(3, 6));
    if (rule == 0) {
        KEEP_ROWS(query, is_apart(c, row, &labels));
        return text_of("apart(%s)", masks_json(c, &labels));
    }
    if (rule == 1) {
        KEEP_ROWS(query, is_together(c, row, &labels));
        return text_of("together(%s)", masks_json(c, &labels));
    }
    if (rule == 2) {
        Masks own = {{1, 2, 4, 8, 16, 32, 64, 128}};
        const Masks *carried = one_in(2) ? &own : &labels;
        const Masks needs = random_masks(carried == &own ? c->kinds : LABELS, 14);
        KEEP_ROWS(query, has_needs_met(c, row, &needs, carried));
        return text_of("requires(%s, %s)", masks_json(c, &needs), masks_json(c, carried));
    }
    if (rule <= 4) {
        const Masks positions = rule == 4 && one_in(2)
                                    ? random_blocks(c->length)
                                    : random_masks(c->length, rule == 3 ? (one_in(2) ? 2 : 20) : 3);
        KEEP_ROWS(query, is_placed(c, row, &positions, rule == 3));
        return text_of("%s_at(%s)", rule == 3 ? "only" : "never", masks_json(c, &positions));
    }
    return rule == 5 ? add_sum(query) : add_steps(query, false);
}

/* ---- The query ---- */

static void add_total(Query *query) {
    const Case *c = query->c;
    int weights[MOST_ITEMS];
    if (c->table == KTUPLES) {
        query->total = "total";
        query->rules = text_of(", %s", weights_json(c, weights));
        for (int i = 0; i < query->row_count; i++)
            query->rows[i].total = sum_of(c, &query->rows[i], weights);
    } else if (c->table == PERMUTATIONS || c->table == CIRCULAR) {
        query->total = "step_total";
        query->divisor = one_in(3) ? 4 : 1;
        query->rules = text_of(", %s", add_steps(query, true));
    }
}

static void add_where(Query *query) {
    const Member some = query->rows[between(0, query->row_count - 1)];
    const int position = between(0, MOST_ITEMS - 1);
    const int side = between(-1, 1);
    static const char *const relations[] = {"<=", "=", ">="};
    if (position < query->c->length && one_in(3)) {
        KEEP_ROWS(query, row->at[position] == some.at[position]);
        query->where = text_of("e%d = %d", position + 1, some.at[position] + 1);
    }
    if (one_in(4)) {
        const int low = some.rank - between(0, 900);
        const int high = some.rank + between(0, 900);
        KEEP_ROWS(query, row->rank >= low && row->rank <= high);
        query->where = text_of("%s AND rank BETWEEN %d AND %d", query->where, low, high);
    }
    if (query->total && one_in(2)) {
        KEEP_ROWS(query, row->total == some.total || (row->total - some.total) * side > 0);
        query->where = text_of("%s AND %s %s %.2f", query->where, query->total, relations[side + 1],
                               (double)some.total / query->divisor);
    }
}

static int sense;
static int direction;

static int compare_rows(const void *a, const void *b) {
    const Member *x = a;
    const Member *y = b;
    return sense != 0 && x->total != y->total ? sense * (x->total - y->total)
                                              : direction * (x->rank - y->rank);
}

static void check_rows(Query *query) {
    static const char *const orderings[] = {", 'highest'", "", ", 'lowest'"};
    const int limit = one_in(3) ? between(1, 20) : query->row_count + 1;
    sense = query->total ? between(-1, 1) : 0;
    direction = one_in(4) ? -1 : 1;
    qsort(query->rows, (size_t)query->row_count, sizeof(Member), compare_rows);
    sqlite3_str *expected = sqlite3_str_new(NULL);
    for (int i = 0; i < query->row_count && i < limit; i++)
        sqlite3_str_appendf(expected, "%d|%d|\n", query->rows[i].rank, query->rows[i].total);
    const char *by_total = sense ? text_of("%s %s,", query->total, sense < 0 ? "DESC" : "") : "";
    expect_sql(text_of("SELECT rank, CAST(%s * %d AS INTEGER) FROM %s%s%s) WHERE %s %s LIMIT %d",
                       query->total ? query->total : "0", query->divisor, query->c->head,
                       query->rules, direction > 0 ? orderings[sense + 1] : "", query->where,
                       direction > 0 ? "" : text_of("ORDER BY %s rank DESC", by_total), limit),
               finish_text(expected));
}

/* These orderings have the same rows. A shuffle puts each to the exact test. */
static void check_other_ordering(const Query *query) {
    long long sum = 0;
    for (int i = 0; i < query->row_count; i++)
        sum += (long long)query->rows[i].rank * query->rows[i].rank;
    const char *rank = "rank";
    const bool is_shuffled = !strstr(query->where, "rank") && one_in(2);
    if (is_shuffled)
        rank = text_of("(SELECT p.rank FROM %s) p WHERE p.value = s.value)", query->c->head);
    expect_sql(text_of("SELECT count(*), coalesce(sum(%s * %s), 0) FROM %s%s, '%s') s WHERE %s",
                       rank, rank, query->c->head, query->rules,
                       is_shuffled ? "shuffle"
                       : one_in(3) ? "any"
                                   : "sample",
                       query->where),
               text_of("%d|%lld|\n", query->row_count, sum));
}

static void check_count(const Query *query) {
    static const char *const prefixes[] = {"perm", "distinct_perm", "derangement", "circular_perm",
                                           "ktuple"};
    const Case *c = query->c;
    long long sum = 0;
    for (int i = 0; i < query->row_count; i++)
        sum += query->rows[i].total;
    if (c->table == KTUPLES && query->total)
        expect_sql(text_of("SELECT coalesce(sum(ways), 0), coalesce(sum(ways * total), 0) FROM "
                           "ktuple_totals(%s%s)",
                           c->parameters, query->rules),
                   text_of("%d|%lld|\n", query->row_count, sum));
    else
        expect_sql(
            text_of("SELECT %s_count(%s%s)", prefixes[c->table], c->parameters, query->rules),
            text_of("%d|\n", query->row_count));
}

static void check_effort(const Query *query) {
    static const char *const efforts[] = {"2e-5", "1e-4", "5e-4", "3e-3"};
    const char *sign = one_in(2) ? "-" : "";
    expect_true_under_effort(
        text_of("%s%s, '%s'", query->c->head, query->rules, *sign ? "highest" : "lowest"),
        text_of("%s%s", sign, query->total), text_of("%sbest_possible", sign),
        PICK(&seed, efforts));
}

static void check_query(const Case *c) {
    Query query = {
        c, scratch(c->member_count + 1, sizeof(Member)), c->member_count, "", "1", .divisor = 1};
    memcpy(query.rows, c->members, (size_t)c->member_count * sizeof(Member));
    if (one_in(2))
        add_total(&query);
    for (int rules = between(0, 3); rules > 0 && (query.row_count > 20 || one_in(2)); rules--)
        query.rules = text_of("%s, %s", query.rules, add_rule(&query));
    check_count(&query);
    if (query.total && query.row_count < 800 && one_in(2))
        check_effort(&query);
    if (query.row_count > 0)
        add_where(&query);
    check_rows(&query);
    if (one_in(2))
        check_other_ordering(&query);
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
    return harness_close("sequences");
}
