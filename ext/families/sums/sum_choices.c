#include "families/sums/sum_choices.h"

#include "core/limits.h"
#include "families/sums/limited_compositions.h"

/* A sum that the earlier kinds cannot make needs one more copy of this one than the sum below it.
 */
static void admit_to_needs(const Sums *sums, Element kind) {
    const Supply *supply = &sums->supply;
    const Element value = supply_value(supply, kind);
    const Element start = sums->ends.at[kind];
    const Element end = sums->ends.at[kind + 1];
    const int drop = supply->k != NO_K;
    for (Element picks = drop; picks <= supply_last_row(supply); picks++) {
        const SheetRow *row = &sums->rows.at[picks];
        const Range reached = range_reached(row->sums, row[-drop].sums, value);
        if (reached.low > reached.high)
            continue;
        Element *to = sums->needs.at + row_cell(row, reached.low);
        const Element *from = sums->needs.at + row_cell(row - drop, reached.low - value);
        for (Element i = 0; i <= reached.high - reached.low; i++)
            if (to[i] == UNREACHABLE && from[i] < end + !supply->is_limited)
                to[i] = LESSER(GREATER(from[i], start) + 1, end);
    }
}

static bool build_needs(Sums *sums, Error *error) {
    const Supply *supply = &sums->supply;
    const double cells = supply_cells(supply);
    if (cells > MAX_REACHABLE_SUMS)
        return REFUSE(error, "%.0f partial sums exceed the limit of %d", cells, MAX_REACHABLE_SUMS);
    if (!supply_rows(supply, &sums->rows, error))
        return false;
    double steps = supply->k == NO_K ? cells : 0;
    for (const SheetRow *row = sums->rows.at; row < sums->rows.at + supply_last_row(supply); row++)
        steps += 8 + (double)LESSER(range_length(row[0].sums), range_length(row[1].sums));
    if (!check_sum_steps(steps * supply->kinds, "finding the partial sums", error) ||
        !RESERVE(sums->needs, cells, error))
        return false;
    for (size_t cell = 0; cell < (size_t)cells; cell++)
        sums->needs.at[cell] = cell == 0 ? 0 : UNREACHABLE;
    for (Element kind = 0; kind < supply->kinds; kind++)
        admit_to_needs(sums, kind);
    return true;
}

bool sums_guide(Sums *sums, bool *has_members, Error *error) {
    const Supply *supply = &sums->supply;
    *has_members = true;
    if (uses_stock(supply))
        return stock_guide(sums, has_members, error);
    if (!supply->runs || supply->longest == 0)
        return true;
    if (!build_needs(sums, error))
        return false;
    *has_members = items_needed(sums, style_of(supply), supply->k, supply->n) != UNREACHABLE;
    return true;
}
