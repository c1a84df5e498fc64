/* unfit_hosts LIBRARY
 *
 * The library must refuse a SQLite that is too old, and a second copy of SQLite, before it calls
 * anything that they might lack. Each is played by an API table that is otherwise empty. */
#include "hosts/entry_point.h"
#include "support/support.h"

#define SQLITE_CORE /* so that sqlite3ext.h only declares the table */
#include <sqlite3ext.h>
#include <string.h>

static int old_version_number(void) {
    return 3037002;
}

static const char *old_version(void) {
    return "3.37.2";
}

static void check_refused(Tally *tally, EntryPoint *init, const sqlite3_api_routines *api,
                          const char *reason) {
    char *message = NULL;
    const int status = init(NULL, &message, api);
    tally_check(tally, status == SQLITE_ERROR && message && strstr(message, reason),
                "expected '%s', got status %d and '%s'", reason, status, message ? message : "");
    tally_check(tally, init(NULL, NULL, api) == SQLITE_ERROR, "no error without a message");
    sqlite3_free(message);
}

int main(int argc, char **argv) {
    static const sqlite3_api_routines old = {.libversion_number = old_version_number,
                                             .libversion = old_version,
                                             .mprintf = sqlite3_mprintf};
    static const sqlite3_api_routines second = {.mprintf = sqlite3_mprintf};
    if (argc != 2)
        give_up("usage: unfit_hosts LIBRARY");
    Tally tally = {0};
    EntryPoint *init = find_entry_point(argv[1]);
    check_refused(&tally, init, &old, "needs SQLite 3.38.0 or later, not 3.37.2");
    check_refused(&tally, init, &second, "another copy of SQLite");
    return tally_report(&tally, "unfit hosts");
}
