/* The arguments after the source that pick one family of objects. */
#ifndef COMBINATORICS_SQLITE_PARAMETERS_H
#define COMBINATORICS_SQLITE_PARAMETERS_H

#include "sqlite/argument.h"

/* May borrow from the arguments. */
typedef struct Parameters {
    Element k;
    Argument list; /* zeroed unless the family takes one */
} Parameters;

/* Reads them from exactly `count` arguments, which start with the source. */
bool parameters_take(const Family *family, const Argument *arguments, int count, Buffer *buffer,
                     Parameters *parameters, Error *error);

/* Reads them from a table's arguments, which start with the source, hold at least the required
 * ones, and may go on with options. `used` counts the source too. `buffer` is for conversions. */
bool parameters_read(const Family *family, const Argument *arguments, int count, Buffer *buffer,
                     Parameters *parameters, int *used, Error *error);

#endif
