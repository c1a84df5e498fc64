/* The plain scan: the members of a space at the chosen ranks, in either direction, by stepping
 * where it can and by unranking where it must. A search that chooses the rows itself has the scan
 * follow it, so that the columns are read in one way. */
#ifndef COMBINATORICS_ENUMERATE_SCAN_H
#define COMBINATORICS_ENUMERATE_SCAN_H

#include "enumerate/shuffle.h"
#include "enumerate/space.h"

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

typedef enum ScanMode { SCAN_STEPPING, SCAN_SHUFFLING, SCAN_LISTING, SCAN_SEARCHED } ScanMode;

typedef struct Scan {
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
    ScanMode mode;
    bool is_resumed;
    bool starts_at_end; /* so the count, if ever needed, gives the first rank */
    Number origin;      /* otherwise the rank at step 0 */
    Number work;
    size_t listed_first;

    Selection selection;
    Shuffle shuffle;
} Scan;

/* Selects every rank, forwards. */
void selection_reset(Selection *selection);

/* Offer each rank of a list, in any order, then close it. If it is accepted, only its ranks stay
 * selected. */
bool selection_offer(Selection *selection, const Number *rank, Error *error);
void selection_close_list(Selection *selection, bool accept);

/* Whether a rank is selected. */
bool selection_holds(const Selection *selection, const Number *rank);

void selection_free(Selection *selection);

/* Goes to the first row of Scan.selection. The space has members, and room in `object`. */
bool scan_start(Scan *scan, Space *space, Object *object, Error *error);

/* Leaves it to the caller to move the object, and to set `is_over`. */
void scan_follow(Scan *scan, Space *space, Object *object);

/* For a scan that follows: the object has moved, but for its first `kept` elements. */
static inline void scan_note_move(Scan *scan, int kept) {
    scan->stale = (Change){LESSER(scan->stale.from, kept), TO_END};
    scan->steps = 0;
    scan->is_resumed = false;
}

/* For a scan that follows: finds the lowest and highest members selected, or sets `is_over`. An end
 * that is the family's own is left NULL. */
bool scan_find_ends(Scan *scan, ObjectStore *stores, const Object **ends, Error *error);

static inline bool scan_can_step_quickly(const Scan *scan) {
    return scan->steps < scan->quick_until;
}

static inline void scan_step(Scan *scan) {
    scan->steps++;
    const Change change = scan->step(scan->space, scan->object);
    scan->is_over = change.from < 0;
    scan->stale.from = LESSER(scan->stale.from, change.from);
    scan->stale.to = GREATER(scan->stale.to, change.to);
}

/* Moves on, unless it follows a search. */
void scan_next(Scan *scan);

/* The present row's rank, valid until the scan next moves; or NULL. */
const Number *scan_rank(Scan *scan, Error *error);

/* Makes Object.parity and the ordering's notes valid. */
void scan_resume(Scan *scan);

/* The step from rank - 1 to the present row, which also sets Object.added and Object.removed.
 * NO_STEP at rank 0. */
Change scan_arrival(Scan *scan);

void scan_free(Scan *scan);

#endif
