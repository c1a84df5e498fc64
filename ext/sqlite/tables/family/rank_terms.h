/* Bounds on `rank`, and the jump on `value`. Bounds arrive without affinity and in any type, and
 * SQLite does not check them again. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_RANK_TERMS_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_RANK_TERMS_H

#include "sqlite/tables/family/cursor.h"
#include "sqlite/tables/family/plan.h"

bool apply_rank_term(Cursor *cursor, Term term, Problem *problem);

#endif
