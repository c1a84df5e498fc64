/* From element numbers to JSON. The text is kept from row to row, and only what changed is
 * written again. */
#ifndef COMBINATORICS_JSON_WRITER_H
#define COMBINATORICS_JSON_WRITER_H

#include "enumerate/space.h"
#include "json/domain.h"

typedef struct Writer Writer;

typedef void Patch(Writer *writer, const Object *object, Change stale);

struct Writer {
    Patch *patch; /* one that suits the entries */
    Domain *domain;
    bool has_blocks;
    size_t max_length;
    bool measures_each; /* the longest possible text is too long to reserve in advance */

    Buffer text;
    ARRAY(uint32_t) starts; /* of each entry's leading comma, and of the closing bracket */
    int known_starts; /* where not all are kept up: the last that is, or the last of `member_starts`
                       */

    /* For blocks. */
    Elements links;
    ARRAY(uint32_t) member_starts; /* of what separates each member from the one before */
    Element last_block;            /* of the last element, if it shares one; otherwise 0 */
};

/* `max_length` is the host's limit on a result. */
bool writer_open(Writer *writer, Domain *domain, const Space *space, size_t max_length,
                 Error *error);

bool writer_measure_and_patch(Writer *writer, const Object *object, Change stale, Error *error);

/* Brings `text`, which is terminated, up to date. `stale` covers every position that
 * changed since the last call: all of them, the first time. Cannot fail unless `measures_each`. */
static inline bool writer_update(Writer *writer, const Object *object, Change stale, Error *error) {
    if (writer->measures_each)
        return writer_measure_and_patch(writer, object, stale, error);
    writer->patch(writer, object, stale);
    return true;
}

/* One entry of the text as last updated. */
Text writer_entry(const Writer *writer, int index);

/* The elements as plain numbers, terminated, in a buffer of the caller's. */
bool write_numbers(Buffer *buffer, const Element *numbers, int count, Error *error);

/* The characteristic vector of a subset of 1..n. */
bool write_bits(Buffer *buffer, Element n, const Object *subset, size_t max_length, Text *bits,
                Error *error);

void writer_free(Writer *writer);

#endif
