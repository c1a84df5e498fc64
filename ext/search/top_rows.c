#include "search/top_rows.h"

#define TOO_MANY_TO_STORE SIZE_MAX

enum { WORK_PER_TOP_ROW = 50, FEW_TOP_ROWS = 100000 };

/* ---- The call's own rows ---- */

static void show_row(TopRows *top, const Object *row) {
    Scan *scan = top->scan;
    scan_follow(scan, scan->space, scan->object);
    object_copy(scan->object, row);
}

static bool store_row(TopRows *top, Error *error) {
    const Object *row = top->scan->object;
    const size_t length = top->stored_length;
    if (length > MAX_REPLAYED_BYTES / sizeof(Element)) {
        top->stored_length = TOO_MANY_TO_STORE;
        return true;
    }
    if (!RESERVE(top->stored, length + (size_t)row->size, error))
        return false;
    top->stored.at[length] = row->size;
    object_copy(&(Object){.at = top->stored.at + length + 1}, row);
    top->stored_length += 1 + (size_t)row->size;
    return true;
}

static void rewind_rows(TopRows *top) {
    top->taken = top->replayed = 0;
    top->is_replaying = top->has_all;
    top->stored_length = top->has_all ? top->stored_length : 0;
}

static bool search_for_row(TopRows *top, Error *error) {
    Scan *scan = top->scan;
    if (top->taken++ > 0)
        return search_next(top->search, error);
    if (!top->is_pruned)
        model_reset(top->model);
    scan_follow(scan, scan->space, scan->object);
    scan->is_over = top->model->is_infeasible;
    return search_start(top->search, scan, top->model, top->order, top->poll, error);
}

static bool next_own_row(TopRows *top, Error *error) {
    Scan *scan = top->scan;
    if (top->is_replaying ? top->replayed == top->stored_length : top->taken == top->limit) {
        scan->is_over = true;
    } else if (top->is_replaying) {
        Element *row = top->stored.at + top->replayed;
        show_row(top, &(Object){.at = row + 1, .size = row[0]});
        top->replayed += 1 + (size_t)row[0];
    } else if (!search_for_row(top, error) || (!scan->is_over && !store_row(top, error))) {
        return false;
    }
    top->has_all |=
        (scan->is_over || top->taken == top->limit) && top->stored_length != TOO_MANY_TO_STORE;
    return true;
}

/* ---- WHERE ---- */

/* Sets `verdict` to PROGRESS_FOUND if the row passes, and to PROGRESS_OVER if no later one can. */
static bool judge_rank(TopRows *top, Progress *verdict, Error *error) {
    const Selection *ranks = &top->ranks;
    if (!ranks->has_high && !ranks->is_listed && number_is_zero(&ranks->low))
        return true;
    const Number *rank = scan_rank(top->scan, error);
    if (rank && !selection_holds(ranks, rank)) {
        const bool is_past = ranks->has_high && number_compare(rank, &ranks->high) > 0;
        *verdict = is_past && order_follows_rank(top->order) ? PROGRESS_OVER : PROGRESS_PAUSED;
    }
    return rank;
}

static bool judge_total(TopRows *top, int index, Progress *verdict, Error *error) {
    const Bound *bounds = top->bounds[index];
    const Sense sense = index == 0 ? top->order->sense : SENSE_NONE;
    Total total;
    if (!bounds[0].is_set && !bounds[1].is_set)
        return true;
    if (!model_total(top->model, index, top->scan->object, &total, error))
        return false;
    if (!bound_admits(&bounds[0], -1, total))
        *verdict = sense == SENSE_HIGHEST ? PROGRESS_OVER : PROGRESS_PAUSED;
    else if (!bound_admits(&bounds[1], 1, total))
        *verdict =
            sense == SENSE_LOWEST || sense == SENSE_BALANCED ? PROGRESS_OVER : PROGRESS_PAUSED;
    return true;
}

/* With an effort alone, no rows must mean that WHERE can be met by none. */
static bool has_given_up(const TopRows *top) {
    return top->is_pruned && !top->has_passed_any &&
           top->search->anytime.stage == ANYTIME_REPORTING;
}

/* Where a join asks again and again, the few rows of top(n) are worth reading to the end once. */
static bool next_passing_row(TopRows *top, Error *error) {
    for (Progress verdict = PROGRESS_PAUSED; verdict == PROGRESS_PAUSED;) {
        verdict = PROGRESS_FOUND;
        if (!next_own_row(top, error) ||
            !poll_interrupt(top->poll, WORK_PER_TOP_ROW + top->scan->object->size, error))
            return false;
        if (top->scan->is_over)
            return !has_given_up(top) || anytime_fail(&top->search->anytime, error);
        if (!judge_rank(top, &verdict, error))
            return false;
        for (int i = 0; verdict == PROGRESS_FOUND && i < top->bounded_count; i++)
            if (!judge_total(top, i, &verdict, error))
                return false;
        if (verdict == PROGRESS_OVER && top->is_asked_again && top->limit <= FEW_TOP_ROWS &&
            !top->has_all)
            verdict = PROGRESS_PAUSED;
        top->scan->is_over = verdict == PROGRESS_OVER;
    }
    top->has_passed_any = true;
    return true;
}

/* ---- ORDER BY ---- */

static bool has_promised_order(const TopRows *top) {
    const RowOrder *promised = &top->promised;
    if (promised->sense == SENSE_NONE)
        return !promised->by_rank || (!promised->backwards && order_follows_rank(top->order));
    return promised->sense == top->order->sense && !promised->backwards;
}

/* The sort key is the total, the rank, and the row's place among the call's own. */
static bool offer_row(TopRows *top, uint64_t place, Error *error) {
    const RowOrder *promised = &top->promised;
    const size_t rank_words = top->sorter.key_words - 2;
    uint64_t *key = row_sorter_next_key(&top->sorter, error);
    const Number *rank = key && promised->by_rank ? scan_rank(top->scan, error) : NUMBER(0);
    Total total = {0};
    if (!key || !rank ||
        (promised->sense != SENSE_NONE &&
         !model_total(top->model, 0, top->scan->object, &total, error)))
        return false;
    const uint64_t ascending =
        (total.is_real ? key_of_real(total.real) : wide_of(total.integer)).low ^ UINT64_C(1) << 63;
    key[0] = place;
    number_to_words(rank, key + 1, rank_words);
    for (size_t i = 1; promised->backwards && i <= rank_words; i++)
        key[i] = ~key[i];
    key[rank_words + 1] = promised->sense == SENSE_HIGHEST ? ~ascending : ascending;
    return row_sorter_offer(&top->sorter, top->scan->object, error);
}

static bool sort_one_pass(TopRows *top, Error *error) {
    rewind_rows(top);
    for (uint64_t place = 0; next_passing_row(top, error); place++) {
        if (top->scan->is_over)
            return row_sorter_end_pass(&top->sorter, error);
        if (!offer_row(top, place, error))
            return false;
    }
    return false;
}

bool top_rows_next(TopRows *top, Error *error) {
    Object row;
    if (!top->is_sorting)
        return next_passing_row(top, error);
    if (row_sorter_needs_pass(&top->sorter) && !sort_one_pass(top, error))
        return false;
    top->scan->is_over = !row_sorter_serve(&top->sorter, &row);
    if (!top->scan->is_over)
        show_row(top, &row);
    return true;
}

bool top_rows_start(TopRows *top, Error *error) {
    Scan *scan = top->scan;
    Space *space = scan->space;
    const Selection spare = top->ranks;
    if (scan->is_over)
        return true;
    top->ranks = scan->selection;
    scan->selection = spare;
    selection_reset(&scan->selection);
    scan->selection.is_shuffled = top->ranks.is_shuffled;
    scan->selection.seed = top->ranks.seed;
    top->bounded_count = LESSER(top->model->total_count, MAX_WEIGHT_LISTS);
    for (int i = 0; i < top->bounded_count; i++) {
        top->bounds[i][0] = top->model->totals.at[i].floor;
        top->bounds[i][1] = top->model->totals.at[i].ceiling;
    }
    top->is_asked_again = top->was_asked;
    top->was_asked = true;
    top->has_all &= !top->is_pruned;
    top->has_passed_any = false;
    rewind_rows(top);
    top->is_sorting = !has_promised_order(top);
    if (top->is_sorting) {
        if (top->promised.by_rank && !space_count(space, error))
            return false;
        const size_t rank_words =
            top->promised.by_rank ? number_bit_length(&space->count) / 64 + 1 : 1;
        row_sorter_open(&top->sorter, rank_words + 2, space->longest, top->poll);
    }
    return top_rows_next(top, error);
}

void top_rows_free(TopRows *top) {
    selection_free(&top->ranks);
    RELEASE(top->stored);
    RELEASE(top->sorter.records);
}
