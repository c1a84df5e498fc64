/* count, unrank, rank, next and prev, for any family in any ordering. */
#ifndef COMBINATORICS_SQLITE_FUNCTIONS_VERBS_H
#define COMBINATORICS_SQLITE_FUNCTIONS_VERBS_H

#include "sqlite/functions/call.h"
#include "sqlite/signature.h"

/* count, then the verbs of an ordering. NULL past the end. */
const Verb *family_verb(size_t index);

/* Reads the call's parameters and its last argument, a member, into Listing.store. Or NULL. */
Listing *call_read_member(Call *call, Error *error);

Phrase count_signature(const Family *family);

#endif
