/* Rules on sets and splits, `sharing_at_most` and `top`, against the members filtered, sorted and
 * cut here. WHERE and ORDER BY come on top, and must apply to those rows. */
#include "properties/rule_model.h"

#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 80, QUERIES_PER_ROUND = 8, UNLIMITED = 1000000 };

typedef enum By { BY_RANK, BY_LOWEST, BY_HIGHEST, BY_NEAREST, BY_SIZE, BY_OTHER } By;

typedef struct Row {
    long long key;
    long long rank; /* in the ordering */
    const RuledMember *member;
} Row;

typedef struct Rows {
    Row *at;
    int count;
} Rows;

static uint64_t seed = 19;

static int compare_rows(const void *a, const void *b) {
    const Row *first = a;
    const Row *second = b;
    if (first->key != second->key)
        return first->key < second->key ? -1 : 1;
    return (first->rank > second->rank) - (first->rank < second->rank);
}

/* Orderings with ranks of their own are tested elsewhere, so their plain scans give those. */
static void take_ranks(const RuledFamily *family, const char *ordering, Rows rows) {
    sqlite3_stmt *scan =
        prepare(text_of("SELECT %s_lex_rank(%s, value) FROM %ss(%s, %s)", family->prefix,
                        family->parameters, family->prefix, family->parameters, ordering));
    for (long long rank = 0; sqlite3_step(scan) == SQLITE_ROW; rank++) {
        const long long lex_rank = sqlite3_column_int64(scan, 0);
        for (int i = 0; i < rows.count; i++)
            if (rows.at[i].member->rank == lex_rank)
                rows.at[i].rank = rank;
    }
    sqlite3_finalize(scan);
}

/* Returns the ordering as SQL. */
static const char *sort_rows(const RuledFamily *family, Rows rows) {
    static const char *const others[] = {"'gray'", "'revdoor'", "'shuffle', 3", "'gray'",
                                         "'shuffle', 4"};
    const bool is_split = family->table == RULED_GROUPINGS;
    const int target = random_below(&seed, 100);
    By by = (By)random_below(&seed, rows.count < 300 ? BY_OTHER + 1 : BY_SIZE);
    if (by == BY_SIZE && family->table != RULED_SUBSETS)
        by = BY_RANK;
    if (is_split && (by == BY_HIGHEST || by == BY_NEAREST))
        by = BY_LOWEST;
    const char *const names[] = {"'lex'",     is_split ? "'balanced'" : "'lowest'",
                                 "'highest'", text_of("'nearest', %d", target),
                                 "'size'",    others[family->table]};
    for (int i = 0; i < rows.count; i++) {
        const RuledMember *member = &family->members[i];
        const long long keys[] = {0, member->total, -member->total, llabs(member->total - target)};
        rows.at[i] = (Row){by < BY_SIZE ? keys[by] : 0, member->rank, member};
    }
    if (by >= BY_SIZE)
        take_ranks(family, names[by], rows);
    qsort(rows.at, (size_t)rows.count, sizeof *rows.at, compare_rows);
    return names[by];
}

static void keep_different(Rows *rows, int most_shared, int top) {
    int kept = 0;
    for (int i = 0; i < rows->count && kept < top; i++) {
        int earlier = most_shared == UNLIMITED ? kept : 0;
        while (earlier < kept &&
               picks_shared(rows->at[earlier].member, rows->at[i].member) <= most_shared)
            earlier++;
        if (earlier == kept)
            rows->at[kept++] = rows->at[i];
    }
    rows->count = kept;
}

/* A term that one of the rows meets. */
static const char *filter_rows(const RuledFamily *family, const char *total, Rows *rows) {
    if (rows->count == 0 || random_below(&seed, 3) == 0)
        return "1";
    const Row witness = rows->at[random_below(&seed, rows->count)];
    const Picks *picks = witness.member->groups;
    const int kind =
        random_below(&seed, family->table == RULED_GROUPINGS || picks->size == 0 ? 2 : 5);
    const int place = kind < 3 ? 0 : random_below(&seed, picks->size);
    const char *const terms[] = {
        text_of("rank >= %lld", witness.rank), text_of("%s <= %lld", total, witness.member->total),
        text_of("size = %d", picks->size),
        text_of("e%d = %d", place + 1, picks->items[place] % family->n + 1)};
    int kept = 0;
    for (const Row *row = rows->at; row < rows->at + rows->count; row++) {
        const Picks *own = row->member->groups;
        const bool holds[] = {row->rank >= witness.rank,
                              row->member->total <= witness.member->total, own->size == picks->size,
                              own->size > place && own->items[place] == picks->items[place]};
        if (holds[kind < 3 ? kind : 3])
            rows->at[kept++] = *row;
    }
    rows->count = kept;
    return terms[kind < 3 ? kind : 3];
}

static const char *reorder_rows(const char *total, Rows rows) {
    const int kind = random_below(&seed, 5);
    if (kind > 2)
        return "";
    for (Row *row = rows.at; row < rows.at + rows.count; row++)
        row->key = kind == 0 ? -row->rank : kind == 1 ? row->member->total : -row->member->total;
    qsort(rows.at, (size_t)rows.count, sizeof *rows.at, compare_rows);
    return kind == 0 ? "ORDER BY rank DESC"
                     : text_of("ORDER BY %s %s, rank", total, kind == 1 ? "" : "DESC");
}

static void check_query(const RuledFamily *whole) {
    const RuledFamily family = with_random_rules(&seed, whole, 3);
    const char *total = family.table == RULED_GROUPINGS ? "spread" : "total";
    Rows rows = {scratch(family.count, sizeof(Row)), family.count};
    const char *ordering = sort_rows(&family, rows);
    const int shared = random_below(&seed, 3) ? UNLIMITED : random_below(&seed, 4);
    const int top = random_below(&seed, 2) ? UNLIMITED : random_below(&seed, 60);
    keep_different(&rows, shared, top);
    const char *where = filter_rows(&family, total, &rows);
    const char *order_by = reorder_rows(total, rows);
    sqlite3_str *expected = sqlite3_str_new(NULL);
    for (const Row *row = rows.at; row < rows.at + rows.count; row++)
        sqlite3_str_appendf(expected, "%lld|'%s'|%lld|\n", row->rank, row->member->value,
                            row->member->total);
    expect_sql(text_of("SELECT rank, value, %s FROM %ss(%s, %s%s%s, %s%s) WHERE %s %s", total,
                       family.prefix, family.parameters, family.weights, family.rules,
                       shared == UNLIMITED ? "" : text_of(", sharing_at_most(%d)", shared),
                       ordering, top == UNLIMITED ? "" : text_of(", top(%d)", top), where,
                       order_by),
               finish_text(expected));
    count_query(rows.count > 0);
}

static void play_round(void) {
    const RuledFamily family = random_ruled_family(&seed);
    for (int i = 0; i < QUERIES_PER_ROUND; i++)
        check_query(&family);
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    play_rounds(play_round, ROUNDS);
    return harness_close("rules");
}
