/* The presolved instance: the items to be split, as the search sees them. Their weights are whole
 * units, as small as they can be made, so that rounding a mean allows for any step that the weights
 * share. Items with the same weight and the same column of coefficients are equivalent: they are of
 * one kind, and swapping them turns one split into another that is just as good. */
#ifndef COMBINATORICS_SEARCH_PARTITIONING_INSTANCE_H
#define COMBINATORICS_SEARCH_PARTITIONING_INSTANCE_H

#include "model/model.h"

typedef struct PartitionItem {
    int64_t units;
    SparseVector column;
    Element item; /* from 0 */
    Element kind; /* from 0, ascending with the weight */
    int class_index;
} PartitionItem;

enum { NO_CAPACITY_ROW = -1 };

/* What stands in for the sizes of the groups, where they are free. A search tries one number of
 * groups at a time, as a shape whose one run has the greatest size. */
typedef struct FreeSizes {
    Range each;
    Range groups; /* the numbers of them that the rows allow */
    Shape shape;
    Run run;
} FreeSizes;

typedef struct PartitionInstance {
    const Shape *shape;
    const LinearRows *rows; /* which hold in each group; or NULL */
    ARRAY(PartitionItem) items;
    ARRAY(PartitionItem) by_weight;
    Element kinds;

    bool has_free_sizes;
    FreeSizes free_sizes;
    int32_t capacity_row; /* which says only that no total exceeds `capacity`; or NO_CAPACITY_ROW */
    int64_t capacity;

    /* A class is the items of a row that only counts picks, such as the keepers. We take the
     * largest that do not overlap, for the bounds on the spread. Class 0 is all other items. */
    int class_count;
    Range classes[MAX_CLASSES]; /* how many each group may have */

    int64_t total;
    int64_t widest; /* no spread is greater; this times the number of groups is far from overflow */

    /* Exact weights are first reduced by a base and divided by `step`. Then they are scaled. */
    uint64_t step;
    Weights reduced; /* which stores none */
    Scaling scaling;
} PartitionInstance;

/* Unless `is_weighed`, all items weigh nothing; or, where sizes are free, what they add to the
 * tightest row. */
bool instance_open(PartitionInstance *instance, const Model *model, bool is_weighed, Error *error);

static inline void instance_set_groups(PartitionInstance *instance, Element groups) {
    instance->free_sizes.shape.k = instance->free_sizes.run.copies = groups;
}

/* From keys to spreads in units, and back. Each holds all that the other may stand for. */
Range64 instance_spreads(const PartitionInstance *instance, WideRange keys);
WideRange instance_keys(const PartitionInstance *instance, Range64 spreads);

/* The same for the heaviest total: the most units that it has with this key, and its least key with
 * so many units. */
int64_t instance_capacity(const PartitionInstance *instance, Wide key);
Wide instance_heaviest_key(const PartitionInstance *instance, int64_t units);

/* What so many units are worth, in the quantity that keys stand for. */
static inline double instance_worth(const PartitionInstance *instance, double units) {
    return ldexp(units * (double)instance->step, -instance->scaling.shift);
}

#endif
