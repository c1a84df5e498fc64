/* The objective of a best-first ordering: the sort key of an object, and which totals have which
 * keys. It is about the model's first total, but for two orderings of bin packings. */
#ifndef COMBINATORICS_MODEL_OBJECTIVE_H
#define COMBINATORICS_MODEL_OBJECTIVE_H

#include "core/number/numeral.h"
#include "model/model.h"

typedef enum Sense {
    SENSE_NONE,
    SENSE_LOWEST,
    SENSE_HIGHEST,
    SENSE_NEAREST,
    SENSE_BALANCED,
    SENSE_LIGHTEST,
    SENSE_FEWEST
} Sense;

typedef struct Objective {
    Model *model;
    Sense sense;
    bool is_real; /* the keys stand for doubles */

    /* The target. For exact totals it is in quarters of a unit, which is enough to say whether it
     * is at a unit, halfway to the next, or to which side of that. */
    double real_target;
    Wide quarters;
    bool is_whole_target;
} Objective;

/* What is known of the keys before a search. */
typedef struct KeyEstimate {
    WideRange keys;     /* of all members */
    double grain;       /* the narrowest range worth searching */
    double first_width; /* of a range that is likely to hold few members */
} KeyEstimate;

/* Readies the model, unless it is of splits. `target` is read only for SENSE_NEAREST. */
bool objective_open(Objective *objective, Model *model, Sense sense, const Numeral *target,
                    Error *error);

/* Fails if a floating-point total overflows. */
bool objective_key(const Objective *objective, const Object *object, Wide *key, Error *error);

/* What an ordering compares, as SQL shows it. Fails on overflow. */
bool objective_quantity(Model *model, Sense sense, const Numeral *target, const Object *object,
                        Total *quantity, Error *error);

/* The best that it can be for an object with this key or a higher one. */
Total objective_quantity_at(const Objective *objective, Wide key);

/* From the model's bounds alone. */
KeyEstimate objective_estimate(const Objective *objective);

/* The keys that the model's bounds allow a split to have, under any of its senses. */
WideRange split_keys_allowed(const Model *model, Sense sense);

/* The two below are not for splits. The first holds the key of every total in a range of units.
 * The second has the first total want all that have one of these keys. */
WideRange objective_keys_of(const Objective *objective, Range64 units);
bool objective_want(const Objective *objective, WideRange keys, Error *error);

/* Holds the units of every total whose key is no higher. Not for splits. */
Range64 objective_units_up_to(const Objective *objective, Wide key);

#endif
