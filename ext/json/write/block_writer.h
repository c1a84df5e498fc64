/* The part of the writer that shows a growth string as its blocks. */
#ifndef COMBINATORICS_JSON_WRITE_BLOCK_WRITER_H
#define COMBINATORICS_JSON_WRITE_BLOCK_WRITER_H

#include "json/write/put.h"
#include "json/write/writer_state.h"

bool block_writer_open(Writer *writer, int elements, Error *error);

Patch *block_patch(EntryStyle style);

/* In blocks with equal items, the positions are those of the items sorted by kind. */
static inline Element item_element(const Domain *domain, Element item) {
    return domain->has_repeats ? domain->multiset.sorted[item - 1] : item;
}

#endif
