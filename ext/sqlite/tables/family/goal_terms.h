/* Bounds on `size` and `total`, as the goal of a search. SQLite checks them again, so the goal may
 * be wider than they are, but never narrower. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_GOAL_TERMS_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_GOAL_TERMS_H

#include "sqlite/tables/family/cursor.h"
#include "sqlite/tables/family/plan.h"

bool apply_goal_terms(Cursor *cursor, const char *terms, sqlite3_value **values, Problem *problem);

#endif
