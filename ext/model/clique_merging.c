#include "model/clique_merging.h"

enum { WORK_PER_RIVAL = 5, MOST_MERGING_WORK = 30000000 /* which is not polled */ };

static bool is_conflict(const LinearRows *rows, int32_t index) {
    const LinearRow *row = &rows->rows.at[index];
    return rows_row(rows, index).count == 2 && row_is_cardinality(row) && row->allowed.low <= 0 &&
           row->allowed.high == 1;
}

/* The other item of a conflict, or NO_ITEM if the row is none. */
static int32_t rival_in(CliqueCover *cover, int32_t row, int32_t item) {
    const SparseEntry *pair = rows_row(cover->rows, row).at;
    cover->work += WORK_PER_RIVAL;
    return is_conflict(cover->rows, row) ? pair[0].index + pair[1].index - item : NO_ITEM;
}

/* Makes the item the clique's member number `size`, counted from 0. Returns the item that conflicts
 * with all members and would cover the most pairs, or NO_ITEM. */
static int32_t add_member(CliqueCover *cover, int32_t item, int32_t size) {
    const SparseVector column = rows_column(cover->rows, item);
    CliqueCandidate *candidates = cover->candidates.at;
    int32_t best = NO_ITEM;
    cover->members.at[size] = (SparseEntry){item, 1};
    cover->spare_entries--;
    candidates[item].conflicts = -1;
    for (const SparseEntry *entry = column.at; entry < column.at + column.count; entry++) {
        const int32_t rival = rival_in(cover, entry->index, item);
        bool *is_covered = &cover->is_covered.at[entry->index];
        if (rival != NO_ITEM && candidates[rival].conflicts < 0) {
            cover->spare_entries += *is_covered ? 0 : 2;
            *is_covered = true;
        } else if (rival != NO_ITEM && candidates[rival].conflicts == size) {
            candidates[rival].conflicts++;
            candidates[rival].gain += !*is_covered;
            if (best == NO_ITEM || candidates[rival].gain > candidates[best].gain)
                best = rival;
        }
    }
    return best;
}

/* Every candidate is a rival of the first member. */
static void forget_candidates(CliqueCover *cover, int32_t first) {
    const SparseVector column = rows_column(cover->rows, first);
    cover->candidates.at[first] = (CliqueCandidate){0, 0};
    for (int32_t i = 0; i < column.count; i++) {
        const int32_t rival = rival_in(cover, column.at[i].index, first);
        if (rival != NO_ITEM)
            cover->candidates.at[rival] = (CliqueCandidate){0, 0};
    }
}

bool cliques_merge_row(CliqueCover *cover, int32_t row, SparseVector *merged, Error *error) {
    const LinearRows *rows = cover->rows;
    const SparseVector pair = *merged = rows_row(rows, row);
    if (!is_conflict(rows, row))
        return true;
    if (!RESERVE_ZEROED(cover->is_covered, rows->count, error) ||
        !RESERVE_ZEROED(cover->candidates, rows->item_count, error) ||
        !RESERVE(cover->members, rows->item_count, error))
        return false;
    if (cover->is_covered.at[row])
        merged->at = NULL;
    if (!merged->at || cover->work > MOST_MERGING_WORK)
        return true;
    add_member(cover, pair.at[0].index, 0);
    int32_t next = add_member(cover, pair.at[1].index, 1);
    *merged = (SparseVector){cover->members.at, 2};
    while (next != NO_ITEM && (cover->candidates.at[next].gain > 0 || cover->spare_entries > 0))
        next = add_member(cover, next, merged->count++);
    forget_candidates(cover, pair.at[0].index);
    return true;
}

void cliques_free(CliqueCover *cover) {
    RELEASE(cover->is_covered);
    RELEASE(cover->candidates);
    RELEASE(cover->members);
}
