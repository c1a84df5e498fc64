/* What a family's table takes after its parameters, and what it calls its total. */
#ifndef COMBINATORICS_SQLITE_TABLES_FAMILY_TABLE_KIND_H
#define COMBINATORICS_SQLITE_TABLES_FAMILY_TABLE_KIND_H

#include "model/objective.h"

typedef struct TableKind {
    int most_weights;       /* lists of them; with none it takes no rules either */
    const char *lists;      /* their part of the signature */
    const char *total_name; /* or NULL if it has no such column */

    /* Its best-first orderings. ORDER BY the total has the first two senses, ascending and then
     * descending, where they are not SENSE_NONE. */
    Sense senses[3];
    const char *senses_signature;
    const char *senses_advice;
} TableKind;

const TableKind *table_kind(const Family *family);

#endif
