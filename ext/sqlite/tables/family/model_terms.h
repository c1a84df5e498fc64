/* Bounds on `size` and the totals, as the cursor's model. A comparison with a total is ours alone
 * to judge. SQLite checks sizes and IN lists again, so there the model may be wider. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_MODEL_TERMS_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_MODEL_TERMS_H

#include "sqlite/tables/family/cursor.h"
#include "sqlite/tables/family/plan.h"

bool apply_model_term(Cursor *cursor, Term term, Error *error);

#endif
