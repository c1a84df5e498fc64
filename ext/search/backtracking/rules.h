/* What a path of picks has added to the quotas, and to every total but the one that leads the
 * search. Each is bounded by itself; solver/ weighs them together. */
#ifndef COMBINATORICS_SEARCH_BACKTRACKING_RULES_H
#define COMBINATORICS_SEARCH_BACKTRACKING_RULES_H

#include "model/model.h"

/* The state after some picks. */
typedef struct RuleLevel {
    int32_t item;   /* the last of them */
    int32_t urgent; /* the first of Rules.needy that still lacks picks */
} RuleLevel;

typedef struct Needy {
    int32_t last_carrier;
    int32_t label;
} Needy;

typedef struct Rules {
    bool apply;           /* otherwise there are none, and nothing may be called */
    const Quotas *quotas; /* or NULL */
    const TotalConstraint *measures[MAX_TOTALS];
    int measure_count;

    int depth;
    ARRAY(RuleLevel) levels;
    ARRAY(int64_t) sums; /* by depth and measure */

    Elements tallies;
    int64_t lacking[MAX_QUOTAS];
    ARRAY(Needy) needy; /* the labels that need picks, by how soon their carriers run out */
    int32_t needy_count;
} Rules;

/* Starts with no picks. `lead` may be NULL. */
bool rules_start(Rules *rules, const Model *model, const TotalConstraint *lead, Error *error);

/* Makes `element` the pick after the first `depth`. Returns whether `picks` more from `start` on
 * may still meet the rules. */
bool rules_try(Rules *rules, int depth, Element element, Element start, Range picks);

/* Whether the first `depth` picks meet the rules. */
bool rules_are_met(const Rules *rules, int depth);

/* Among ascending picks, the next after the first `depth` can be no higher than this. */
Element rules_last_chance(const Rules *rules, int depth);

void rules_free(Rules *rules);

#endif
