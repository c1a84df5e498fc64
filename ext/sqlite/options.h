/* A table's arguments after the source, told apart by form: parameters, then weights, then an
 * ordering and its seed or target. Rules, top(n) and effort(s) may stand anywhere after the
 * parameters. */
#ifndef COMBINATORICS_SQLITE_OPTIONS_H
#define COMBINATORICS_SQLITE_OPTIONS_H

#include "model/objective.h"
#include "sqlite/parameters.h"
#include "sqlite/signature.h"

typedef struct Options {
    Parameters parameters;

    /* Which arguments hold them. */
    uint8_t weights[MAX_WEIGHT_LISTS];
    int weight_count;
    uint8_t rules[MAX_RULES];
    int rule_count;
    int target; /* 0 for none */

    Sense sense; /* of a best-first ordering, whose ranks are those of `ordering` */
    const Ordering *ordering;
    bool is_any;
    bool is_sampled;
    bool is_shuffled;
    uint64_t seed;

    bool has_top;
    uint64_t top; /* UINT64_MAX if it is too large to matter */
    bool has_effort;
    double effort;
} Options;

/* `arguments` starts with the source. `buffer` is for converting them. */
bool options_read(const Family *family, const Argument *arguments, int count, Buffer *buffer,
                  Options *options, Error *error);

/* The same for PREFIX_count and PREFIX_totals, which take only parameters, so many lists of weights
 * and rules. `signature` is for errors. */
bool options_read_counted(const Family *family, const Argument *arguments, int count,
                          int most_weights, const char *signature, Buffer *buffer, Options *options,
                          Error *error);

bool names_sample(const Family *family, Text name);

/* The best-first ordering of this name, if the family has it. */
Sense sense_named(const Family *family, Text name);

const char *sense_name(Sense sense);

Phrase table_signature(const Family *family);

#endif
