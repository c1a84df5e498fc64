/* The entry point. */
#include "sqlite/collation.h"
#include "sqlite/functions/functions.h"
#include "sqlite/tables/family/table.h"
#include "sqlite/tables/help/help.h"
#include "sqlite/tables/rank_ranges.h"
#include "sqlite/tables/totals/table.h"

#ifndef SQLITE_CORE
const sqlite3_api_routines *sqlite3_api = NULL;

/* Our only global, set once. A process can hold two copies of SQLite, as Python does with sqlite3
 * and apsw; serving the second would send the first one's connections to the wrong library. */
static bool adopt_host(const sqlite3_api_routines *api, char **error_message) {
    const sqlite3_api_routines *adopted = __atomic_load_n(&sqlite3_api, __ATOMIC_ACQUIRE);
    if (!adopted && __atomic_compare_exchange_n(&sqlite3_api, &adopted, api, false,
                                                __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
        return true;
    if (adopted == api)
        return true;
    if (error_message)
        *error_message = api->mprintf("combinatorics: this file already serves another copy of "
                                      "SQLite in this process; load a copy of the file");
    return false;
}
#else
static bool adopt_host(const sqlite3_api_routines *api, char **error_message) {
    (void)api;
    (void)error_message;
    return true;
}
#endif

static int register_everything(sqlite3 *db) {
    static int (*const steps[])(sqlite3 *) = {functions_register, tables_register, totals_register,
                                              rank_ranges_register, help_register};
    /* BUSY means that a running statement, such as SELECT load_extension(...), is loading us a
     * second time. Nothing can be replaced then, and nothing need be. */
    int code = collation_register(db);
    if (code == SQLITE_BUSY)
        return SQLITE_OK;
    for (size_t i = 0; code == SQLITE_OK && i < LENGTH_OF(steps); i++)
        code = steps[i](db);
    return code;
}

int sqlite3_combinatorics_init(sqlite3 *db, char **error_message, const sqlite3_api_routines *api) {
    if (!adopt_host(api, error_message))
        return SQLITE_ERROR;
    const bool is_recent = sqlite3_libversion_number() >= MINIMUM_SQLITE;
    const int code = is_recent ? register_everything(db) : SQLITE_ERROR;
    if (code != SQLITE_OK && error_message)
        *error_message =
            is_recent ? sqlite3_mprintf("combinatorics: %s", sqlite3_errstr(code))
                      : sqlite3_mprintf("combinatorics: needs SQLite 3.38.0 or later, not %s",
                                        sqlite3_libversion());
    return code;
}
