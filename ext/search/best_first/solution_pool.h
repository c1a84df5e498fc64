/* The solution pool: members that were found out of order, waiting their turn. It takes those whose
 * keys are in a window, and narrows the window whenever it has more than are wanted. */
#ifndef COMBINATORICS_SEARCH_BEST_FIRST_SOLUTION_POOL_H
#define COMBINATORICS_SEARCH_BEST_FIRST_SOLUTION_POOL_H

#include "core/work_clock.h"
#include "search/best_first/incumbents.h"

typedef struct PoolEntry {
    uint64_t key; /* above the window's low end */
    uint32_t slot;
} PoolEntry;

typedef struct SolutionPool {
    WideRange window;
    bool is_real;
    bool is_narrowed;   /* for the oracle to notice and clear */
    bool has_many_ties; /* the key just past the window has more ties than a pool should hold */

    /* Orders equal keys, and reveals a member that was added twice. NULL if members arrive once,
     * in their order. */
    const LexInterval *interval;

    Incumbents *incumbents; /* if not NULL, also gets all that is offered */

    size_t wanted;
    size_t count;
    size_t served;
    size_t limit; /* that memory allows */
    size_t trim_at;
    int narrowings;

    WorkClock *clock;
    size_t stride; /* a slot holds a size and that many elements */
    size_t slot_count;
    Elements slots;
    ARRAY(PoolEntry) entries; /* those past `count` hold the free slots */
    ARRAY(PoolEntry) spare;
} SolutionPool;

/* For members of at most `longest` elements. Sets `limit`. */
void pool_open(SolutionPool *pool, int longest, WorkClock *clock);

static inline void pool_clear(SolutionPool *pool) {
    pool->count = pool->served = 0;
}

/* Empties it. `wanted` is lowered to what the limit allows. */
void pool_start(SolutionPool *pool, WideRange window, bool is_real, size_t wanted);

/* Adds a member whose key is in the window, and never narrows. There are fewer than `limit`. */
bool pool_add(SolutionPool *pool, Wide key, const Object *member, Error *error);

/* For a member that meets the model, whatever its key, which is not to be offered. */
static inline bool pool_note(SolutionPool *pool, Wide key, const Object *member, Error *error) {
    return !pool->incumbents ||
           incumbents_offer(pool->incumbents, key, member, pool->clock->poll, error);
}

/* Adds a member if its key is in the window, and may narrow. */
bool pool_offer(SolutionPool *pool, Wide key, const Object *member, Error *error);

/* Narrows the window to end at this key, unless it ends sooner. */
bool pool_cut_off(SolutionPool *pool, Wide high, Error *error);

/* Empties the window, and leaves its first key to be streamed as ties. */
void pool_yield_first_key(SolutionPool *pool);

bool pool_sort(SolutionPool *pool, Error *error);

/* Borrowed until the next member is added. */
static inline Object pool_member(const SolutionPool *pool, const PoolEntry *entry) {
    Element *slot = pool->slots.at + entry->slot * pool->stride;
    return (Object){.at = slot + 1, .size = slot[0]};
}

/* Copies out the next member after sorting, if there is one. */
bool pool_serve(SolutionPool *pool, Object *object);

void pool_free(SolutionPool *pool);

#endif
