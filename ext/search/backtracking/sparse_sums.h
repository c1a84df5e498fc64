/* Meeting in the middle (Horowitz and Sahni, 1974), with a hash table of the subset sums that the
 * last few picks can reach. Bounds say little about an exact total, but a search that comes from
 * the front can look up whether the rest can be made.
 *
 * Layer r holds the sums of r picks, each with the latest start from which it can be made. Layers
 * are filled from the last item back until their share of the room is gone. So a small table
 * answers for late starts and few picks, and elsewhere says "maybe". When weights are small, sums
 * repeat and the table covers everything. */
#ifndef COMBINATORICS_SEARCH_BACKTRACKING_SPARSE_SUMS_H
#define COMBINATORICS_SEARCH_BACKTRACKING_SPARSE_SUMS_H

#include "core/work_clock.h"
#include "model/suffix_bounds.h"

typedef struct SparseLayer {
    uint32_t begin; /* its entries, in order of descending start */
    uint32_t end;
    Element covered_from; /* it has every sum for this start and later ones */
} SparseLayer;

/* What a table is good for. */
typedef struct SparsePlan {
    int picks; /* the last layer wanted; 0 for a single layer that ignores the number of picks */
    int shift; /* sums are filed by their bits above this, so that a wide range has few keys */
} SparsePlan;

typedef struct SparseSums {
    const SuffixBounds *suffixes;
    SparsePlan plan;
    uint32_t capacity; /* 0 when there is no table */

    ARRAY(int64_t) sums;
    ARRAY(Element) starts;
    ARRAY(uint32_t) slots; /* open addressing, twice the capacity */
    SparseLayer layers[MAX_SPARSE_LAYERS];
    int layer_count;

    bool is_complete; /* a larger table would know no more */
} SparseSums;

/* `capacity` is a power of two, up to MAX_SPARSE_SUMS. There is no table yet, and one that fails
 * must be freed. */
bool sparse_sums_build(SparseSums *sparse, const SuffixBounds *suffixes, SparsePlan plan,
                       uint32_t capacity, WorkClock *clock, Error *error);

/* False only if no `picks` more picks from `start` on add up to within `wanted`. */
bool sparse_sums_may_hit(const SparseSums *sparse, Element start, Range picks, Range64 wanted);

/* Forgets the table and gives back its memory. */
void sparse_sums_free(SparseSums *sparse);

#endif
