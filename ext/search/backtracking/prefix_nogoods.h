/* Floating-point totals that tie, or nearly, look alike in units, and there may be billions of them
 * just outside what is wanted. But two prefixes of one length with the very same sum have the same
 * totals ahead of them. So once near misses are common, remember the prefixes that led to nothing
 * else, and skip their like. Only for a search with no other rule. */
#ifndef COMBINATORICS_SEARCH_BACKTRACKING_PREFIX_NOGOODS_H
#define COMBINATORICS_SEARCH_BACKTRACKING_PREFIX_NOGOODS_H

#include "model/suffix_bounds.h"

typedef struct MissedPrefix {
    uint64_t sum; /* the bits of a double, or an exact sum modulo 2^64 */
    int64_t units;
    int32_t depth; /* 0 for an empty place */
    Element start;
} MissedPrefix;

typedef struct PrefixNote {
    uint64_t sum;
    uint64_t hits_before;
} PrefixNote;

typedef struct PrefixNogoods {
    uint64_t hits; /* finds, less those that were missed */
    uint64_t misses;
    bool are_kept;
    ARRAY(PrefixNote) notes;    /* for the present path, by depth */
    ARRAY(MissedPrefix) missed; /* the latest for each hash */
} PrefixNogoods;

static inline void near_misses_forget(PrefixNogoods *nogoods) {
    nogoods->misses = 0;
    nogoods->are_kept = false;
}

/* The last find was one. `path` leads to the search's present level. */
bool near_misses_add(PrefixNogoods *nogoods, const SuffixBounds *suffixes, const Element *path,
                     int depth, Error *error);

/* These two are for when they are kept. `prefix` has no `sum` yet. The first follows the prefix
 * that ends in this element, and returns whether its like has missed. */
bool near_misses_enter(PrefixNogoods *nogoods, const SuffixBounds *suffixes, Element element,
                       MissedPrefix prefix);
void near_misses_leave(PrefixNogoods *nogoods, MissedPrefix prefix);

void near_misses_free(PrefixNogoods *nogoods);

#endif
