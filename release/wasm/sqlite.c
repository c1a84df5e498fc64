/* SQLite's sqlite3-wasm.c chooses its options and then includes this file, which amends them. */

/* A database file from elsewhere may be in UTF-16. */
#undef SQLITE_OMIT_UTF16

/* These would only add to the download. */
#undef SQLITE_ENABLE_BYTECODE_VTAB
#undef SQLITE_ENABLE_DBPAGE_VTAB
#undef SQLITE_ENABLE_DBSTAT_VTAB
#undef SQLITE_ENABLE_FTS4
#undef SQLITE_ENABLE_RTREE
#undef SQLITE_ENABLE_STMTVTAB

/* WASI knows no time zone, and would give UTC for 'localtime' without a word. */
#include <time.h>

__attribute__((import_name("seconds_east_of_utc"))) int seconds_east_of_utc(double time);

static struct tm *host_localtime(const time_t *time) {
    const time_t local = *time + seconds_east_of_utc((double)*time);
    return gmtime(&local);
}
#define localtime host_localtime

#include <sqlite3.c>
