/* From what the user typed to element numbers. */
#ifndef COMBINATORICS_JSON_READ_READER_H
#define COMBINATORICS_JSON_READ_READER_H

#include "enumerate/space.h"
#include "json/read/domain.h"
#include "json/read/entries.h"

/* Fills `object`, which space_hold has sized, with a member of the space, or says why the entries
 * are not one. An entry that equals several items is a ERROR_AMBIGUOUS. */
bool read_object(Entries *entries, Domain *domain, const Space *space, Object *object,
                 Error *error);

/* The element that an entry of a list names, at this position of an object. */
bool read_element(Domain *domain, int position, const JsonList *list, int entry, Element *element,
                  Error *error);

/* Fails if any source of the domain has equal items. */
bool check_unambiguous(Domain *domain, Error *error);

#endif
