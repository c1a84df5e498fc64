/* The items to be grouped, as a search sees them. Their weights are whole units, as small as they
 * can be made, so that rounding a mean allows for any step that the weights share. Items with the
 * same weight and labels are of one kind, and can stand in for each other. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_INSTANCE_H
#define COMBINATORICS_SEARCH_PARTITIONING_INSTANCE_H

#include "model/keys.h"
#include "model/model.h"

enum { MAX_ROLES = 8 };

typedef struct PartitionItem {
    int64_t units;
    Labels labels;
    Element item; /* from 0 */
    Element kind; /* from 0, ascending with the weight */
    int role;
} PartitionItem;

typedef struct PartitionInstance {
    const Shape *shape;
    const Quotas *quotas; /* or NULL */
    ARRAY(PartitionItem) players;
    ARRAY(PartitionItem) by_weight;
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
} PartitionInstance;

/* Unless `is_weighed`, all items weigh nothing. */
bool squad_open(PartitionInstance *squad, const Model *model, bool is_weighed, Error *error);

/* Each holds all that the other may stand for. */
Range64 squad_spreads(const PartitionInstance *squad, WideRange keys);
WideRange squad_keys(const PartitionInstance *squad, Range64 spreads);

/* What so many units are worth, in the quantity that keys stand for. */
static inline double squad_worth(const PartitionInstance *squad, double units) {
    return ldexp(units * (double)squad->step, squad->shift);
}

void squad_free(PartitionInstance *squad);

#endif
