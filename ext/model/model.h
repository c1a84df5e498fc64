/* What a member must meet. Its size, each of its totals and each label of its quotas are all a sum
 * over the picks, with a least and a most. Whatever prunes or orders reads this, and knows nothing
 * of tables or JSON.
 *
 * Open it when the arguments change, and fill in the weights and quotas. For each scan: reset it,
 * bound it, and if there is to be a search, ready it. */
#ifndef COMBINATORICS_MODEL_MODEL_H
#define COMBINATORICS_MODEL_MODEL_H

#include "model/linear_rows.h"
#include "model/suffix_bounds.h"

enum { MAX_TOTALS = 16, NO_TOTAL = -1 };

typedef struct Bound {
    Total value;
    bool is_set;
    bool is_strict;
} Bound;

/* Ascending and apart. */
typedef struct RangeSet {
    ARRAY(Range64) list;
    size_t count;
} RangeSet;

/* One list of weights, and what is asked of its total. */
typedef struct TotalConstraint {
    Weights weights;
    Bound floor;
    Bound ceiling;
    ARRAY(Total) targets; /* if there are any, a search may skip all other totals */
    size_t target_count;

    /* For a search. The spans are in the pool's units, and exact unless it has slack. */
    bool has_suffixes;
    bool prunes;
    SuffixBounds suffixes;
    RangeSet allowed;
    RangeSet wanted; /* the part of that which is being looked for now */
} TotalConstraint;

/* Which pick first made a total overflow. */
typedef struct Overflow {
    int measure;
    int position;
    Element element;
} Overflow;

typedef struct Model {
    InterruptPoll
        *poll; /* optional, and the owner's to set; for getting ready on very many items */
    const Space *space;
    Range sizes;
    ARRAY(TotalConstraint) measures;
    int measure_count;
    Quotas quotas;

    unsigned bounded; /* a bit for each measure that has a limit */
    int pruning_count;
    bool is_infeasible;
    bool is_exact; /* a search finds no near misses, while it wants nothing past a clipping's
                      horizon */

    unsigned edition;  /* changes whenever the pools do */
    Overflow overflow; /* `element` is 0 until there is one */
} Model;

/* Leaves no quotas, and the weights to be filled in before they are bounded. */
bool model_open(Model *model, const Space *space, int measure_count, Error *error);

/* Lifts every bound but the quotas. */
void model_reset(Model *model);

void model_raise_floor(Model *model, int measure, Total floor, bool is_strict);
void model_lower_ceiling(Model *model, int measure, Total ceiling, bool is_strict);
bool model_add_target(Model *model, int measure, Total target, Error *error);

/* Whether anything but size is asked. */
static inline bool model_sifts(const Model *model) {
    return model->bounded || model->quotas.count > 0;
}

/* Fails, and sets `overflow`, if the total does not fit. */
bool model_total(Model *model, int measure, const Object *object, Total *total, Error *error);

/* Whether a total is within a measure's limits. */
bool measure_admits(const TotalConstraint *measure, Total total);

/* The exact test of the limits and quotas. Sizes and targets are left to the caller. */
bool model_admits(Model *model, const Object *object, bool *admits, Error *error);

/* Once it is ready: whether more than one total, or any quota, prunes. */
static inline bool model_has_several_rules(const Model *model) {
    return model->pruning_count > 1 || model->quotas.count > 0;
}

/* Opens the pools and finds the spans. With `is_ordered`, the first measure prunes even if it has
 * no limit. */
bool model_ready(Model *model, bool is_ordered, Error *error);

/* As suffixes_clipping, for a measure that prunes. It then wants all that it allows. */
bool model_clipping(Model *model, int measure, int side, double reach, Error *error);

/* Whether all that it wants is within the horizon of its clipping, if it has one. */
bool measure_sees_wanted(const TotalConstraint *measure);

/* Sets the first measure's `wanted` to what it allows within these spans, which ascend. */
bool model_want(Model *model, const Range64 *spans, int count, Error *error);

static inline Range64 spans_hull(const RangeSet *spans) {
    return spans->count == 0
               ? NO_RANGE64
               : (Range64){spans->list.at[0].low, spans->list.at[spans->count - 1].high};
}

int64_t spans_widest(const RangeSet *spans);

void model_free(Model *model);

#endif
