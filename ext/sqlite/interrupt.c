#include "sqlite/interrupt.h"

#include <stddef.h>

enum {
    QUIET_WORK = 10 * WORK_BETWEEN_LOOKS,         /* a brief computation prepares nothing */
    WORK_PER_SENTRY_ROW = WORK_BETWEEN_LOOKS / 4, /* about ten of its instructions */
    MOST_STEPS = 256
};

static void forget_statement(void *sentry) {
    ((Sentry *)sentry)->statement = NULL;
}

/* The first never ends, so a trace shows it once and not at every look. The second is for an
 * authoriser that forbids recursion. If both are forbidden, trying still notices an interrupt. */
static int prepare_statement(Sentry *sentry) {
    static const char *const choices[] = {
        "WITH RECURSIVE combinatorics_watch(x) AS (SELECT ? UNION ALL"
        " SELECT x FROM combinatorics_watch) SELECT x FROM combinatorics_watch",
        "SELECT ?"};
    for (size_t i = 0; !sentry->statement && i < LENGTH_OF(choices); i++) {
        const int code = sqlite3_prepare_v2(sentry->db, choices[i], -1, &sentry->statement, NULL);
        if (code == SQLITE_INTERRUPT || code == SQLITE_NOMEM)
            return code;
        /* Some hosts finalise every statement that sqlite3_next_stmt lists. This tells us. */
        if (sentry->statement)
            sqlite3_bind_pointer(sentry->statement, 1, sentry, "combinatorics_sentry",
                                 forget_statement);
    }
    return SQLITE_OK;
}

/* A progress handler's period counts steps, so they keep pace with the work. */
static bool look_for_interrupt(Watch *watch, Problem *problem) {
    Sentry *sentry = (Sentry *)watch;
    int64_t steps = LESSER(watch->work / WORK_PER_SENTRY_ROW, MOST_STEPS);
    watch->work = 0;
    int code = prepare_statement(sentry);
    while (sentry->statement && steps-- > 0 && code != SQLITE_INTERRUPT && code != SQLITE_NOMEM)
        code = sqlite3_step(sentry->statement) & 0xFF;
    if (code == SQLITE_NOMEM)
        return OUT_OF_MEMORY(problem);
    return code != SQLITE_INTERRUPT || FAIL_AS(PROBLEM_INTERRUPTED, problem, "interrupted");
}

void sentry_open(Sentry *sentry, sqlite3 *db) {
    *sentry = (Sentry){{look_for_interrupt, -QUIET_WORK}, db, NULL};
}

void sentry_close(Sentry *sentry) {
    sqlite3_finalize(sentry->statement);
}
