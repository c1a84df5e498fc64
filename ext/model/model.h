/* The model of a call: a family, and the constraints that its members must meet. Whatever lists,
 * counts or searches reads this, and knows nothing of tables or JSON.
 *
 * Every constraint here is linear in the picks. The size is the sum whose coefficients are all 1,
 * and is kept as a range because every method indexes by it. Totals are dense, and the rest are
 * sparse rows. For a split, the rows hold in each group.
 *
 * Open it when the arguments change, and fill in the weights and rows. For each scan: reset it,
 * bound it, and if there is to be a search, ready it. */
#ifndef COMBINATORICS_MODEL_MODEL_H
#define COMBINATORICS_MODEL_MODEL_H

#include "model/linear_rows.h"
#include "model/total_constraint.h"

typedef struct ConstraintList {
    Constraint *at[MAX_TOTALS + 1];
    int count;
} ConstraintList;

typedef struct Model {
    InterruptPoll
        *poll; /* optional, and the owner's to set; for getting ready on very many items */
    const Space *space;
    Range sizes;
    ARRAY(TotalConstraint) totals; /* the objective, if there is one, is about the first */
    int total_count;
    LinearRows rows;
    bool is_split;
    Groups groups;

    ConstraintList tested;
    bool is_infeasible;

    /* Once it is ready. */
    ConstraintList pruning; /* the totals among them come first */
    int pruning_totals;
    bool is_exact;    /* propagation lets nothing wrong through, within the horizon of a clipping */
    unsigned edition; /* changes whenever units do */
} Model;

/* Leaves no rows, and the weights to be filled in before they are bounded. */
bool model_open(Model *model, const Space *space, int total_count, Error *error);

/* Lifts the bounds on the size and the totals. */
void model_reset(Model *model);

/* Tightens one end of the size, or of a total. */
void model_bound_size(Model *model, Bound bound, int end);
void model_bound_total(Model *model, int total, Bound bound, int end);

/* The total of an object, or the spread of a split. Fails on overflow. */
static inline bool model_total(Model *model, int total, const Object *object, Total *value,
                               Error *error) {
    if (model->is_split)
        groups_load(&model->groups, object);
    return total_of(&model->totals.at[total], object, value, error);
}

/* The exact test. Sizes and targets are left to the caller. */
bool model_admits(Model *model, const Object *object, bool *admits, Error *error);

/* Scales the weights and lists the constraints that prune. With `has_objective`, the first total
 * prunes even if it has no bound. May find the model infeasible. */
bool model_ready(Model *model, bool has_objective, Error *error);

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
