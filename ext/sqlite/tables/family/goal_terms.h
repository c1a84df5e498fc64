/* Bounds on `size` and the totals, as the cursor's goal. A comparison with a total is ours alone to
 * judge. SQLite checks sizes and IN lists again, so there the goal may be wider. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_GOAL_TERMS_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_GOAL_TERMS_H

#include "sqlite/tables/family/cursor.h"
#include "sqlite/tables/family/plan.h"

bool apply_goal_term(Cursor *cursor, Term term, Problem *problem);

#endif
