/* measure LIBRARY [REFUSALS | CORNERS]...
 *
 * Prints the CPU time and peak memory of each refusal, and of the costliest calls known within the
 * limits. Fails only if one of those calls does. */
#include "faults/lines.h"
#include "limits/probe.h"
#include "support/support.h"

#include <stdio.h>
#include <string.h>

static Tally tally;

static Cost show(const char *query) {
    const Cost cost = probe(query, 0);
    printf("%7.1f ms %6.1f MiB  %.110s\n", cost.milliseconds, cost.mebibytes, query);
    (void)fflush(stdout);
    return cost;
}

static void show_refusal(char *line) {
    show(split_at(line, " :: "));
}

/* Frees the query. */
static bool show_accepted(char *query) {
    const Cost cost = show(query);
    sqlite3_free(query);
    return tally_check(&tally, cost.status == SQLITE_DONE, "%s", cost.message);
}

/* A line is a case, or stands for three: "TABLE FUNCTION_STEM (PARAMETERS)".
 * Those are the first row of a shuffle, that object's rank, and the object of that rank. */
static void show_corner(char *line) {
    if (strncmp(line, "SELECT", 6) == 0) {
        show_accepted(sqlite3_mprintf("%s", line));
        return;
    }
    char *stem = split_at(line, " ");
    char *parameters = split_at(stem, " (");
    *strrchr(parameters, ')') = '\0';
    char *object = sqlite3_mprintf("SELECT value FROM %s(%s, 'shuffle') LIMIT 1", line, parameters);
    if (show_accepted(sqlite3_mprintf("%s", object))) {
        show_accepted(sqlite3_mprintf("SELECT %s_rank(%s, ?1) <- %s", stem, parameters, object));
        show_accepted(sqlite3_mprintf("SELECT %s_unrank(%s, ?1) <- SELECT %s_rank(%s, (%s))", stem,
                                      parameters, stem, parameters, object));
    }
    sqlite3_free(object);
}

int main(int argc, char **argv) {
    if (argc < 3)
        give_up("usage: measure LIBRARY REFUSALS CORNERS");
    probe_start(argv[1]);
    for (int i = 2; i < argc; i++) {
        puts(argv[i]);
        for_each_line(argv[i], strstr(argv[i], "corners.txt") ? show_corner : show_refusal);
    }
    return tally_report(&tally, "corners");
}
