/* The functions that are not derived from the catalogue. */
#ifndef COMBINATORICS_SQLITE_FUNCTIONS_HELPERS_H
#define COMBINATORICS_SQLITE_FUNCTIONS_HELPERS_H

#include "sqlite/functions/call.h"

/* NULL past the end. */
const Verb *helper_verb(size_t index);

#endif
