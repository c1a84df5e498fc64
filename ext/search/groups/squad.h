/* The items to be grouped, as a search sees them. Their weights are whole units, as small as they
 * can be made, so that rounding a mean allows for any step that the weights share. Items with the
 * same weight and labels are of one kind, and can stand in for each other. */
#ifndef COMBINATORICS_SEARCH_GROUPS_SQUAD_H
#define COMBINATORICS_SEARCH_GROUPS_SQUAD_H

#include "search/goal.h"
#include "search/keys.h"

enum { MAX_ROLES = 8 };

typedef struct Player {
    int64_t units;
    Labels labels;
    Element item; /* from 0 */
    Element kind; /* from 0, ascending with the weight */
    int role;
} Player;

typedef struct Squad {
    const Shape *shape;
    const Quotas *quotas; /* or NULL */
    ARRAY(Player) players;
    ARRAY(Player) by_weight;
    Element kinds;

    /* The commonest labels that no item has two of. Role 0 is to have none of them. */
    int role_count;
    Range roles[MAX_ROLES]; /* how many each group may have */

    int64_t total;
    int64_t widest; /* no spread is greater; this times the number of groups is far from overflow */

    /* A spread is its units times `step` times 2^shift, give or take `slack` units. */
    bool is_real;
    uint64_t step;
    int shift;
    int64_t slack;
} Squad;

/* Unless `is_weighed`, all items weigh nothing. */
bool squad_open(Squad *squad, const Goal *goal, bool is_weighed, Problem *problem);

/* Each holds all that the other may stand for. */
Span squad_spreads(const Squad *squad, Band keys);
Band squad_keys(const Squad *squad, Span spreads);

/* What so many units are worth, in the quantity that keys stand for. */
static inline double squad_worth(const Squad *squad, double units) {
    return ldexp(units * (double)squad->step, squad->shift);
}

void squad_free(Squad *squad);

#endif
