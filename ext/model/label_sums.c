#include "model/label_sums.h"

/* An integer bound need not be a double. */
static Wide key_at_bound(const Weights *weights, Bound bound, int end) {
    if (!bound.is_set)
        return wide_from_double(end * HUGE_VAL);
    if (weights->kind != WEIGHTS_REAL)
        return weights_sum_at_bound(weights, bound, end);
    const double real = fmax(-DBL_MAX, fmin(total_to_double(bound.value), DBL_MAX));
    return wide_plus(key_of_real(real),
                     bound_admits(&bound, end, (Total){true, 0, real}) ? 0 : -end);
}

bool label_sums_add(LabelSums *sums, const Bound bounds[2], Error *error) {
    const int32_t label = sums->carriers.count;
    if (!RESERVE(sums->sums, label, error))
        return false;
    const WideRange allowed = {key_at_bound(&sums->weights, bounds[0], -1),
                               key_at_bound(&sums->weights, bounds[1], 1)};
    sums->sums.at[label] = (LabelSum){allowed, wide_of(0)};
    sums->violated_count += !wide_range_holds(allowed, wide_of(0));
    return rows_add_row(&sums->carriers, ALL_UNITS, error);
}

static SparseVector labels_at(const LabelSums *sums, const Object *object, int position) {
    return rows_column(&sums->carriers, rows_item(&sums->carriers, position, object->at[position]));
}

/* REAL weights are added in the order of the picks, as in a total. */
static bool test_label_sums(Constraint *constraint, const Object *object, bool *holds,
                            Error *error) {
    const LabelSums *sums = (LabelSums *)constraint;
    const bool is_real = sums->weights.kind == WEIGHTS_REAL;
    int32_t violated = sums->violated_count;
    bool overflows = false;
    for (int position = 0; position < object->size; position++) {
        const Weight weight = weights_at(&sums->weights, position, object->at[position]);
        const SparseVector labels = labels_at(sums, object, position);
        for (int32_t i = 0; i < labels.count; i++) {
            LabelSum *own = &sums->sums.at[labels.at[i].index];
            const double real = is_real ? key_to_real(own->sum) + weight.real : 0;
            violated -= !wide_range_holds(own->allowed, own->sum);
            own->sum = is_real ? key_of_real(real) : wide_plus(own->sum, weight.exact);
            violated += !wide_range_holds(own->allowed, own->sum);
            overflows |= !isfinite(real);
        }
    }
    for (int position = 0; position < object->size; position++) {
        const SparseVector labels = labels_at(sums, object, position);
        for (int32_t i = 0; i < labels.count; i++)
            sums->sums.at[labels.at[i].index].sum = wide_of(0);
    }
    *holds = violated == 0;
    return !overflows || FAIL(error, "floating-point overflow in the sum of a rule");
}

static void release_label_sums(Constraint *constraint) {
    LabelSums *sums = (LabelSums *)constraint;
    weights_free(&sums->weights);
    rows_free(&sums->carriers);
    RELEASE(sums->sums);
    memory_free(sums);
}

LabelSums *label_sums_new(void) {
    static const ConstraintKind kind = {test_label_sums, .release = release_label_sums};
    LabelSums *sums = memory_new(sizeof *sums);
    if (sums)
        sums->base.kind = &kind;
    return sums;
}
