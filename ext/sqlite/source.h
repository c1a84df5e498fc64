/* The first argument of every table and function: a number, items or axes. */
#ifndef COMBINATORICS_SQLITE_SOURCE_H
#define COMBINATORICS_SQLITE_SOURCE_H

#include "sqlite/argument.h"
#include "json/read/domain.h"

/* `buffer` is for converting the argument. */
bool read_source(Domain *domain, SourceKind kind, const Argument *source, Buffer *buffer,
                 Error *error);

#endif
