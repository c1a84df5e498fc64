/* Searches whose effort is often too little, against the members filtered here. Whatever was found,
 * rows meet the rules, come best first and once each, and `best_possible` is true. */
#include "properties/rule_model.h"

#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 60, QUERIES_PER_ROUND = 12, UNLIMITED = 1000000 };

typedef struct Call {
    RuledFamily family;
    int sign; /* of the total in the key; 0 for `nearest` */
    int target;
    int shared;
    int top;
    const char *sql;
} Call;

static uint64_t seed = 22;
static long unproved_rows;
static long proved_calls;

static long long key_of(const Call *call, long long total) {
    return call->sign == 0 ? llabs(total - call->target) : call->sign * total;
}

static int compare_keys(const void *a, const void *b) {
    const long long *first = a;
    const long long *second = b;
    return (*first > *second) - (*first < *second);
}

static const RuledMember *member_at(const RuledFamily *family, long long rank) {
    for (int i = 0; i < family->count; i++)
        if (family->members[i].rank == rank)
            return &family->members[i];
    return NULL;
}

static Call random_call(const RuledFamily *whole) {
    static const char *const efforts[] = {"0", "2e-5", "1e-4", "2e-4", "4e-4", "1e-3", "5e-3"};
    Call call = {with_random_rules(&seed, whole, 3),
                 1,
                 random_below(&seed, 100),
                 random_below(&seed, 4) ? UNLIMITED : random_below(&seed, 4),
                 random_below(&seed, 3) ? 1 + random_below(&seed, 30) : UNLIMITED,
                 NULL};
    const bool is_split = whole->table == RULED_GROUPINGS;
    call.sign = is_split ? 1 : random_below(&seed, 3) - 1;
    const char *const orderings[] = {"'highest'", text_of("'nearest', %d", call.target),
                                     is_split ? "'balanced'" : "'lowest'"};
    call.sql =
        text_of("SELECT rank, best_possible FROM %ss(%s, %s%s%s, %s%s, effort(%s))", whole->prefix,
                whole->parameters, whole->weights, call.family.rules,
                call.shared == UNLIMITED ? "" : text_of(", sharing_at_most(%d)", call.shared),
                orderings[call.sign + 1],
                call.top == UNLIMITED ? "" : text_of(", top(%d)", call.top), PICK(&seed, efforts));
    return call;
}

static bool may_follow(const Call *call, const RuledMember *member, const RuledMember **rows,
                       int count) {
    for (int i = 0; i < count; i++)
        if (rows[i] == member ||
            (call->shared != UNLIMITED && picks_shared(rows[i], member) > call->shared))
            return false;
    return true;
}

/* The best key of the members that could stand in this place, after the rows so far. */
static long long best_key_left(const Call *call, const RuledMember **rows, int count) {
    long long best = INT64_MAX;
    for (int i = 0; i < call->family.count; i++) {
        const RuledMember *member = &call->family.members[i];
        if (key_of(call, member->total) < best && may_follow(call, member, rows, count))
            best = key_of(call, member->total);
    }
    return best;
}

static void check_call(const Call *call) {
    const RuledFamily *family = &call->family;
    const RuledMember **rows = scratch(family->count + 1, sizeof(void *));
    long long *keys = scratch(family->count + 1, sizeof *keys);
    for (int i = 0; i < family->count; i++)
        keys[i] = key_of(call, family->members[i].total);
    qsort(keys, (size_t)family->count, sizeof *keys, compare_keys);

    sqlite3_stmt *search = prepare(call->sql);
    const char *fault = NULL;
    int count = 0;
    int status = SQLITE_ROW;
    long long last_key = INT64_MIN;
    const long unproved_before = unproved_rows;
    while (!fault && count < 60 && (status = sqlite3_step(search)) == SQLITE_ROW) {
        const RuledMember *member = member_at(family, sqlite3_column_int64(search, 0));
        const long long bound = sqlite3_column_int64(search, 1) * (call->sign < 0 ? -1 : 1);
        if (!member || !may_follow(call, member, rows, count) || count == call->top)
            fault = "breaks a rule, or repeats";
        else if (key_of(call, member->total) < last_key)
            fault = "is better than the one before";
        else if (bound >
                 (call->shared == UNLIMITED ? keys[count] : best_key_left(call, rows, count)))
            fault = "has a false bound";
        last_key = member ? key_of(call, member->total) : 0;
        unproved_rows += bound != last_key;
        rows[count++] = member;
    }
    if (status == SQLITE_DONE && count == 0 && family->count > 0)
        fault = "is missing";
    if (status != SQLITE_ROW && status != SQLITE_DONE &&
        (count > 0 || !strstr(sqlite3_errmsg(db), "gave up")))
        fault = text_of("fails: %s", sqlite3_errmsg(db));
    tally_check(&tally, !fault, "%s: row %d %s", call->sql, count, fault);
    sqlite3_finalize(search);
    proved_calls += count > 0 && unproved_rows == unproved_before;
    count_query(count > 0);
}

/* With enough effort, the totals are those that it gives with none. */
static void check_ample_effort(const Call *call) {
    const char *arguments = strstr(call->sql, " FROM ");
    const int length = (int)(strstr(arguments, ", effort") - arguments);
    expect_sql(text_of("SELECT best_possible%.*s, effort(100)) LIMIT 60", length, arguments),
               rows_of_sql(text_of("SELECT best_possible%.*s) LIMIT 60", length, arguments)));
}

/* A statement keeps its memory from one row of a join to the next, which must change no row. */
static void check_repeatable(const Call *call) {
    const char *alone = rows_of_sql(text_of("SELECT group_concat(rank) FROM (%s)", call->sql));
    const char *call_text = strstr(call->sql, " FROM ") + strlen(" FROM ");
    const char *effort = strstr(call_text, "effort(");
    if (strncmp(alone, "error", strlen("error")) == 0 || call->family.count == 0)
        return;
    expect_sql(text_of("SELECT group_concat(rank) FILTER (WHERE column2) FROM"
                       " (VALUES (effort(0.02), 0), (%.*s, 1)) CROSS JOIN %.*scolumn1)",
                       (int)strlen(effort) - 1, effort, (int)(effort - call_text), call_text),
               alone);
}

static void play_round(void) {
    RuledFamily family = random_ruled_family(&seed);
    while (family.count < 500)
        family = random_ruled_family(&seed);
    for (int i = 0; i < QUERIES_PER_ROUND; i++) {
        const Call call = random_call(&family);
        check_call(&call);
        if (i == 0)
            check_ample_effort(&call);
        if (i == 1 && call.top != UNLIMITED)
            check_repeatable(&call);
    }
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    play_rounds(play_round, ROUNDS);
    tally_check(&tally, unproved_rows > 100 && proved_calls > 100,
                "only %ld rows were left unproved, and %ld calls proved", unproved_rows,
                proved_calls);
    return harness_close("effort");
}
