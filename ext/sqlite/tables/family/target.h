/* The target of `nearest`. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_TARGET_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_TARGET_H

#include "sqlite/argument.h"

/* A REAL is taken as the short decimal that it stands for, so that 0.15 is midway between 0.1 and
 * 0.2. The numeral borrows from the argument or from `buffer`. */
bool read_target(const Argument *argument, Buffer *buffer, Numeral *target, Error *error);

#endif
