/* How a table or function is called, for the help table and for error messages. */
#ifndef COMBINATORICS_SQLITE_SIGNATURE_H
#define COMBINATORICS_SQLITE_SIGNATURE_H

#include "enumerate/family.h"

typedef struct Phrase {
    char chars[200];
} Phrase;

Phrase phrase(const char *format, ...) PRINTF_LIKE(1);

/* Such as "src, k" or "n [, k]". */
Phrase parameters_signature(const Family *family, KRule k_rule);

/* `given` arguments are too few or too many. */
bool fail_argument_count(int given, const char *signature, Error *error);

#endif
