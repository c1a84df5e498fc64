/* The list of all families, and their orderings by name. */
#ifndef COMBINATORICS_FAMILIES_CATALOGUE_H
#define COMBINATORICS_FAMILIES_CATALOGUE_H

#include "enumerate/family.h"

/* In the order of the manual. NULL past the end. */
const Family *catalogue_family(size_t index);

/* Finds one of the family's orderings, however the user spelt it. `shuffle` gives lex, which it
 * rearranges, and sets `is_shuffle`. */
bool catalogue_ordering(const Family *family, Text name, const Ordering **ordering,
                        bool *is_shuffle, Error *error);

#endif
