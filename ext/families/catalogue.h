/* Every family. Each is defined in the file that bears its name, or in sums.c. */
#ifndef COMBINATORICS_FAMILIES_CATALOGUE_H
#define COMBINATORICS_FAMILIES_CATALOGUE_H

#include "enumerate/family.h"

extern const Family subsets_family;
extern const Family ksubsets_family;
extern const Family permutations_family;
extern const Family kmultisets_family;
extern const Family distinct_ksubsets_family;
extern const Family distinct_permutations_family;
extern const Family derangements_family;
extern const Family tuples_family;
extern const Family ktuples_family;
extern const Family set_partitions_family;
extern const Family distinct_set_partitions_family;
extern const Family groupings_family;
extern const Family int_partitions_family;
extern const Family compositions_family;
extern const Family weak_compositions_family;
extern const Family restricted_partitions_family;
extern const Family strict_partitions_family;
extern const Family restricted_compositions_family;
extern const Family strict_compositions_family;

/* In the order of the manual. NULL past the end. */
const Family *catalogue_family(size_t index);

/* Finds one of the family's orderings, however the user spelt it. `shuffle` gives lex, which it
 * rearranges, and sets `is_shuffle`. */
bool catalogue_ordering(const Family *family, Text name, const Ordering **ordering,
                        bool *is_shuffle, Error *error);

#endif
