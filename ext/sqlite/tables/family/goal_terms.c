#include "sqlite/tables/family/goal_terms.h"

#include <stdlib.h>

#define ALL_UNITS ((Span){-UNITS_CEILING, UNITS_CEILING})

/* What one value of a term allows, in the units of a pool. */
static bool span_of_term(const Pool *pool, Term term, Span *span, Problem *problem) {
    Total bound;
    bool is_null = false;
    if (!term_number(term, &bound, &is_null, problem))
        return false;
    *span = is_null ? NO_SPAN : ALL_UNITS;
    if (!is_null && term_has_floor(term))
        span->low = pool_units_at_least(pool, bound, term_is_strict(term));
    if (!is_null && term_has_ceiling(term))
        span->high = pool_units_at_most(pool, bound, term_is_strict(term));
    return true;
}

static Span span_overlap(Span a, Span b) {
    return (Span){GREATER(a.low, b.low), LESSER(a.high, b.high)};
}

typedef struct SpanVisit {
    Search *search;
    Span span;
} SpanVisit;

/* Widens the span to hold this value's. */
static bool visit_hull(void *state, Term term, Problem *problem) {
    SpanVisit *hull = state;
    static const Weights whole_numbers = {.kind = WEIGHTS_INTEGER};
    static const Pool sizes = {.weights = &whole_numbers};
    Span span;
    if (!span_of_term(term.column == TERM_SIZE ? &sizes : &hull->search->pool, term, &span,
                      problem))
        return false;
    if (span.low <= span.high)
        hull->span = span_union(hull->span, span);
    return true;
}

/* Narrows `allowed` by every term on one column. */
static bool narrow_by_terms(Cursor *cursor, const char *terms, sqlite3_value **values, char column,
                            Span *allowed, Problem *problem) {
    for (int i = 0; terms[2 * i]; i++) {
        SpanVisit hull = {&cursor->walk.search, NO_SPAN};
        if (terms[2 * i] != column)
            continue;
        if (!term_visit(term_at(terms, values, i), visit_hull, &hull, problem))
            return false;
        *allowed = span_overlap(*allowed, hull.span);
    }
    return true;
}

static bool add_total_span(Goal *goal, Span span, Problem *problem) {
    if (!RESERVE(goal->totals, goal->total_count, problem))
        return false;
    if (span.low <= span.high)
        goal->totals.at[goal->total_count++] = span;
    return true;
}

/* Adds what this value allows within the span in `state`. */
static bool visit_target(void *state, Term term, Problem *problem) {
    const SpanVisit *allowed = state;
    Search *search = allowed->search;
    Span span;
    return span_of_term(&search->pool, term, &span, problem) &&
           add_total_span(&search->goal, span_overlap(span, allowed->span), problem);
}

static int compare_spans(const void *a, const void *b) {
    return THREE_WAY(((const Span *)a)->low, ((const Span *)b)->low);
}

static void merge_total_spans(Goal *goal) {
    Span *spans = goal->totals.at;
    if (goal->total_count < 2)
        return;
    qsort(spans, goal->total_count, sizeof *spans, compare_spans);
    size_t last = 0;
    for (size_t i = 1; i < goal->total_count; i++) {
        if (spans[i].low <= spans[last].high)
            spans[last] = span_union(spans[last], spans[i]);
        else
            spans[++last] = spans[i];
    }
    goal->total_count = last + 1;
}

static int find_term(const char *terms, char column, char relation) {
    for (int i = 0; terms[2 * i]; i++)
        if (terms[2 * i] == column && (!relation || terms[2 * i + 1] == relation))
            return i;
    return -1;
}

/* One span, or one for each value of an IN list. */
static bool set_total_spans(Cursor *cursor, const char *terms, sqlite3_value **values,
                            Problem *problem) {
    Goal *goal = &cursor->walk.search.goal;
    const int list = find_term(terms, TERM_TOTAL, TERM_IN);
    Span allowed = ALL_UNITS;
    goal->total_count = 0;
    if (!narrow_by_terms(cursor, terms, values, TERM_TOTAL, &allowed, problem) ||
        !(list < 0 ? add_total_span(goal, allowed, problem)
                   : term_visit(term_at(terms, values, list), visit_target,
                                &(SpanVisit){&cursor->walk.search, allowed}, problem)))
        return false;
    merge_total_spans(goal);
    cursor->walk.selection.is_empty |= goal->total_count == 0;
    return true;
}

static bool open_search(Cursor *cursor, SearchStage stage, Problem *problem) {
    if (cursor->search_stage == stage)
        return true;
    const bool by_total = stage == SEARCH_BY_TOTAL;
    if ((by_total && !cursor_weights(cursor, problem)) ||
        !search_open(&cursor->walk.search, &cursor->listing.space,
                     by_total ? &cursor->weights : NULL, problem))
        return false;
    cursor->search_stage = stage;
    return true;
}

bool apply_goal_terms(Cursor *cursor, const char *terms, sqlite3_value **values, Problem *problem) {
    Selection *selection = &cursor->walk.selection;
    const Space *space = &cursor->listing.space;
    Span sizes = {space->sizes.low, space->sizes.high};
    if (!narrow_by_terms(cursor, terms, values, TERM_SIZE, &sizes, problem))
        return false;
    selection->is_empty |= sizes.low > sizes.high;

    const bool by_total = find_term(terms, TERM_TOTAL, 0) >= 0;
    const bool by_size = sizes.low > space->sizes.low || sizes.high < space->sizes.high;
    const bool is_one_row =
        selection->has_high && number_compare(&selection->low, &selection->high) >= 0;
    selection->is_searched = (by_total || by_size) && search_applies(space) && !is_one_row &&
                             !selection->is_empty && !selection->is_listed &&
                             !selection->is_shuffled;
    if (!selection->is_searched)
        return true;
    cursor->walk.search.goal.sizes = (Range){(Element)sizes.low, (Element)sizes.high};
    return open_search(cursor, by_total ? SEARCH_BY_TOTAL : SEARCH_BY_SIZE, problem) &&
           (!by_total || set_total_spans(cursor, terms, values, problem));
}
