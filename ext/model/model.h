/* The model of a call: a family, and the constraints that its members must meet. Whatever lists,
 * counts or searches reads this, and knows nothing of tables or JSON.
 *
 * Most constraints are linear in the picks. The size is the sum whose coefficients are all 1,
 * and is kept as a range because every method indexes by it. Totals are dense, and the rest are
 * sparse rows. For a split, the rows hold in each group.
 *
 * Open it when the arguments change, fill in the weights, add the rules, and close it. For each
 * scan: reset it, add the bounds from WHERE, and if there is to be a search, ready it. */
#ifndef COMBINATORICS_MODEL_MODEL_H
#define COMBINATORICS_MODEL_MODEL_H

#include "model/element_bounds.h"
#include "model/sharing.h"
#include "model/total_constraint.h"

/* Beside the totals and the rules of other kinds: the rows, the order and the elements. */
enum { MOST_CONSTRAINTS = MAX_TOTALS + MAX_RULES + 3 };

typedef struct ConstraintList {
    Constraint *at[MOST_CONSTRAINTS];
    int count;
} ConstraintList;

/* Which rule a constraint came from, for a refusal to name. */
typedef struct RuleOrigin {
    int number;
    const char *name; /* NULL if it is no rule's */
    bool is_sum;
    bool is_relaxed; /* its rows hold more than it does, and one of Model.others tests the rest */
} RuleOrigin;

typedef struct Model {
    InterruptPoll
        *poll; /* optional, and the owner's to set; for getting ready on very many items */
    const Space *space;
    bool is_split;
    Groups groups;

    /* From the arguments. */
    ARRAY(TotalConstraint) totals; /* the call's lists of weights, then those of its rules */
    int total_count;               /* the objective, if there is one, is about the first */
    Range fixed_sizes;             /* for a split, those of its groups */
    LinearRows rows;
    Sharing sharing;
    OrderRules order;
    Elements all_items;
    ConstraintList others; /* of any further kinds. It owns those that have `release`. */
    RuleOrigin reading;    /* the reader's to set, before it adds a rule */
    RuleOrigin block_origins[MAX_RULES];
    RuleOrigin total_origins[MAX_TOTALS];

    /* For this scan. */
    Range sizes;
    ElementBounds elements;
    ConstraintList tested;
    bool is_infeasible;

    /* Once it is ready. */
    ConstraintList pruning; /* the totals among them come first */
    int pruning_totals;
    bool is_exact;    /* propagation lets nothing wrong through, within the horizon of a clipping */
    unsigned edition; /* changes whenever units do */
} Model;

/* Leaves no rules, and the weights to be filled in before they are bounded. */
bool model_open(Model *model, const Space *space, int total_count, Error *error);

/* Starts a block of rows for a rule, and returns them; or NULL. */
LinearRows *model_add_block(Model *model, Error *error);

/* Bounds the total of these weights for good, and takes them over, leaving them empty. If one of
 * the totals from `first` on has the same weights, that one is bounded. */
bool model_add_sum(Model *model, int first, Weights *weights, const Bound bounds[2], Error *error);

static inline void constraints_add(ConstraintList *list, Constraint *constraint) {
    ASSERT(list->count < MOST_CONSTRAINTS);
    list->at[list->count++] = constraint;
}

/* After the last rule. */
bool model_close(Model *model, Error *error);

/* Of splits into groups of any sizes. Its totals are the spread and the heaviest. */
static inline bool model_is_packing(const Model *model) {
    return model->space->family->features & FEATURE_PACKING;
}

static inline bool model_has_size_rule(const Model *model) {
    return model->fixed_sizes.low > 0 || model->fixed_sizes.high < INT32_MAX;
}

static inline bool model_limits_sharing(const Model *model) {
    return model->sharing.most != ANY_SHARING;
}

/* Rules out what shares too much with a row that was kept, the row itself included; or says that
 * nothing else can. Any search under way must then be opened again. */
bool model_exclude_similar(Model *model, const Object *row, bool *has_changed, Error *error);

/* Leaves just the constraints that come from the arguments. */
void model_reset(Model *model);

/* Tightens one end of the size, or of a total. */
void model_bound_size(Model *model, Bound bound, int end);
void model_bound_total(Model *model, int index, Bound bound, int end);

/* For a family that picks. A search may be left to skip the objects that break this. */
void model_bound_element(Model *model, int position, Range elements);

/* The total of an object, or the spread of a split. Fails on overflow. */
static inline bool model_total(Model *model, int total, const Object *object, Total *value,
                               Error *error) {
    if (model->is_split)
        groups_load(&model->groups, object);
    return total_of(&model->totals.at[total], object, value, error);
}

/* The exact test. Targets, and sizes from WHERE, are left to the caller. */
bool model_admits(Model *model, const Object *object, bool *admits, Error *error);

/* Scales the weights and lists the constraints that prune. With `has_objective`, the first total
 * prunes even if it has no bound. May find the model infeasible. */
bool model_ready(Model *model, bool has_objective, Error *error);

/* Where every member has all the items, a sum or a quota holds for all of them or for none. This
 * finds the model infeasible in the second case. */
bool model_test_all_items(Model *model, Constraint *constraint, Error *error);

/* Whether a search must follow the order of the picks. */
static inline bool model_is_ordered(const Model *model) {
    return family_arranges(model->space->family) || order_has_rules(&model->order);
}

/* Whether anything prunes but the size and one total. */
static inline bool model_has_several_constraints(const Model *model) {
    return model->pruning.count > LESSER(model->pruning_totals, 1);
}

/* As suffixes_clip, for a total that prunes. It then wants all that it allows. */
bool model_clip(Model *model, TotalConstraint *total, int side, double bound, Error *error);

/* How many entries its integer program would have, or 0 if that would be too large. */
int64_t model_encoded_size(const Model *model);

bool model_encode(const Model *model, Encoding *encoding, IntegerProgram *program, Error *error);

void model_free(Model *model);

#endif
