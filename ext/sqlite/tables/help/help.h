/* SELECT name, signature, description, example FROM combinatorics_help
 *
 * One row for each table and function, derived from what registers them. With an argument, as in
 * combinatorics_help('powerset'), only those whose signature or description holds that text. */
#ifndef COMBINATORICS_SQLITE_TABLES_HELP_HELP_H
#define COMBINATORICS_SQLITE_TABLES_HELP_HELP_H

#include "sqlite/api.h"

int help_register(sqlite3 *db);

#endif
