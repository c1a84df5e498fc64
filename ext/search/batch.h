/* Members that were found out of order, waiting their turn. A batch takes those whose keys are in a
 * band, and narrows the band whenever it has more than is wanted. */
#ifndef COMBINATORICS_SEARCH_BATCH_H
#define COMBINATORICS_SEARCH_BATCH_H

#include "search/course.h"
#include "search/effort.h"
#include "search/keys.h"

typedef struct BatchEntry {
    uint64_t key; /* above the band's low end */
    uint32_t slot;
} BatchEntry;

typedef struct Batch {
    Band band;
    bool is_real;
    bool is_narrowed; /* for the finder to notice and clear */
    bool has_crowd;   /* the key just past the band has more ties than a batch should hold */

    /* Orders equal keys, and reveals a member that was added twice. NULL if members arrive once,
     * in their order. */
    const Course *course;

    size_t wanted;
    size_t count;
    size_t served;
    size_t limit; /* that memory allows */
    size_t trim_at;
    int narrowings;

    Effort *effort;
    size_t stride; /* a slot holds a size and that many elements */
    size_t slot_count;
    Elements slots;
    ARRAY(BatchEntry) entries; /* those past `count` hold the free slots */
    ARRAY(BatchEntry) spare;
} Batch;

/* For members of at most `longest` elements. Sets `limit`. */
void batch_open(Batch *batch, int longest, Effort *effort);

/* Empties it. `wanted` is lowered to what the limit allows. */
void batch_start(Batch *batch, Band band, bool is_real, size_t wanted);

/* Adds a member whose key is in the band, and never narrows. There are fewer than `limit`. */
bool batch_add(Batch *batch, Wide key, const Object *member, Problem *problem);

/* Adds a member if its key is in the band, and may narrow. */
bool batch_offer(Batch *batch, Wide key, const Object *member, Problem *problem);

/* Empties the band, and leaves its first key to be served as a crowd. */
void batch_yield_first_key(Batch *batch);

bool batch_sort(Batch *batch, Problem *problem);

/* Borrowed until the next member is added. */
static inline Object batch_member(const Batch *batch, size_t index) {
    Element *slot = batch->slots.at + batch->entries.at[index].slot * batch->stride;
    return (Object){.at = slot + 1, .size = slot[0]};
}

/* Copies out the next member after sorting, if there is one. */
bool batch_serve(Batch *batch, Object *object);

void batch_free(Batch *batch);

#endif
