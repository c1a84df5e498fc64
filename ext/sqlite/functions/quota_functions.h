/* exactly(), at_least() and at_most(). They check only the form of their arguments: the table,
 * which knows the items, checks the rest. */
#ifndef COMBINATORICS_SQLITE_FUNCTIONS_QUOTA_FUNCTIONS_H
#define COMBINATORICS_SQLITE_FUNCTIONS_QUOTA_FUNCTIONS_H

#include "sqlite/functions/call.h"

bool run_exactly(Call *call, Error *error);
bool run_at_least(Call *call, Error *error);
bool run_at_most(Call *call, Error *error);

#endif
