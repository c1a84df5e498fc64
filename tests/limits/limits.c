/* limits LIBRARY REFUSALS
 *
 * Past a limit, the error names the caller and the limit, stays short, and comes before any big
 * allocation. A search keeps to its memory. Time is left to measure.c. */
#include "faults/lines.h"
#include "limits/probe.h"
#include "support/support.h"

#include <string.h>

enum { LONGEST_MESSAGE = 300, MOST_MEBIBYTES = 8, MOST_MEBIBYTES_SCANNING = 128 };

static Tally tally;

/* A line is a LIKE pattern for the message, " :: ", and a case. A large ?1 may be copied or
 * scanned before the limit shows. */
static void check_refusal(char *line) {
    const char *query = split_at(line, " :: ");
    const Cost cost = probe(query, 0);
    tally_check(&tally, cost.status == SQLITE_ERROR && sqlite3_strlike(line, cost.message, 0) == 0,
                "%s: expected '%s', got '%s'", query, line, cost.message);
    tally_check(&tally, strlen(cost.message) <= LONGEST_MESSAGE, "%s: a long message: %s", query,
                cost.message);
    tally_check(&tally,
                cost.mebibytes <= (strstr(query, "?1") ? MOST_MEBIBYTES_SCANNING : MOST_MEBIBYTES),
                "%s: took %.1f MiB", query, cost.mebibytes);
}

/* A result may be exactly as long as SQLITE_LIMIT_LENGTH, and no longer. */
static void check_length_limit(const char *query, int length) {
    const Cost within = probe(query, length);
    const Cost past = probe(query, length - 1);
    tally_check(&tally, within.status == SQLITE_DONE, "%s: %s", query, within.message);
    tally_check(&tally, past.status == SQLITE_TOOBIG, "%s: status %d, not SQLITE_TOOBIG: %s", query,
                past.status, past.message);
}

static void check_length_limits(void) {
    enum { ONES = 2 * 500 + 1 }; /* [1,1,...,1] with 500 entries */
    check_length_limit("SELECT ktuple_lex_unrank(1, 500, 0)", ONES);
    check_length_limit("SELECT value FROM ktuples(1, 500)", ONES);
    check_length_limit("SELECT value FROM ktuples('[\"ab\"]', 500)", 5 * 500 + 1);
    check_length_limit("SELECT rgs FROM set_partitions(500, 1)", ONES);
    check_length_limit("SELECT bits FROM ksubsets(500, 0)", 500);
    check_length_limit("SELECT subset_bits(500, '[1]')", 500);
    check_length_limit("SELECT ktuple_count(10, 500)", 501);
    check_length_limit("SELECT rank FROM ktuples(10, 500) ORDER BY rank DESC LIMIT 1", 500);

    const Cost cost = probe("SELECT ktuple_lex_unrank(?1, 10000, 0)"
                            " <- SELECT json_array(printf('%.*c', 5000, 'x'))",
                            10000);
    tally_check(&tally, cost.status == SQLITE_TOOBIG && cost.mebibytes <= MOST_MEBIBYTES,
                "a result of 50 MB: status %d after %.1f MiB", cost.status, cost.mebibytes);
}

/* A row that waits its turn takes room for 10,000 elements of 4 bytes. So a search that kept the
 * rows it gave, or all that tie, would pass the promise well before the last row here. */
static void check_search_memory(const char *call, int rows) {
    enum { PROMISED_MEBIBYTES = 256 };
    char *query = sqlite3_mprintf(
        "SELECT 1 FROM %s LIMIT %d <- SELECT json_group_array(0) FROM ksubsets(10000, 1)", call,
        rows);
    const Cost cost = probe(query, 0);
    tally_check(&tally, cost.rows == rows && cost.mebibytes <= PROMISED_MEBIBYTES,
                "%s: %d rows in %.1f MiB: %s", call, cost.rows, cost.mebibytes, cost.message);
    sqlite3_free(query);
}

static void check_searches(void) {
    check_search_memory("subsets(10000, 'lowest')", 30000);
    check_search_memory("subsets(10000) ORDER BY total", 30000);
    check_search_memory("subsets(10000, 'nearest', 70)", 30000);
    check_search_memory("subsets(10000, at_most(1, 10000), 'lowest')", 30000);
    check_search_memory("subsets(10000, ?1, 'highest')", 30000); /* all tie */
    check_search_memory("groupings(10000, 2, ?1, 'balanced')", 7000);
}

int main(int argc, char **argv) {
    if (argc < 3)
        give_up("usage: limits LIBRARY REFUSALS...");
    probe_start(argv[1]);
    for (int i = 2; i < argc; i++)
        for_each_line(argv[i], check_refusal);
    check_length_limits();
    check_searches();
    return tally_report(&tally, "limits");
}
