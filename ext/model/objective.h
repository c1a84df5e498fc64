/* The key of a member in `lowest`, `highest` or `nearest`, and which totals have which keys. */
#ifndef COMBINATORICS_MODEL_OBJECTIVE_H
#define COMBINATORICS_MODEL_OBJECTIVE_H

#include "core/number/numeral.h"
#include "model/model.h"
#include "search/best_first/windows.h"

typedef enum Sense { SENSE_NONE, SENSE_LOWEST, SENSE_HIGHEST, SENSE_NEAREST, SENSE_BALANCED } Sense;

typedef struct Objective {
    Model *model; /* whose first measure it judges */
    Sense sense;
    bool is_real;

    /* The target. For exact totals it is in quarters of a unit, which is enough to say whether it
     * is at a unit, halfway to the next, or to which side of that. */
    double real_target;
    Wide quarters;
} Objective;

/* The first measure has its pool. `target` is read only for SENSE_NEAREST. */
void objective_open(Objective *objective, Model *model, Sense sense, const Numeral *target);

/* Fails if a floating-point total overflows. */
bool objective_key(const Objective *objective, const Object *object, Wide *key, Error *error);

/* Holds the key of every total in a span of the pool's units. */
WideRange objective_band(const Objective *objective, Range64 units);

/* Has the model want every total whose key is in the band. */
bool objective_want(const Objective *objective, WideRange band, Error *error);

/* Tells a oracle the keys that the model's bounds allow, and how wide its bands should be. */
void objective_survey(const Objective *objective, Oracle *oracle);

#endif
