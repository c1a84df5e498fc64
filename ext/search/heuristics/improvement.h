/* The improvement loop: diving, then adaptive large-neighbourhood search (Shaw, 1998; Ropke and
 * Pisinger, 2006). It holds one member, the centre, and has a Neighbourhood search near it. Any
 * find that is no worse becomes the centre, and all are offered to the incumbents. */
#ifndef COMBINATORICS_SEARCH_HEURISTICS_IMPROVEMENT_H
#define COMBINATORICS_SEARCH_HEURISTICS_IMPROVEMENT_H

#include "search/best_first/incumbents.h"
#include "search/heuristics/neighbourhood.h"

typedef struct Improvement {
    /* The owner's to set. */
    const NeighbourhoodKind *kind; /* or NULL; the same for every search of a table */
    const Objective *objective;
    Incumbents *incumbents;
    WorkClock clock; /* its poll */

    Neighbourhood *neighbourhood; /* allocated when first needed */
    bool is_open;
    bool is_started;  /* a neighbourhood is being searched */
    int64_t patience; /* left for it */
    int64_t rounds;   /* neighbourhoods so far, dives included */
    Wide best_key;    /* of all centres */
    ObjectStore candidate;
    ObjectStore centre;
} Improvement;

/* Forgets the centre. For each search, and whenever the model gains rows. */
static inline void improvement_reset(Improvement *loop) {
    loop->is_open = false;
}

static inline bool improvement_is_idle(const Improvement *loop) {
    return !loop->kind || (loop->is_open && loop->neighbourhood->is_idle);
}

/* Takes a short step, unless it is idle. */
bool improvement_advance(Improvement *loop, Error *error);

/* No member has a lower key than this, or than `known`. */
static inline Wide improvement_bound(const Improvement *loop, Wide known) {
    return loop->is_open ? wide_max(known, loop->neighbourhood->bound) : known;
}

/* The exact test, with the bounds from WHERE that an oracle would have kept to. */
bool improvement_admits(Improvement *loop, const Object *member, bool *admits, Error *error);

void improvement_free(Improvement *loop);

#endif
