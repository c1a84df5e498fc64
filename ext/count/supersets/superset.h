/* Counting and sampling under rules, as each method offers them.
 *
 * A counted superset holds every member that meets the model, perhaps with others, each once. It
 * has a count, and an object for each rank below that. A sample is a shuffle of those ranks,
 * filtered by the exact test, so it is uniform whichever rules the superset has taken in.
 *
 * Samples are the same on every platform. So nothing that a method decides, charges or returns may
 * depend on floating-point rounding, on the size of a type, or on the clock of a search. */
#ifndef COMBINATORICS_COUNT_SUPERSETS_SUPERSET_H
#define COMBINATORICS_COUNT_SUPERSETS_SUPERSET_H

#include "count/diagrams/diagram.h"
#include "count/polynomials/distribution.h"
#include "model/model.h"

/* The first member of the structure of each kind. */
typedef struct Superset {
    const struct SupersetKind *kind;
    Number count;
} Superset;

typedef struct SupersetKind {
    /* Uses up `rank`, and returns about how much work it was. The object has room for any member.
     */
    int64_t (*unrank)(Superset *superset, Number *rank, Object *object);
    void (*release)(Superset *superset); /* frees all of it, the count too */
} SupersetKind;

typedef struct CountingTask {
    Model *model; /* reset, bounded by any WHERE terms, and not known to be infeasible */
    Space *space; /* the model's, which has members */
    Allowance allowance;
} CountingTask;

/* What a sampler has, and why it wants better. */
typedef struct Rejections {
    const Superset *present; /* of any method's kind, or NULL for the whole family */
    const Object *objects;   /* its latest draws that failed the exact test; perhaps none */
    int count;
} Rejections;

#endif
