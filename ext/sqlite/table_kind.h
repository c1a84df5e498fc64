/* What a family's table takes after its parameters, and what it calls its total. */
#ifndef COMBINATORICS_SQLITE_TABLE_KIND_H
#define COMBINATORICS_SQLITE_TABLE_KIND_H

#include "model/objective.h"
#include "sqlite/signature.h"
#include "json/rules/rule.h"

typedef struct TableKind {
    RuleScope scope;        /* what rules mean here */
    int most_weights;       /* lists of them */
    const char *lists;      /* their part of the signature */
    const char *total_name; /* or NULL if it has no such column */

    /* Its best-first orderings. ORDER BY the total has the first two senses, ascending and then
     * descending, where they are not SENSE_NONE. */
    Sense senses[4];
    const char *senses_signature;
    const char *senses_advice;

    bool has_heaviest; /* as a second total, of the same weights */
} TableKind;

const TableKind *table_kind(const Family *family);

/* total, total2, ...; or spread and heaviest. */
Phrase total_name(const TableKind *kind, int index);

#endif
