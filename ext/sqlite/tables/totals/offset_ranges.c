#include "sqlite/tables/totals/offset_ranges.h"

#include <stdlib.h>

typedef struct OffsetVisit {
    Distribution *distribution;
    RangeU64 allowed;
    RangeU64 hull;        /* of what the term's values allow within that */
    OffsetRanges *ranges; /* NULL, or where to list them too */
} OffsetVisit;

static RangeU64 offsets_overlap(RangeU64 a, RangeU64 b) {
    return (RangeU64){GREATER(a.low, b.low), LESSER(a.high, b.high)};
}

static bool append_offsets(OffsetRanges *ranges, RangeU64 range, Error *error) {
    if (!RESERVE(ranges->list, ranges->count, error))
        return false;
    ranges->list.at[ranges->count++] = range;
    return true;
}

static bool visit_total_bound(void *state, Term term, Error *error) {
    OffsetVisit *visit = state;
    Total bound;
    if (!term_number(term, &bound))
        return true;
    const bool strictly = term_is_strict(term);
    RangeU64 range = visit->allowed;
    if (term_has_floor(term))
        range =
            offsets_overlap(range, distribution_beyond(visit->distribution, bound, true, strictly));
    if (term_has_ceiling(term))
        range = offsets_overlap(range,
                                distribution_beyond(visit->distribution, bound, false, strictly));
    if (range.low > range.high)
        return true;
    visit->hull =
        (RangeU64){LESSER(visit->hull.low, range.low), GREATER(visit->hull.high, range.high)};
    return !visit->ranges || append_offsets(visit->ranges, range, error);
}

static int compare_offset_ranges(const void *a, const void *b) {
    return THREE_WAY(((const RangeU64 *)a)->low, ((const RangeU64 *)b)->low);
}

/* Each is the offsets of one total, so two that overlap are the same. */
static void drop_repeated_offsets(OffsetRanges *ranges) {
    RangeU64 *at = ranges->list.at;
    if (ranges->count < 2)
        return;
    qsort(at, ranges->count, sizeof *at, compare_offset_ranges);
    size_t kept = 1;
    for (size_t i = 1; i < ranges->count; i++)
        if (at[i].low != at[kept - 1].low)
            at[kept++] = at[i];
    ranges->count = kept;
}

bool offset_ranges_read(OffsetRanges *ranges, Distribution *distribution, const char *terms,
                        sqlite3_value **values, Error *error) {
    OffsetVisit visit = {distribution, {0, distribution->lattice.span}, NO_RANGE_U64, NULL};
    int list = -1;
    ranges->count = 0;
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
        return append_offsets(ranges, visit.allowed, error);
    visit.ranges = ranges;
    if (!term_visit(term_at(terms, values, list), visit_total_bound, &visit, error))
        return false;
    drop_repeated_offsets(ranges);
    return true;
}
