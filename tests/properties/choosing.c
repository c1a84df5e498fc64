/* Several totals, quotas and best-first orderings, against a plain scan that is filtered and sorted
 * here. Families are large enough, and goals rare enough, for branch and cut to take part. */
#include "properties/weights.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROUNDS = 150,
    QUERIES_PER_ROUND = 6,
    MOST_MEMBERS = 9000,
    MOST_ITEMS = 40,
    MOST_PICKS = 14,
    LISTS = 3,
    QUOTAS = 3,
    LABELS = 10,
    FREE = -1,
    MOST_ROWS = 400
};

typedef enum Kind { SUBSETS, KSUBSETS, KMULTISETS, KTUPLES, TUPLES, DISTINCT, KIND_COUNT } Kind;
typedef enum By { BY_RANK, BY_LOWEST, BY_HIGHEST, BY_NEAREST } By;

typedef struct Quota {
    int relation; /* 0 exactly, 1 at least, 2 at most */
    int bounds[LABELS];
    unsigned carried[MOST_ITEMS];
} Quota;

typedef struct Member {
    long long rank;
    const char *value;
    int size;
    int items[MOST_PICKS];
    long long integers[LISTS];
    double reals[LISTS];
    mpq_t key;
} Member;

typedef struct Case {
    Kind kind;
    int n; /* on each axis */
    int k;
    const char *head; /* the table, up to its lists */
    const char *ordering;
    int list_count;
    Sort sorts[LISTS];
    Member *members;
    int member_count;
} Case;

static uint64_t seed = 11;

static int between(int low, int high) {
    return low + random_below(&seed, high - low + 1);
}

static bool is_real(Sort sort) {
    return sort >= SORT_CENTS;
}

/* ---- Families ---- */

static int axes_of(const Case *c) {
    return c->kind == TUPLES ? c->k : 1;
}

static const char *shaped(const Case *c, const char **axes) {
    const char *all = axes[0];
    for (int i = 1; i < axes_of(c); i++)
        all = text_of("%s,%s", all, axes[i]);
    return text_of(c->kind == TUPLES ? "'[%q]'" : "'%q'", all);
}

/* Their totals tie, or differ only by rounding. */
static const char *random_thirds(int count) {
    const char *list = "";
    for (int i = 0; i < count; i++)
        list = text_of("%s%s%!.17g", list, i > 0 ? "," : "", (i > 0 ? between(-1, 4) : 1) / 3.0);
    return text_of("[%s]", list);
}

/* Half the time, only a few of the weights are huge. */
static const char *random_list(Sort sort, int count) {
    static const char *const huge[][3] = {
        {"1100000000000000007", "1100000000000000000", "-900000000000000000"},
        {"1e99", "2.5e30", "-1e40"}};
    if (sort == SORT_DOUBLE && random_below(&seed, 3) == 0)
        return random_thirds(count);
    if ((sort != SORT_HUGE && sort != SORT_DOUBLE) || count == 0 || random_below(&seed, 2))
        return random_weights(&seed, sort, count);
    const int kinds = between(1, 3);
    const char *sign = kinds < 3 && random_below(&seed, 2) ? "-" : "";
    const char *list = "";
    for (int i = 0; i < count; i++) {
        const char *weight =
            i == 0 || random_below(&seed, 4) == 0
                ? text_of("%s%s", sign, huge[sort == SORT_DOUBLE][random_below(&seed, kinds)])
                : text_of(sort == SORT_DOUBLE ? "%d.3" : "%d", between(-20, 50));
        list = text_of("%s%s%s", list, i > 0 ? "," : "", weight);
    }
    return text_of("[%s]", list);
}

static void choose_family(Case *c) {
    static const char *const names[] = {"subsets", "ksubsets", "kmultisets",
                                        "ktuples", "tuples",   "distinct_ksubsets"};
    static const char *const others[] = {"gray", "revdoor", "shuffle", "gray", "shuffle", "lex"};
    static const int sizes[][4] = {{0, 13, 0, 0}, {4, 24, 0, 8}, {2, 12, 0, 7},
                                   {1, 6, 1, 7},  {1, 6, 1, 7},  {8, 22, 2, 8}};
    c->kind = (Kind)random_below(&seed, KIND_COUNT + 2);
    c->kind = c->kind >= KIND_COUNT ? (Kind)(c->kind - KIND_COUNT) : c->kind;
    c->list_count = c->kind == DISTINCT ? 1 : between(1, LISTS);
    for (int i = 0; i < c->list_count; i++)
        do
            c->sorts[i] = (Sort)random_below(&seed, SORT_COUNT);
        while ((c->sorts[i] == SORT_HUGE && c->kind == SUBSETS) ||
               (c->sorts[i] == SORT_LONG_CENTS && c->kind == TUPLES));
    const int *range = sizes[c->kind];
    const char *axes[MOST_PICKS] = {NULL};
    long long count = 0;
    while (count < (random_below(&seed, 8) ? 500 : 1) || count > MOST_MEMBERS) {
        count = 0;
        c->n = between(range[0], range[1]);
        c->k = between(range[2], range[3]);
        if (axes_of(c) * c->n > MOST_ITEMS)
            continue;
        for (int i = 0; i < axes_of(c); i++)
            axes[i] = c->kind == DISTINCT ? random_list(c->sorts[0], c->n) : text_of("%d", c->n);
        const char *parameters = c->kind == SUBSETS || c->kind == TUPLES
                                     ? shaped(c, axes)
                                     : text_of("%s, %d", shaped(c, axes), c->k);
        c->head = text_of("%s(%s", names[c->kind], parameters);
        count =
            strtoll(rows_of_sql(text_of("SELECT %.*s_count(%s)", (int)strlen(names[c->kind]) - 1,
                                        names[c->kind], parameters)),
                    NULL, 10);
    }
    for (int list = 0; list < c->list_count && c->kind != DISTINCT; list++) {
        for (int i = 0; i < axes_of(c); i++)
            axes[i] = random_list(c->sorts[list], c->n);
        c->head = text_of("%s, %s", c->head, shaped(c, axes));
    }
    c->ordering = random_below(&seed, 10) == 0                        ? others[c->kind]
                  : c->kind == SUBSETS && random_below(&seed, 3) == 0 ? "size"
                                                                      : "lex";
    c->members = scratch((int)count, sizeof *c->members);
}

static const char *total_column(int list) {
    return list == 0 ? "total" : text_of("total%d", list + 1);
}

static void scan_members(Case *c) {
    const char *columns = "rank, value, size";
    for (int list = 0; list < c->list_count; list++)
        columns = text_of("%s, %s", columns, total_column(list));
    sqlite3_stmt *scan = prepare(text_of("SELECT %s FROM %s, %Q)", columns, c->head, c->ordering));
    for (c->member_count = 0; sqlite3_step(scan) == SQLITE_ROW;) {
        Member *member = &c->members[c->member_count++];
        member->rank = sqlite3_column_int64(scan, 0);
        member->value = text_of("%s", sqlite3_column_text(scan, 1));
        member->size = sqlite3_column_int(scan, 2);
        char *at = (char *)member->value;
        for (int i = 0; i < member->size && c->kind != DISTINCT; i++)
            member->items[i] =
                (int)strtol(at + 1, &at, 10) - 1 + (c->kind == TUPLES ? i * c->n : 0);
        for (int list = 0; list < c->list_count; list++) {
            member->integers[list] = sqlite3_column_int64(scan, 3 + list);
            member->reals[list] = sqlite3_column_double(scan, 3 + list);
        }
    }
    tally_check(&tally, sqlite3_finalize(scan) == SQLITE_OK, "%s: %s", c->head, sqlite3_errmsg(db));
}

static const Member *any_member(const Case *c) {
    return &c->members[random_below(&seed, c->member_count)];
}

/* ---- Quotas ---- */

static int picks_with(const Quota *quota, const Member *member, int label) {
    int picks = 0;
    for (int i = 0; i < member->size; i++)
        picks += (int)(quota->carried[member->items[i]] >> label & 1);
    return picks;
}

static bool meets_quota(const Quota *quota, const Member *member) {
    for (int label = 0; label < LABELS; label++) {
        const int excess = picks_with(quota, member, label) - quota->bounds[label];
        if (quota->bounds[label] != FREE &&
            ((quota->relation != 1 && excess > 0) || (quota->relation != 2 && excess < 0)))
            return false;
    }
    return true;
}

/* Items carry up to three labels, often two as games do. Sets a bit in `used` for each. */
static const char *random_labels(const Case *c, Quota *quota, unsigned *used) {
    const int labels = between(2, LABELS);
    const int usual = between(1, 2);
    const char *axes[MOST_PICKS] = {NULL};
    for (int axis = 0; axis < axes_of(c); axis++) {
        const char *entries = "";
        for (int i = 0; i < c->n; i++) {
            const int count = random_below(&seed, 6) ? usual : between(0, 3);
            const char *entry = count == 0 ? "null" : "";
            unsigned *carried = &quota->carried[axis * c->n + i];
            *carried = 0;
            for (int j = 0; j < count; j++) {
                const int label = random_below(&seed, labels);
                *carried |= 1U << label;
                entry =
                    text_of(label % 2 ? "%s%s%d" : "%s%s\"%d\"", entry, j > 0 ? "," : "", label);
            }
            *used |= *carried;
            entries = text_of(count > 1 ? "%s%s[%s]" : "%s%s%s", entries, i > 0 ? "," : "", entry);
        }
        axes[axis] = text_of("[%s]", entries);
    }
    return shaped(c, axes);
}

/* Mostly one that the witness meets. */
static const char *random_quota(const Case *c, const Member *witness, Quota *quota) {
    static const char *const names[] = {"exactly", "at_least", "at_most"};
    unsigned used = 0;
    const char *labels = random_labels(c, quota, &used);
    quota->relation = random_below(&seed, 3);
    const bool is_uniform = random_below(&seed, quota->relation == 2 ? 2 : 6) == 0;
    const int uniform = between(1, 2);
    const char *bound = "";
    for (int label = 0; label < LABELS; label++) {
        int *own = &quota->bounds[label];
        if (is_uniform)
            *own = used >> label & 1 ? uniform : FREE;
        else
            *own = random_below(&seed, 4)
                       ? picks_with(quota, witness, label) + (random_below(&seed, 60) == 0)
                       : FREE;
        if (*own != FREE)
            bound = text_of("%s%s\"%d\":%d", bound, *bound ? "," : "", label, *own);
    }
    return text_of(", %s(%s, %s)", names[quota->relation],
                   is_uniform ? text_of("%d", uniform) : text_of("'{%s}'", bound), labels);
}

/* ---- Queries ---- */

typedef struct Query {
    Member **rows;
    int row_count;
    const char *quotas;
    const char *where;
    const Member *bounds[LISTS]; /* bound to parameters, which keeps every bit */
    By by;
    bool backwards;
    const char *target;
} Query;

#define KEEP_IF(query, member, condition)                                                          \
    do {                                                                                           \
        int kept = 0;                                                                              \
        for (int row = 0; row < (query)->row_count; row++) {                                       \
            Member *const(member) = (query)->rows[row];                                            \
            if (condition)                                                                         \
                (query)->rows[kept++] = (member);                                                  \
        }                                                                                          \
        (query)->row_count = kept;                                                                 \
    } while (0)

static int compare_totals(const Case *c, int list, const Member *a, const Member *b) {
    if (is_real(c->sorts[list]))
        return (a->reals[list] > b->reals[list]) - (a->reals[list] < b->reals[list]);
    return (a->integers[list] > b->integers[list]) - (a->integers[list] < b->integers[list]);
}

static void bound_total(const Case *c, Query *query, int list, const Member *witness) {
    static const char *const operators[] = {"<", "=", "<=", ">", "IN", ">="};
    const int signs = random_below(&seed, 3) ? 3 + 3 * random_below(&seed, 2) : between(1, 6);
    const int kept_signs = signs == 5 ? 2 : signs; /* bits for less, equal and greater */
    const Member *bound = query->bounds[list] = random_below(&seed, 4) ? witness : any_member(c);
    query->where = text_of(signs == 5 ? "%s AND %s %s (?%d, 1e30, NULL)" : "%s AND %s %s ?%d",
                           query->where, total_column(list), operators[signs - 1], list + 1);
    KEEP_IF(query, member, kept_signs >> (compare_totals(c, list, member, bound) + 1) & 1);
}

static void add_rules(const Case *c, Query *query) {
    const Member *witness = any_member(c);
    for (int left = c->kind == DISTINCT ? 0 : between(0, QUOTAS); left > 0; left--) {
        Quota quota;
        query->quotas = text_of("%s%s", query->quotas, random_quota(c, witness, &quota));
        KEEP_IF(query, member, meets_quota(&quota, member));
    }
    for (int list = 0; list < c->list_count; list++)
        if (random_below(&seed, 4) < (list == 0 ? 1 : 3))
            bound_total(c, query, list, witness);
    if (c->kind == SUBSETS && random_below(&seed, 3) == 0) {
        const int low = witness->size - between(0, 2);
        query->where = text_of("%s AND size BETWEEN %d AND %d", query->where, low, witness->size);
        KEEP_IF(query, member, member->size >= low && member->size <= witness->size);
    }
    if (random_below(&seed, 4) == 0) {
        const long long low = between(0, (int)witness->rank);
        const long long high = between((int)witness->rank, c->member_count);
        query->where = text_of("%s AND rank BETWEEN %lld AND %lld", query->where, low, high);
        KEEP_IF(query, member, member->rank >= low && member->rank <= high);
    } else if (random_below(&seed, 20) == 0) {
        query->where =
            text_of("%s AND rank IN (SELECT e1 * 3 FROM ksubsets(9000, 1))", query->where);
        KEEP_IF(query, member, member->rank > 0 && member->rank % 3 == 0);
    }
}

/* Decimal totals are short here, so their units can be read off the double. */
static void exact_total(const Case *c, const Member *member, mpq_t total) {
    const Sort sort = c->sorts[0];
    const long long one = sort == SORT_MILLIONTHS ? 1000000 : sort == SORT_CENTS ? 100 : 1;
    const long long units =
        is_real(sort) ? llround(member->reals[0] * (double)one) : member->integers[0];
    mpq_set_str(total, text_of("%lld/%lld", units, one), 10);
    mpq_canonicalize(total);
}

/* At a total, halfway to the next whole number, or just off that. */
static void set_keys(const Case *c, Query *query) {
    const Sort sort = c->sorts[0];
    const Member *near = any_member(c);
    const long long whole =
        is_real(sort) ? (long long)fmin(fabs(near->reals[0]), 1e15) : llabs(near->integers[0]);
    const int thousandths = 250 * between(0, 3) + (random_below(&seed, 4) == 0);
    const char *sign = near->reals[0] < 0 ? "-" : "";
    mpq_t target;
    mpq_init(target);
    query->target = text_of("%s%lld.%03d", sign, whole, thousandths);
    mpq_set_str(target, text_of("%s%lld%03d/1000", sign, whole, thousandths), 10);
    mpq_canonicalize(target);
    for (int row = 0; row < query->row_count; row++) {
        Member *member = query->rows[row];
        mpq_init(member->key);
        if (query->by == BY_NEAREST && sort == SORT_DOUBLE) {
            mpq_set_d(member->key, fabs(member->reals[0] - strtod(query->target, NULL)));
        } else if (query->by == BY_NEAREST) {
            exact_total(c, member, member->key);
            mpq_sub(member->key, member->key, target);
            mpq_abs(member->key, member->key);
        } else if (query->by != BY_RANK && is_real(sort)) {
            mpq_set_d(member->key, member->reals[0]);
        } else if (query->by != BY_RANK) {
            exact_total(c, member, member->key);
        }
        if ((query->by == BY_HIGHEST) != query->backwards)
            mpq_neg(member->key, member->key);
    }
    mpq_clear(target);
}

static int compare_members(const void *a, const void *b) {
    const Member *first = *(Member *const *)a;
    const Member *second = *(Member *const *)b;
    const int order = mpq_cmp(first->key, second->key);
    return order ? order : (first->rank > second->rank) - (first->rank < second->rank);
}

/* Ties go backwards if the keys are negated and the whole is read from the end. */
static const char *expected_rows(Query *query, int limit) {
    sqlite3_str *rows = sqlite3_str_new(NULL);
    qsort(query->rows, (size_t)query->row_count, sizeof(Member *), compare_members);
    for (int row = 0; row < query->row_count; row++) {
        Member *member = query->rows[query->backwards ? query->row_count - 1 - row : row];
        if (row < limit)
            sqlite3_str_appendf(rows, "%lld|'%s'|\n", member->rank, member->value);
        mpq_clear(member->key);
    }
    return finish_text(rows);
}

static void check_query(const Case *c) {
    static const char *const names[] = {"lex", "lowest", "highest", "nearest"};
    Query query = {scratch(c->member_count, sizeof(Member *)), c->member_count, "", "1",
                   .by = (By)between(0, 3)};
    for (int row = 0; row < c->member_count; row++)
        query.rows[row] = &c->members[row];
    add_rules(c, &query);
    const bool is_lex = strcmp(c->ordering, "lex") == 0;
    if (query.by == BY_NEAREST && (!is_lex || c->sorts[0] == SORT_LONG_CENTS))
        query.by = BY_HIGHEST;
    const bool is_named = is_lex && (query.by == BY_NEAREST || random_below(&seed, 3));
    query.backwards = !is_named && random_below(&seed, 3) == 0;
    set_keys(c, &query);

    /* Hidden from the planner, an ordering that cannot be searched is ours to sort. */
    const char *ordering = !is_named                ? text_of("trim(%Q)", c->ordering)
                           : query.by == BY_NEAREST ? text_of("'nearest', %Q", query.target)
                                                    : text_of("%Q", names[query.by]);
    const char *order_by = is_named ? ""
                                    : text_of("ORDER BY %s rank %s",
                                              query.by == BY_RANK     ? ""
                                              : query.by == BY_LOWEST ? "total,"
                                                                      : "total DESC,",
                                              query.backwards ? "DESC" : "");
    const int limit = random_below(&seed, 4) ? between(1, MOST_ROWS) : MOST_MEMBERS;
    sqlite3_stmt *statement =
        prepare(text_of("SELECT rank, value FROM %s%s, %s) WHERE %s %s LIMIT %d", c->head,
                        query.quotas, ordering, query.where, order_by, limit));
    for (int list = 0; list < LISTS; list++)
        if (query.bounds[list] && is_real(c->sorts[list]))
            sqlite3_bind_double(statement, list + 1, query.bounds[list]->reals[list]);
        else if (query.bounds[list])
            sqlite3_bind_int64(statement, list + 1, query.bounds[list]->integers[list]);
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
    return harness_close("choosing");
}
