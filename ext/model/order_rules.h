/* The rules on the order of a sequence, as plain data, and their exact test. All uses of one rule
 * in a call are merged. Items, labels and positions are numbered from 0, and the equal items of a
 * multiset are one item with several copies. */
#ifndef COMBINATORICS_MODEL_ORDER_RULES_H
#define COMBINATORICS_MODEL_ORDER_RULES_H

#include "core/bit_set.h"
#include "model/constraint.h"
#include "model/lists.h"

typedef struct Labelling {
    Lists items;  /* by label */
    Lists labels; /* by item; set by closing */
} Labelling;

/* The weights of step_total have one for each step that is listed, after this one of 0. So every
 * position has a step onwards, and a sequence has as many weights as items. */
enum { NO_STEP_COST = 1 };

typedef struct Steps {
    bool are_listed;
    bool have_costs;
    Lists successors; /* by item. A step's number is its place among all the entries. */
    Elements costs;   /* by step, if they have costs: its element in those weights */
} Steps;

typedef struct OrderRules {
    Constraint base;

    /* What the family itself asks. */
    const Space *space;
    Element item_count;
    int length;
    bool is_cyclic;   /* item 0 comes first, and is a neighbour of the last */
    bool is_deranged; /* item i is not at position i */
    bool repeats;     /* any item may be picked any number of times */
    bool takes_all;   /* every copy of every item is picked */

    Labelling apart;     /* neighbours share none of these labels */
    Labelling together;  /* the picks with one of these stand side by side */
    Labelling needers;   /* a pick with one of these comes after ... */
    Labelling providers; /* ... a pick with the same one of these */
    Steps steps;

    bool has_positions;
    Words positions; /* for each, a bit set of the items that may stand there */

    Elements tallies; /* by label; zeros between calls */
    Elements walked;
} OrderRules;

/* Leaves no rules. It is always for the same family, and has no items unless that is of sequences.
 */
void order_open(OrderRules *order, const Space *space);

/* Sets `has_positions`, at first with every item allowed everywhere; or refuses. */
bool order_open_positions(OrderRules *order, Error *error);

bool order_close(OrderRules *order, Error *error);

static inline bool order_has_needs(const OrderRules *order) {
    return order->needers.items.count > 0;
}

typedef enum OrderRule {
    ORDER_STEPS,
    ORDER_NEEDS,
    ORDER_POSITIONS,
    ORDER_TOGETHER,
    ORDER_APART,
    ORDER_RULE_COUNT
} OrderRule;

/* A bit for each that the call has. */
unsigned order_rules_given(const OrderRules *order);

/* A view with just the rules of these bits. It borrows everything. */
OrderRules order_with_only(const OrderRules *order, unsigned rules);

/* Whether any rule says which items may be neighbours. */
static inline bool order_has_neighbours(const OrderRules *order) {
    return order->apart.items.count > 0 || order->together.items.count > 0 ||
           order->steps.are_listed;
}

static inline bool order_has_rules(const OrderRules *order) {
    return order_has_neighbours(order) || order_has_needs(order) || order->has_positions;
}

/* How often it can be picked. */
static inline Element order_copies(const OrderRules *order, Element item) {
    const Multiset *multiset = order->space->shape.multiset;
    return multiset         ? multiset->ends[item + 1] - multiset->ends[item]
           : order->repeats ? order->length
                            : 1;
}

static inline uint64_t *order_items_at(const OrderRules *order, int position) {
    return order->positions.at + (size_t)position * bit_set_words(order->item_count);
}

/* By the rules and by the family. */
static inline bool order_may_stand(const OrderRules *order, Element item, int position) {
    return (!order->has_positions || bit_set_has(order_items_at(order, position), item)) &&
           (!order->is_deranged || item != position) &&
           (!order->is_cyclic || (item == 0) == (position == 0));
}

/* Its number, or NOT_LISTED. */
static inline int32_t order_step(const OrderRules *order, Element from, Element to) {
    const int32_t place = list_place(lists_at(&order->steps.successors, from), to);
    return place == NOT_LISTED ? place : order->steps.successors.starts.at[from] + place;
}

/* By `apart` and `steps`. */
static inline bool order_may_follow(const OrderRules *order, Element from, Element to) {
    return (!order->steps.are_listed || order_step(order, from, to) != NOT_LISTED) &&
           (order->apart.items.count == 0 || !lists_overlap(lists_at(&order->apart.labels, from),
                                                            lists_at(&order->apart.labels, to)));
}

/* Whether the last item is followed by the first. */
static inline bool order_closes(const OrderRules *order) {
    return order->is_cyclic && order->length >= 2;
}

/* The costs of a sequence's steps, as elements of their weights. Valid until the next call. */
Object order_walk(const OrderRules *order, const Object *sequence);

/* In some fixed order, in which 0 means that no rule on order tells the two apart. Takes time in
 * the length, if there are rules on positions. */
int order_compare_items(const OrderRules *order, Element a, Element b);

void order_free(OrderRules *order);

#endif
