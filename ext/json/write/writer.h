/* From element numbers to JSON. The text is kept from row to row, and only what changed is
 * written again. */
#ifndef COMBINATORICS_JSON_WRITE_WRITER_H
#define COMBINATORICS_JSON_WRITE_WRITER_H

#include "json/write/writer_state.h"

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
