/* The scalar function of each rule. It checks only the form of its arguments: the table, which
 * knows the items, checks the rest. */
#ifndef COMBINATORICS_SQLITE_FUNCTIONS_RULE_FUNCTIONS_H
#define COMBINATORICS_SQLITE_FUNCTIONS_RULE_FUNCTIONS_H

#include "sqlite/functions/call.h"

/* Function.rule says which. */
bool run_rule(Call *call, Error *error);

#endif
