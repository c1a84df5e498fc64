/* From element numbers to JSON. The text is kept from row to row, and only what changed is
 * written again. */
#ifndef COMBINATORICS_JSON_WRITER_H
#define COMBINATORICS_JSON_WRITER_H

#include "core/space.h"
#include "json/domain.h"

typedef enum WriterStyle {
    WRITER_NUMBERS,
    WRITER_SHORT_ITEMS, /* each fits one fixed-size copy */
    WRITER_GENERAL,     /* long items, axes and names */
    WRITER_BLOCKS
} WriterStyle;

typedef struct Writer {
    Domain *domain;
    WriterStyle style;
    size_t max_length;
    bool measures_each; /* the longest possible text is too long to reserve in advance */

    Buffer text;
    size_t length;
    ARRAY(uint32_t) starts; /* of each entry's leading comma, and of the closing bracket */
    Elements links;         /* for blocks */
} Writer;

/* `max_length` is the host's limit on a result. */
bool writer_open(Writer *writer, Domain *domain, const Space *space, size_t max_length,
                 Problem *problem);

/* Brings `text`, which is terminated, and `length` up to date. `stale` covers every position that
 * changed since the last call: all of them, the first time. */
bool writer_update(Writer *writer, const Object *object, Change stale, Problem *problem);

/* One entry of the text as last updated. */
Text writer_entry(const Writer *writer, int index);

/* The elements as plain numbers, in a buffer of the caller's. */
bool write_numbers(Buffer *buffer, const Element *numbers, int count, Text *json, Problem *problem);

/* The characteristic vector of a subset of 1..n. */
bool write_bits(Buffer *buffer, Element n, const Object *subset, size_t max_length, Text *bits,
                Problem *problem);

void writer_free(Writer *writer);

#endif
