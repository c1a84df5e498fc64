/* A table's arguments after the source: [k] [weights] [ordering [seed]], told apart by form. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_OPTIONS_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_OPTIONS_H

#include "sqlite/parameters.h"
#include "sqlite/signature.h"

typedef struct Options {
    Parameters parameters;
    int weights; /* which argument holds them; 0 for none */
    const Ordering *ordering;
    bool is_shuffled;
    uint64_t seed;
} Options;

/* `arguments` starts with the source. `buffer` is for converting them. */
bool options_read(const Family *family, const Argument *arguments, int count, Buffer *buffer,
                  Options *options, Problem *problem);

Phrase table_signature(const Family *family);

#endif
