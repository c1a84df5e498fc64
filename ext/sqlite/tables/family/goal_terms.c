#include "sqlite/tables/family/goal_terms.h"

/* The least and the greatest of a term's values. */
typedef struct TermHull {
    Goal *goal;
    int listing_measure; /* which takes each value as a target; or NO_MEASURE */
    bool has_values;
    Total least;
    Total greatest;
} TermHull;

static bool widen_hull(void *state, Term term, Problem *problem) {
    TermHull *hull = state;
    Total value;
    bool is_null = false;
    if (!term_number(term, &value, &is_null, problem))
        return false;
    if (is_null)
        return true;
    if (!hull->has_values || total_compare(value, hull->least) < 0)
        hull->least = value;
    if (!hull->has_values || total_compare(value, hull->greatest) > 0)
        hull->greatest = value;
    hull->has_values = true;
    return hull->listing_measure == NO_MEASURE ||
           goal_add_target(hull->goal, hull->listing_measure, value, problem);
}

static void bound_sizes(Goal *goal, Term term, const TermHull *hull) {
    static const Weights whole_numbers = {.kind = WEIGHTS_INTEGER};
    static const Pool pool = {.weights = &whole_numbers};
    Span sizes = {goal->sizes.low, goal->sizes.high};
    if (term_has_floor(term))
        sizes.low =
            GREATER(sizes.low, pool_units_at_least(&pool, hull->least, term_is_strict(term)));
    if (term_has_ceiling(term))
        sizes.high =
            LESSER(sizes.high, pool_units_at_most(&pool, hull->greatest, term_is_strict(term)));
    if (sizes.low > sizes.high)
        goal->is_hopeless = true;
    else
        goal->sizes = (Range){(Element)sizes.low, (Element)sizes.high};
}

bool apply_goal_term(Cursor *cursor, Term term, Problem *problem) {
    Goal *goal = &cursor->goal;
    const int measure = term.column == TERM_SIZE ? NO_MEASURE : term.column - TERM_TOTAL;
    TermHull hull = {.goal = goal, .listing_measure = NO_MEASURE};
    if (measure != NO_MEASURE && !cursor_weights(cursor, measure, problem))
        return false;
    if (measure != NO_MEASURE && term.relation == TERM_IN &&
        goal->measures.at[measure].target_count == 0)
        hull.listing_measure = measure;
    if (!term_visit(term, widen_hull, &hull, problem))
        return false;
    if (!hull.has_values) {
        goal->is_hopeless = true;
    } else if (measure == NO_MEASURE) {
        bound_sizes(goal, term, &hull);
    } else {
        if (term_has_floor(term))
            goal_raise_floor(goal, measure, hull.least, term_is_strict(term));
        if (term_has_ceiling(term))
            goal_lower_ceiling(goal, measure, hull.greatest, term_is_strict(term));
    }
    return true;
}
