#include "sqlite/tables/family/model_terms.h"

/* The least and the greatest of a term's values. */
typedef struct TermHull {
    Model *model;
    int listing_measure; /* which takes each value as a target; or NO_TOTAL */
    bool has_values;
    Total least;
    Total greatest;
} TermHull;

static bool widen_hull(void *state, Term term, Error *error) {
    TermHull *hull = state;
    Total value;
    bool is_null = false;
    if (!term_number(term, &value, &is_null, error))
        return false;
    if (is_null)
        return true;
    if (!hull->has_values || total_compare(value, hull->least) < 0)
        hull->least = value;
    if (!hull->has_values || total_compare(value, hull->greatest) > 0)
        hull->greatest = value;
    hull->has_values = true;
    return hull->listing_measure == NO_TOTAL ||
           model_add_target(hull->model, hull->listing_measure, value, error);
}

static void bound_sizes(Model *model, Term term, const TermHull *hull) {
    static const Weights whole_numbers = {.kind = WEIGHTS_INTEGER};
    static const SuffixBounds suffixes = {.weights = &whole_numbers};
    Range64 sizes = {model->sizes.low, model->sizes.high};
    if (term_has_floor(term))
        sizes.low = GREATER(sizes.low,
                            suffixes_units_at_least(&suffixes, hull->least, term_is_strict(term)));
    if (term_has_ceiling(term))
        sizes.high = LESSER(
            sizes.high, suffixes_units_at_most(&suffixes, hull->greatest, term_is_strict(term)));
    if (sizes.low > sizes.high)
        model->is_infeasible = true;
    else
        model->sizes = (Range){(Element)sizes.low, (Element)sizes.high};
}

bool apply_model_term(Cursor *cursor, Term term, Error *error) {
    Model *model = &cursor->model;
    const int measure = term.column == TERM_SIZE ? NO_TOTAL : term.column - TERM_TOTAL;
    TermHull hull = {.model = model, .listing_measure = NO_TOTAL};
    if (measure != NO_TOTAL && !cursor_weights(cursor, measure, error))
        return false;
    if (measure != NO_TOTAL && term.relation == TERM_IN &&
        model->measures.at[measure].target_count == 0)
        hull.listing_measure = measure;
    if (!term_visit(term, widen_hull, &hull, error))
        return false;
    if (!hull.has_values) {
        model->is_infeasible = true;
    } else if (measure == NO_TOTAL) {
        bound_sizes(model, term, &hull);
    } else {
        if (term_has_floor(term))
            model_raise_floor(model, measure, hull.least, term_is_strict(term));
        if (term_has_ceiling(term))
            model_lower_ceiling(model, measure, hull.greatest, term_is_strict(term));
    }
    return true;
}
