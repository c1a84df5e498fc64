#include "sqlite/tables/family/model_terms.h"

/* The least and the greatest of a term's values. */
typedef struct TermHull {
    TotalConstraint *listed; /* which takes each value as a target; or NULL */
    Bound ends[2];
} TermHull;

static bool widen_hull(void *state, Term term, Error *error) {
    TermHull *hull = state;
    TotalConstraint *listed = hull->listed;
    Total value;
    if (!term_number(term, &value))
        return true;
    if (listed && !RESERVE(listed->targets, listed->target_count, error))
        return false;
    for (int i = 0; i < 2; i++)
        if (!hull->ends[i].is_set || !bound_admits(&hull->ends[i], 2 * i - 1, value))
            hull->ends[i] = (Bound){value, true, term_is_strict(term)};
    if (listed)
        listed->targets.at[listed->target_count++] = value;
    return true;
}

bool apply_model_term(Cursor *cursor, Term term, Error *error) {
    Model *model = &cursor->model;
    const bool is_on_size = term.column == TERM_SIZE;
    const int index = term.column - TERM_TOTAL;
    TermHull hull = {0};
    if (!is_on_size && !cursor_weights(cursor, index, error))
        return false;
    if (!is_on_size && term.relation == TERM_IN && model->totals.at[index].target_count == 0)
        hull.listed = &model->totals.at[index];
    if (!term_visit(term, widen_hull, &hull, error))
        return false;
    model->is_infeasible |= !hull.ends[0].is_set;
    for (int i = 0; i < 2 && !model->is_infeasible; i++) {
        if (!(i == 0 ? term_has_floor(term) : term_has_ceiling(term)))
            continue;
        if (is_on_size)
            model_bound_size(model, hull.ends[i], 2 * i - 1);
        else
            model_bound_total(model, index, hull.ends[i], 2 * i - 1);
    }
    return true;
}
