/* What the improvement loop needs from a kind of table: a way to build a first member, and a way to
 * search among the members that lie near another. Like an oracle, it takes short steps and reports
 * its work to the clock.
 *
 * It only ever proposes. The loop tests each candidate exactly and works out its key, so a kind may
 * use rounded weights, may overlook a rule, and may propose the same member twice. */
#ifndef COMBINATORICS_SEARCH_HEURISTICS_NEIGHBOURHOOD_H
#define COMBINATORICS_SEARCH_HEURISTICS_NEIGHBOURHOOD_H

#include "core/hash.h"
#include "model/objective.h"

/* The first member of the structure of each kind. The loop fills it in. */
typedef struct Neighbourhood {
    const struct NeighbourhoodKind *kind;
    Model *model; /* shared with the exact search, whose prefix must be left as it is */
    const Objective *objective;
    WorkClock *clock;
    uint64_t draws; /* of random numbers so far */

    Object *candidate;    /* where a find is written, in the family's own form */
    const Object *centre; /* meets the model; NULL until a dive has succeeded */
    Wide centre_key;
    bool has_moved; /* the centre has changed; for the kind to notice and clear */
    Wide ceiling;   /* a candidate with a higher key is of no use; may fall after each find */
    double freedom; /* about what share of the centre to free, above 0 and at most 1 */

    /* For the kind to set. */
    Wide bound;   /* may be raised to a key that it has proved no member to be below */
    bool is_idle; /* it can do nothing for this model, and is not called again */
} Neighbourhood;

typedef struct NeighbourhoodKind {
    size_t size; /* of its structure, which starts zeroed and is kept from one search to the next */

    /* Called again whenever the model gains rows. */
    bool (*open)(Neighbourhood *neighbourhood, Error *error);

    /* Chooses what to search next: at random near the centre, or with no centre a dive for any good
     * member. Dives are repeated until one succeeds, and so should differ. */
    bool (*start)(Neighbourhood *neighbourhood, Error *error);

    /* Searches until `clock` is due to pause, or to the next candidate. PROGRESS_OVER means that
     * this neighbourhood holds no more. */
    Progress (*advance)(Neighbourhood *neighbourhood, Error *error);

    void (*release)(Neighbourhood *neighbourhood); /* all but the structure itself */

    /* The loop leaves a neighbourhood once `advance` has spent about so much on it, and adapts
     * `freedom` so that half of them end sooner. Dives are given more and more. 0 for no limit. */
    int64_t patience;
} NeighbourhoodKind;

/* From 0 to count - 1, and the same on every run. */
static inline int32_t neighbourhood_random(Neighbourhood *neighbourhood, int32_t count) {
    return hash_below(hash_word(++neighbourhood->draws), count);
}

#endif
