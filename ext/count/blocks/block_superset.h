/* What the two methods for sequences of all items have in common. Each takes in some rules on order
 * where they fall into blocks that do not overlap, and leaves out the rest. It adds one block at a
 * time to a decision diagram whose states are small numbers, so it counts hundreds of items. */
#ifndef COMBINATORICS_BLOCK_SUPERSET_H
#define COMBINATORICS_BLOCK_SUPERSET_H

#include "count/diagrams/ways.h"
#include "count/supersets/superset.h"

#include <stddef.h>

/* The first member of the structure of each method. */
typedef struct BlockSuperset {
    Superset base;
    StateMachine machine;
    Diagram diagram;
    const OrderRules *order;
    bool is_exact; /* it has left out nothing of the rules that it takes in */
    WayReader reader;
    Number ways;
} BlockSuperset;

typedef struct BlockMethod {
    SupersetKind kind;
    size_t size;    /* of its structure, which starts zeroed */
    unsigned rules; /* that it takes in, as in order_rules_given */
    bool (*applies)(const OrderRules *order);

    /* Finds the blocks, and readies the machine. Each path stands for as many sequences as it
     * leaves in the superset's count. */
    bool (*open)(BlockSuperset *superset, Allowance *allowance, Error *error);
} BlockMethod;

static inline BlockSuperset *block_superset_of(StateMachine *machine) {
    return (BlockSuperset *)((char *)machine - offsetof(BlockSuperset, machine));
}

/* For a method's `release`, after it has freed its own arrays. */
static inline void block_superset_free(BlockSuperset *superset) {
    diagram_free(&superset->diagram);
    way_reader_free(&superset->reader);
    number_free(&superset->ways);
    number_free(&superset->base.count);
    memory_free(superset);
}

#endif
