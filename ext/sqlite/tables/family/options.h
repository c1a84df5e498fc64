/* A table's arguments after the source, told apart by form: parameters, then weights and quotas in
 * any mix, then an ordering and its seed or target. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_OPTIONS_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_OPTIONS_H

#include "model/objective.h"
#include "sqlite/parameters.h"
#include "sqlite/signature.h"

typedef struct Options {
    Parameters parameters;

    /* Which arguments hold them. */
    uint8_t weights[MAX_TOTALS];
    int weight_count;
    uint8_t quotas[MAX_RULES];
    int quota_count;
    int target; /* 0 for none */

    Sense sense; /* of a best-first ordering, whose ranks are those of `ordering` */
    const Ordering *ordering;
    bool is_shuffled;
    uint64_t seed;
} Options;

/* `arguments` starts with the source. `buffer` is for converting them. */
bool options_read(const Family *family, const Argument *arguments, int count, Buffer *buffer,
                  Options *options, Error *error);

/* The best-first ordering of this name, if the family has it. */
Sense sense_named(const Family *family, Text name);

const char *sense_name(Sense sense);

Phrase table_signature(const Family *family);

#endif
