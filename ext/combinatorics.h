/* sqlite-combinatorics: generate, count, rank and unrank combinatorial objects in SQL.
 *
 * To link it into a program, compile combinatorics.c with -DSQLITE_CORE, link with
 * -lsqlite3 -lgmp -lm, and before opening a connection call
 *
 *     sqlite3_auto_extension((void (*)(void))sqlite3_combinatorics_init);
 */
#ifndef COMBINATORICS_H
#define COMBINATORICS_H

#include <sqlite3.h>

#define COMBINATORICS_VERSION "0.1.0"

#ifdef __cplusplus
extern "C" {
#endif

#if defined(_WIN32) && defined(COMBINATORICS_BUILDING) && !defined(SQLITE_CORE)
#define COMBINATORICS_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define COMBINATORICS_API __attribute__((visibility("default")))
#else
#define COMBINATORICS_API
#endif

/* Adds the tables, functions and collation to one connection. Needs SQLite 3.38.0 or later. */
COMBINATORICS_API int sqlite3_combinatorics_init(sqlite3 *db, char **error_message,
                                                 const sqlite3_api_routines *api);

#ifdef __cplusplus
}
#endif

#endif
