/* The one interface of all constraints, in the manner of an Ordering. A kind of constraint says how
 * to test a whole object, how to follow a prefix, and how to write itself as rows of an integer
 * program. The searches call these, and so need not know which kinds there are. */
#ifndef COMBINATORICS_MODEL_CONSTRAINT_H
#define COMBINATORICS_MODEL_CONSTRAINT_H

#include "model/encoding.h"

/* The first member of the structure of each kind. */
typedef struct Constraint {
    const struct ConstraintKind *kind;
} Constraint;

/* One more element for a prefix. */
typedef struct Pick {
    int depth; /* how many come before it */
    Element element;
    Element start; /* the first place on offer afterwards: see suffix_bounds.h */
    Range more;    /* how many picks may follow */
} Pick;

typedef struct ConstraintKind {
    /* The exact test. It leaves the prefix as it was. */
    bool (*test)(Constraint *constraint, const Object *object, bool *holds, Error *error);

    /* The rest is optional. A kind with neither `push` nor `narrow` is only tested.
     *
     * Propagation. `start` makes the prefix empty. `push` pops any picks from that depth on, adds
     * this one, and returns whether the constraint may still hold. `is_met` says whether the first
     * `depth` picks may be a whole object. `narrow` drops elements that cannot come
     * next. All may let through what `test` then refuses, if Model.is_exact says so. */
    bool (*start)(Constraint *constraint, int longest, InterruptPoll *poll, Error *error);
    bool (*push)(Constraint *constraint, const Pick *pick);
    bool (*is_met)(const Constraint *constraint, int depth);
    Range (*narrow)(const Constraint *constraint, int depth, Range elements);

    /* Rows that every object meets if it meets the constraint, and how many entries they have. */
    bool (*encode)(Constraint *constraint, const Encoding *encoding, Error *error);
    int64_t (*encoded_size)(const Constraint *constraint, const Space *space);

    void (*release)(Constraint *constraint); /* optional: frees it, if the model owns it */
} ConstraintKind;

#endif
