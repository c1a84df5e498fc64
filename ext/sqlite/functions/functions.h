/* The list of all scalar functions. */
#ifndef COMBINATORICS_SQLITE_FUNCTIONS_FUNCTIONS_H
#define COMBINATORICS_SQLITE_FUNCTIONS_FUNCTIONS_H

#include "sqlite/functions/call.h"
#include "sqlite/signature.h"

/* Fills in the function at this place in the manual's order, or returns false past the end. */
bool function_at(size_t index, Function *function);

Phrase function_signature(const Function *function);

int functions_register(sqlite3 *db);

#endif
