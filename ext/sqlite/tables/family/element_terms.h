/* An equality on e1 to e16, as a bound on the element at that position. SQLite checks it again. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_ELEMENT_TERMS_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_ELEMENT_TERMS_H

#include "sqlite/tables/family/cursor.h"
#include "sqlite/tables/family/plan.h"

bool apply_element_term(Cursor *cursor, Term term, Error *error);

#endif
