/* The key of a member in `lowest`, `highest` or `nearest`, and which totals have which keys. */
#ifndef COMBINATORICS_SEARCH_MERIT_H
#define COMBINATORICS_SEARCH_MERIT_H

#include "core/numeral.h"
#include "search/best.h"
#include "search/goal.h"

typedef enum Aim { AIM_NONE, AIM_LOWEST, AIM_HIGHEST, AIM_NEAREST, AIM_BALANCED } Aim;

typedef struct Merit {
    Goal *goal; /* whose first measure it judges */
    Aim aim;
    bool is_real;

    /* The target. For exact totals it is in quarters of a unit, which is enough to say whether it
     * is at a unit, halfway to the next, or to which side of that. */
    double real_target;
    Wide quarters;
} Merit;

/* The first measure has its pool. `target` is read only for AIM_NEAREST. */
void merit_open(Merit *merit, Goal *goal, Aim aim, const Numeral *target);

/* Fails if a floating-point total overflows. */
bool merit_key(const Merit *merit, const Object *object, Wide *key, Problem *problem);

/* Holds the key of every total in a span of the pool's units. */
Band merit_band(const Merit *merit, Span units);

/* Has the goal want every total whose key is in the band. */
bool merit_want(const Merit *merit, Band band, Problem *problem);

/* Tells a finder the keys that the goal's bounds allow, and how wide its bands should be. */
void merit_survey(const Merit *merit, Finder *finder);

#endif
