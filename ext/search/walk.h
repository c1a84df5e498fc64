/* A scan: the members of a space at the chosen ranks, in either direction, by stepping where it
 * can and by unranking where it must. Or it is led, by a search that chooses its rows. */
#ifndef COMBINATORICS_SEARCH_WALK_H
#define COMBINATORICS_SEARCH_WALK_H

#include "core/shuffle.h"
#include "core/space.h"

/* Which ranks to visit. */
typedef struct Selection {
    bool is_empty;
    Number low;
    Number high;
    bool has_high;

    bool is_listed; /* only these, which ascend without repeats */
    ARRAY(Number) listed;
    size_t listed_count;
    size_t offered_count; /* after those, the ranks of a list not yet closed */

    bool backwards;
    bool is_shuffled;
    uint64_t seed;
} Selection;

typedef enum WalkMode { WALK_STEPPING, WALK_SHUFFLING, WALK_LISTING, WALK_LED } WalkMode;

typedef struct Walk {
    Object *object; /* the present row */
    bool is_over;
    Change stale; /* all that changed since the caller last reset this */

    /* Counting steps in a word spares big arithmetic; 2^64 of them would take centuries. While
     * `steps` is below `quick_until`, moving on is one call of `step`. */
    Step *step;
    uint64_t steps;
    uint64_t quick_until;
    uint64_t last_step;

    Space *space;
    WalkMode mode;
    bool is_resumed;
    bool starts_at_end; /* so the count, if ever needed, gives the first rank */
    Number origin;      /* otherwise the rank at step 0 */
    Number work;
    size_t listed_first;

    Selection selection;
    Shuffle shuffle;
} Walk;

/* Selects every rank, forwards. */
void selection_reset(Selection *selection);

/* Offer each rank of a list, in any order, then close it. If it is accepted, only its ranks stay
 * selected. */
bool selection_offer(Selection *selection, const Number *rank, Problem *problem);
void selection_close_list(Selection *selection, bool accept);

/* Goes to the first row of Walk.selection. The space has members, and room in `object`. */
bool walk_start(Walk *walk, Space *space, Object *object, Problem *problem);

/* Leaves it to the caller to move the object, and to set `is_over`. */
void walk_follow(Walk *walk, Space *space, Object *object);

/* For a walk that is led: the object has moved, but for its first `kept` elements. */
static inline void walk_note_move(Walk *walk, int kept) {
    walk->stale = (Change){LESSER(walk->stale.from, kept), TO_END};
    walk->steps = 0;
    walk->is_resumed = false;
}

/* For a walk that is led: finds the lowest and highest members selected, or sets `is_over`. An end
 * that is the family's own is left NULL. */
bool walk_find_ends(Walk *walk, ObjectStore *stores, const Object **ends, Problem *problem);

static inline bool walk_can_step_quickly(const Walk *walk) {
    return walk->steps < walk->quick_until;
}

static inline void walk_step(Walk *walk) {
    walk->steps++;
    const Change change = walk->step(walk->space, walk->object);
    walk->is_over = change.from < 0;
    walk->stale.from = LESSER(walk->stale.from, change.from);
    walk->stale.to = GREATER(walk->stale.to, change.to);
}

/* Moves on, unless it is led. */
void walk_next(Walk *walk);

/* The present row's rank, valid until the walk next moves; or NULL. */
const Number *walk_rank(Walk *walk, Problem *problem);

/* Makes Object.parity and the ordering's notes valid. */
void walk_resume(Walk *walk);

/* The step from rank - 1 to the present row, which also sets Object.added and Object.removed.
 * NO_STEP at rank 0. */
Change walk_arrival(Walk *walk);

void walk_free(Walk *walk);

#endif
