/* Searches far too large to scan. Those with a planted answer must find it, and a hopeless one
 * must stop when told to. */
#include "properties/harness.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ITEMS = 200, INVOICES = 60, INVOICES_PAID = 6, PATIENCE_MS = 120000, TICK_MS = 20 };

typedef struct Puzzle {
    int count;
    long long weights[MOST_ITEMS];
    long long goal;
    const char *answer; /* as a row */
} Puzzle;

static uint64_t seed = 1;

/* Weights from `least` up to ten times that. The answer has exactly `picks` of them. */
static Puzzle plant(int count, int picks, long long least) {
    Puzzle puzzle = {.count = count, .answer = ""};
    for (int i = 0; i < count; i++) {
        puzzle.weights[i] = least + (long long)(random_next(&seed) % (9 * (uint64_t)least));
        if (random_below(&seed, count - i) < picks) {
            picks--;
            puzzle.goal += puzzle.weights[i];
            puzzle.answer = text_of("%s,%d", puzzle.answer, i + 1);
        }
    }
    puzzle.answer = text_of("[%s]", puzzle.answer + 1);
    return puzzle;
}

static const char *amount(long long units, bool in_cents) {
    return in_cents ? text_of("%lld.%02lld", units / 100, units % 100) : text_of("%lld", units);
}

static const char *weights_of(const Puzzle *puzzle, bool in_cents) {
    const char *list = "";
    for (int i = 0; i < puzzle->count; i++)
        list = text_of("%s,%s", list, amount(puzzle->weights[i], in_cents));
    return text_of("'[%s]'", list + 1);
}

static long long sum_of(const Puzzle *puzzle, const char *value) {
    long long sum = 0;
    for (const char *at = value; *at; at += 1 + strcspn(at + 1, ","))
        sum += puzzle->weights[(strtoul(at + 1, NULL, 10) - 1) % MOST_ITEMS];
    return sum;
}

/* Returns the number of rows. */
static long check_solutions(const Puzzle *puzzle, const char *sql) {
    sqlite3_stmt *search = prepare(sql);
    long rows = 0;
    int planted = 0;
    for (; sqlite3_step(search) == SQLITE_ROW; rows++) {
        const char *value = (const char *)sqlite3_column_text(search, 0);
        tally_check(&tally, sum_of(puzzle, value) == puzzle->goal, "%s is no solution", value);
        planted += strcmp(value, puzzle->answer) == 0;
    }
    tally_check(&tally, sqlite3_finalize(search) == SQLITE_OK && planted == 1,
                "%.60s... finds %s %d times", sql, puzzle->answer, planted);
    return rows;
}

/* By the knapsack recurrence over size and sum. */
static long count_settlements(const Puzzle *puzzle) {
    const int width = (int)puzzle->goal + 1;
    int *ways = scratch((INVOICES_PAID + 1) * width, sizeof *ways);
    ways[0] = 1;
    for (int i = 0; i < puzzle->count; i++)
        for (int size = INVOICES_PAID; size > 0; size--)
            for (long long sum = puzzle->weights[i]; sum < width; sum++)
                ways[size * width + sum] += ways[(size - 1) * width + sum - puzzle->weights[i]];
    long count = 0;
    for (int size = 0; size <= INVOICES_PAID; size++)
        count += ways[size * width + puzzle->goal];
    return count;
}

static void check_planted(void) {
    const long long fifteen_digits = 100000000000000;
    Puzzle puzzle = plant(40, 20, fifteen_digits);
    check_solutions(&puzzle, text_of("SELECT value FROM subsets(40, %s) WHERE total = %lld",
                                     weights_of(&puzzle, false), puzzle.goal));
    puzzle = plant(200, 5, fifteen_digits);
    check_solutions(&puzzle, text_of("SELECT value FROM ksubsets(200, 5, %s) WHERE total = %lld",
                                     weights_of(&puzzle, false), puzzle.goal));
    puzzle = plant(INVOICES, INVOICES_PAID, 3000);
    const long rows = check_solutions(
        &puzzle,
        text_of("SELECT value FROM subsets(%d, %s) WHERE total = %s AND size <= %d", INVOICES,
                weights_of(&puzzle, true), amount(puzzle.goal, true), INVOICES_PAID));
    const long expected = count_settlements(&puzzle);
    tally_check(&tally, rows == expected, "%ld settlements found of %ld", rows, expected);
}

/* Numbered sources are searched by bisection. */
static void check_numbered(void) {
    expect_sql("SELECT value FROM ksubsets(1000000000, 2) WHERE total = 1999999997",
               "'[999999997,1000000000]'|\n'[999999998,999999999]'|\n");
    expect_sql("SELECT value FROM kmultisets(1000000000, 2) WHERE total >= 1999999999",
               "'[999999999,1000000000]'|\n'[1000000000,1000000000]'|\n");
    expect_sql("SELECT value FROM tuples('[1000000000,[0.25,0.5]]') WHERE total = 123456789.5",
               "'[123456789,0.5]'|\n");
}

/* Too many picks for the table of best and worst sums to hold them all. */
static void check_past_the_extents(void) {
    const char *sql =
        "WITH item(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM item LIMIT 1500) "
        "SELECT rank, total FROM ksubsets((SELECT json_group_array(i * i %% 101 - 50) "
        "FROM item), 1499) WHERE %stotal = (SELECT sum(i * i %% 101 - 50) + 49 FROM item)";
    const char *expected = rows_of_sql(text_of(sql, "+"));
    tally_check(&tally, strchr(expected, '\n'), "the plain filter gives '%s'", expected);
    expect_sql(text_of(sql, ""), expected);
}

/* ---- Stopping ---- */

static atomic_bool is_searching;

/* Interrupts the search if given a connection. Either way, a deaf search cannot hang the tests. */
static void *watch(void *to_interrupt) {
    for (int waited = 0; is_searching; waited += TICK_MS) {
        if (waited > PATIENCE_MS)
            give_up("FAIL a hopeless search does not stop");
        sqlite3_sleep(TICK_MS);
        if (to_interrupt)
            sqlite3_interrupt(to_interrupt);
    }
    return NULL;
}

static int stop_when_spent(void *calls_left) {
    return --*(int *)calls_left < 0;
}

static void check_stops(const char *sql, bool by_interrupt) {
    sqlite3_stmt *search = prepare(sql);
    int calls_left = 200;
    pthread_t watcher;
    if (!by_interrupt)
        sqlite3_progress_handler(db, 100, stop_when_spent, &calls_left);
    is_searching = true;
    if (pthread_create(&watcher, NULL, watch, by_interrupt ? db : NULL) != 0)
        give_up("cannot start a thread");
    const int status = sqlite3_step(search);
    is_searching = false;
    pthread_join(watcher, NULL);
    sqlite3_progress_handler(db, 0, NULL, NULL);
    sqlite3_finalize(search);
    tally_check(&tally, status == SQLITE_INTERRUPT, "%.60s... ends with status %d on %s", sql,
                status, by_interrupt ? "an interrupt" : "a progress handler");
    expect_sql("SELECT value FROM subsets(3) WHERE total = 5", "'[2,3]'|\n");
}

/* The weights end in 000 or 001 and the goal in 500, so no row ever comes back. */
static void check_hopeless(void) {
    static const char *const calls[] = {"subsets(100, %s)", "subsets(100, %s, 'size')",
                                        "subsets(100, %s, 'gray')", "ksubsets(100, 50, %s)",
                                        "ktuples(100, 50, %s)"};
    Puzzle puzzle = plant(100, 50, 100000000000);
    for (int i = 0; i < puzzle.count; i++)
        puzzle.weights[i] = 1000 * puzzle.weights[i] + i % 2;
    for (int i = 0; i < LENGTH_OF(calls); i++) {
        const char *sql = text_of("SELECT value FROM %s WHERE total = %lld500",
                                  text_of(calls[i], weights_of(&puzzle, false)), puzzle.goal);
        check_stops(sql, true);
        check_stops(sql, false);
    }
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    check_planted();
    check_numbered();
    check_past_the_extents();
    check_hopeless();
    return harness_close("hard searches");
}
