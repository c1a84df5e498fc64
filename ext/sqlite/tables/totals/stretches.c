#include "sqlite/tables/totals/stretches.h"

#include <stdlib.h>

typedef struct StretchVisit {
    Distribution *distribution;
    RangeU64 allowed;
    RangeU64 hull;        /* of what the term's values allow within that */
    Stretches *stretches; /* NULL, or where to list them too */
} StretchVisit;

static RangeU64 stretch_overlap(RangeU64 a, RangeU64 b) {
    return (RangeU64){GREATER(a.low, b.low), LESSER(a.high, b.high)};
}

static bool append_stretch(Stretches *stretches, RangeU64 stretch, Error *error) {
    if (!RESERVE(stretches->list, stretches->count, error))
        return false;
    stretches->list.at[stretches->count++] = stretch;
    return true;
}

static bool visit_total_bound(void *state, Term term, Error *error) {
    StretchVisit *visit = state;
    Total bound;
    bool is_null = false;
    if (!term_number(term, &bound, &is_null, error))
        return false;
    if (is_null)
        return true;
    const bool strictly = term_is_strict(term);
    RangeU64 stretch = visit->allowed;
    if (term_has_floor(term))
        stretch = stretch_overlap(stretch,
                                  distribution_beyond(visit->distribution, bound, true, strictly));
    if (term_has_ceiling(term))
        stretch = stretch_overlap(stretch,
                                  distribution_beyond(visit->distribution, bound, false, strictly));
    if (stretch.low > stretch.high)
        return true;
    visit->hull =
        (RangeU64){LESSER(visit->hull.low, stretch.low), GREATER(visit->hull.high, stretch.high)};
    return !visit->stretches || append_stretch(visit->stretches, stretch, error);
}

static int compare_stretches(const void *a, const void *b) {
    return THREE_WAY(((const RangeU64 *)a)->low, ((const RangeU64 *)b)->low);
}

/* Each is the offsets of one total, so two that overlap are the same. */
static void drop_repeated_stretches(Stretches *stretches) {
    RangeU64 *at = stretches->list.at;
    if (stretches->count < 2)
        return;
    qsort(at, stretches->count, sizeof *at, compare_stretches);
    size_t kept = 1;
    for (size_t i = 1; i < stretches->count; i++)
        if (at[i].low != at[kept - 1].low)
            at[kept++] = at[i];
    stretches->count = kept;
}

bool stretches_read(Stretches *stretches, Distribution *distribution, const char *terms,
                    sqlite3_value **values, Error *error) {
    StretchVisit visit = {distribution, {0, distribution->lattice.span}, NO_RANGE_U64, NULL};
    int list = -1;
    stretches->count = 0;
    for (int i = 0; terms[2 * i]; i++) {
        const Term term = term_at(terms, values, i);
        if (term.relation == TERM_IN && list < 0) {
            list = i;
            continue;
        }
        if (!term_visit(term, visit_total_bound, &visit, error))
            return false;
        visit.allowed = visit.hull;
        visit.hull = NO_RANGE_U64;
    }
    if (visit.allowed.low > visit.allowed.high)
        return true;
    if (list < 0)
        return append_stretch(stretches, visit.allowed, error);
    visit.stretches = stretches;
    if (!term_visit(term_at(terms, values, list), visit_total_bound, &visit, error))
        return false;
    drop_repeated_stretches(stretches);
    return true;
}
