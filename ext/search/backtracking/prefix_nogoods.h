/* Nogoods on prefixes, against near misses. Floating-point totals that tie, or nearly, look alike
 * in units, and there may be billions of them just outside what is wanted. But two prefixes of one
 * length with the very same sum have the same totals ahead of them. So once near misses are common,
 * we record the prefixes that led to nothing else, and skip their like. This is sound only if
 * nothing but that total and the size is constrained. */
#ifndef COMBINATORICS_SEARCH_BACKTRACKING_PREFIX_NOGOODS_H
#define COMBINATORICS_SEARCH_BACKTRACKING_PREFIX_NOGOODS_H

#include "core/nogoods.h"
#include "model/suffix_bounds.h"

typedef struct PrefixNote {
    uint64_t sum; /* the bits of a double, or an exact sum modulo 2^64 */
    uint64_t hits_before;
} PrefixNote;

typedef struct PrefixNogoods {
    uint64_t hits; /* finds, less those that were near misses */
    uint64_t misses;
    bool are_kept;
    const Weights *weights;
    ARRAY(PrefixNote) notes; /* for the present path, by depth */
    Nogoods cache;           /* from a length, a sum and its units to the earliest failed start */
} PrefixNogoods;

/* The last find was a near miss. `path` leads to the search's present level. */
bool prefix_nogoods_note_miss(PrefixNogoods *nogoods, const SuffixBounds *suffixes,
                              const Element *path, int depth, Error *error);

/* These two are for when nogoods are kept. The first follows the prefix that ends in this element,
 * and returns whether it is a nogood. The second records a prefix that had no true find. */
bool prefix_nogoods_enter(PrefixNogoods *nogoods, Element element, int depth, int64_t units,
                          Element start);
void prefix_nogoods_leave(PrefixNogoods *nogoods, int depth, int64_t units, Element start);

void prefix_nogoods_free(PrefixNogoods *nogoods);

#endif
