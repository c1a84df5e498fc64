/* slt LIBRARY FILE...
 *
 * Runs sqllogictest scripts, each in a fresh in-memory database with the library loaded. */
#include "runner/outcome.h"
#include "runner/script.h"
#include "support/support.h"

#include <regex.h>
#include <stdio.h>
#include <string.h>

static bool pattern_matches(const Script *script, const Record *record, const char *message) {
    regex_t regex;
    if (!*record->pattern)
        return true;
    if (regcomp(&regex, record->pattern, REG_EXTENDED | REG_NOSUB) != 0)
        give_up("%s:%d: bad regular expression", script->path, record->line);
    const bool matches = regexec(&regex, message, 0, NULL, 0) == 0;
    regfree(&regex);
    return matches;
}

/* Why the record fails, or NULL if it passes. */
static const char *find_complaint(const Script *script, const Record *record,
                                  const Outcome *outcome) {
    if (outcome->fault)
        return outcome->fault;
    if (record->expectation == EXPECT_ERROR && !outcome->error)
        return "missing error";
    if (record->expectation == EXPECT_ERROR)
        return pattern_matches(script, record, outcome->error) ? NULL : "wrong error";
    if (outcome->error)
        return "unexpected error";
    if (record->rows && strcmp(squeeze_spaces(record->rows), outcome->rows) != 0)
        return "wrong rows";
    return NULL;
}

static void print_section(const char *title, const char *lines) {
    if (!lines)
        return;
    printf("  %s:\n", title);
    while (*lines) {
        const size_t length = strcspn(lines, "\n");
        printf("    %.*s\n", (int)length, lines);
        lines += length + (lines[length] == '\n');
    }
}

static void run_record(sqlite3 *db, const Script *script, const Record *record, Tally *tally) {
    Outcome outcome = outcome_of(db, record);
    const char *complaint = find_complaint(script, record, &outcome);
    if (!tally_check(tally, !complaint, "%s:%d: %s", script->path, record->line,
                     complaint ? complaint : "")) {
        print_section("sql", record->sql);
        print_section("expected error", record->pattern);
        print_section("expected rows", record->rows);
        print_section("actual error", outcome.error);
        print_section("actual rows", record->rows && !outcome.error ? outcome.rows : NULL);
        (void)fflush(stdout);
    }
    outcome_free(&outcome);
}

static void run_script(const char *library, const char *path, Tally *tally) {
    Script script = script_open(path);
    sqlite3 *db = open_with_library(":memory:", library);
    for (Record record; script_next(&script, &record);)
        run_record(db, &script, &record, tally);
    if (sqlite3_close(db) != SQLITE_OK)
        give_up("%s: cannot close the database: %s", path, sqlite3_errmsg(db));
    script_close(&script);
}

int main(int argc, char **argv) {
    if (argc < 3)
        give_up("usage: slt LIBRARY FILE...");
    Tally tally = {0};
    for (int i = 2; i < argc; i++)
        run_script(argv[1], argv[i], &tally);
    return tally_report(&tally, "slt");
}
