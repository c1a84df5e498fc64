/* The tables and orderings that the library says it has, read from combinatorics_help. */
#ifndef COMBINATORICS_TESTS_PROPERTIES_CATALOGUE_H
#define COMBINATORICS_TESTS_PROPERTIES_CATALOGUE_H

#include "properties/model.h"

typedef struct Entry {
    const Definition *definition;
    const char *ordering;
    const Order *order; /* NULL for shuffle, and for an ordering that the model lacks */
    bool is_shuffle;
} Entry;

/* Calls `check` for every ordering of every table that takes no `parts`, or that does. Whatever the
 * model lacks is a failure, but an unknown ordering of a known family is still checked as far as it
 * can be. */
void for_each_entry(void (*check)(const Entry *entry));
void for_each_entry_with_parts(void (*check)(const Entry *entry));

bool entry_accepts(const Entry *entry, const Instance *instance);
bool entry_has(const Entry *entry, unsigned order_feature);

/* The arguments that select the ordering, with their leading comma. */
const char *ordering_arguments(const Entry *entry);

#endif
