#include "enumerate/scan.h"

#include <stdlib.h>

void selection_reset(Selection *selection) {
    number_set(&selection->low, 0);
    selection->is_empty = false;
    selection->has_high = false;
    selection->is_listed = false;
    selection->listed_count = 0;
    selection->offered_count = 0;
    selection->backwards = false;
    selection->is_shuffled = false;
}

static int compare_ranks(const void *a, const void *b) {
    return number_compare(a, b);
}

bool selection_offer(Selection *selection, const Number *rank, Error *error) {
    const size_t listed = selection->listed_count;
    if (!RESERVE_ZEROED(selection->listed, listed + selection->offered_count, error))
        return false;
    if (!selection->is_listed ||
        bsearch(rank, selection->listed.at, listed, sizeof *rank, compare_ranks))
        number_copy(&selection->listed.at[listed + selection->offered_count++], rank);
    return true;
}

void selection_close_list(Selection *selection, bool accept) {
    const size_t offered = selection->offered_count;
    selection->offered_count = 0;
    if (!accept)
        return;
    Number *ranks = selection->listed.at;
    const size_t first = selection->listed_count;
    size_t kept = 0;
    if (offered > 0)
        qsort(ranks + first, offered, sizeof *ranks, compare_ranks);
    for (size_t i = first; i < first + offered; i++)
        if (kept == 0 || number_compare(&ranks[i], &ranks[kept - 1]) != 0)
            number_copy(&ranks[kept++], &ranks[i]);
    selection->listed_count = kept;
    selection->is_listed = true;
    selection->is_empty |= kept == 0;
}

/* The rank in any mode but SCAN_SEARCHED, once `origin` is known. */
static const Number *rank_by_steps(Scan *scan) {
    const Selection *selection = &scan->selection;
    if (scan->mode == SCAN_LISTING) {
        const uint64_t index = selection->backwards ? scan->last_step - scan->steps : scan->steps;
        return &selection->listed.at[scan->listed_first + (size_t)index];
    }
    number_copy(&scan->work, &scan->origin);
    if (selection->backwards)
        number_subtract(&scan->work, NUMBER(scan->steps));
    else
        number_add(&scan->work, NUMBER(scan->steps));
    return &scan->work;
}

static void unrank_into(Scan *scan, const Number *rank, Object *object) {
    number_copy(&scan->work, rank);
    if (scan->selection.is_shuffled)
        shuffle_apply(&scan->shuffle, &scan->work);
    scan->space->ordering->unrank(scan->space, &scan->work, object);
}

static void jump(Scan *scan) {
    unrank_into(scan, rank_by_steps(scan), scan->object);
    scan->is_resumed = false;
    scan->stale = EVERYTHING;
}

/* Prepares the space, and brings `high` within it. */
static bool clip_selection(Scan *scan, Error *error) {
    Selection *selection = &scan->selection;
    if (!space_prepare(scan->space, error))
        return false;
    if (!selection->has_high || number_compare(&selection->high, &scan->space->count) >= 0) {
        number_difference(&selection->high, &scan->space->count, NUMBER(1));
        selection->has_high = true;
    }
    scan->is_over = number_compare(&selection->low, &selection->high) > 0;
    return true;
}

static void measure_range(Scan *scan) {
    const Selection *selection = &scan->selection;
    number_copy(&scan->origin, selection->backwards ? &selection->high : &selection->low);
    scan->last_step = UINT64_MAX;
    if (selection->has_high) {
        number_difference(&scan->work, &selection->high, &selection->low);
        scan->last_step = number_clamped(&scan->work);
    }
}

static void measure_list(Scan *scan) {
    const Selection *selection = &scan->selection;
    size_t first = 0;
    size_t end = selection->listed_count;
    while (first < end && number_compare(&selection->listed.at[first], &selection->low) < 0)
        first++;
    while (first < end && number_compare(&selection->listed.at[end - 1], &selection->high) > 0)
        end--;
    scan->is_over = first == end;
    scan->listed_first = first;
    scan->last_step = end - first - 1;
}

static bool start_by_jumping(Scan *scan, Error *error) {
    const Selection *selection = &scan->selection;
    if (!clip_selection(scan, error))
        return false;
    if (!scan->is_over)
        (scan->mode == SCAN_LISTING ? measure_list : measure_range)(scan);
    if (scan->is_over)
        return true;
    if (selection->is_shuffled &&
        !shuffle_open(&scan->shuffle, &scan->space->count, selection->seed, error))
        return false;
    jump(scan);
    return true;
}

/* From either end of the family, without counting it. */
static void start_at_an_end(Scan *scan) {
    const Ordering *ordering = scan->space->ordering;
    scan->starts_at_end = scan->selection.backwards;
    measure_range(scan);
    (scan->starts_at_end ? ordering->last : ordering->first)(scan->space, scan->object);
}

void scan_follow(Scan *scan, Space *space, Object *object) {
    const Selection *selection = &scan->selection;
    scan->space = space;
    scan->object = object;
    scan->mode = SCAN_SEARCHED;
    scan->steps = scan->quick_until = 0;
    scan->is_resumed = scan->starts_at_end = false;
    scan->stale = EVERYTHING;
    scan->is_over = selection->is_empty ||
                    (selection->has_high && number_compare(&selection->low, &selection->high) > 0);
}

bool scan_find_ends(Scan *scan, ObjectStore *stores, const Object **ends, Error *error) {
    const Selection *selection = &scan->selection;
    const bool has_end[2] = {!number_is_zero(&selection->low), selection->has_high};
    ends[0] = ends[1] = NULL;
    if ((has_end[0] || has_end[1]) && !clip_selection(scan, error))
        return false;
    for (int i = 0; i < 2 && !scan->is_over; i++) {
        if (!has_end[i])
            continue;
        if (!space_hold(scan->space, &stores[i], error))
            return false;
        unrank_into(scan, i == 0 ? &selection->low : &selection->high, &stores[i].object);
        ends[i] = &stores[i].object;
    }
    return true;
}

bool scan_start(Scan *scan, Space *space, Object *object, Error *error) {
    const Selection *selection = &scan->selection;
    scan_follow(scan, space, object);
    scan->mode = selection->is_listed     ? SCAN_LISTING
                 : selection->is_shuffled ? SCAN_SHUFFLING
                                          : SCAN_STEPPING;
    scan->step = selection->backwards ? space->ordering->prev : space->ordering->next;
    if (scan->is_over)
        return true;
    if (scan->mode != SCAN_STEPPING || !number_is_zero(&selection->low) ||
        (selection->backwards && selection->has_high))
        return start_by_jumping(scan, error);
    start_at_an_end(scan);
    return true;
}

void scan_resume(Scan *scan) {
    if (!scan->is_resumed)
        space_resume(scan->space, scan->object);
    scan->is_resumed = true;
}

void scan_next(Scan *scan) {
    if (scan->steps == scan->last_step) {
        scan->is_over = true;
    } else if (scan->mode == SCAN_STEPPING) {
        scan_resume(scan);
        scan->quick_until = scan->last_step;
        scan_step(scan);
    } else {
        scan->steps++;
        jump(scan);
    }
}

/* A search skips, so it ranks each row it is asked about. `steps` marks that this is done. */
static const Number *rank_by_object(Scan *scan, Error *error) {
    if (!space_prepare(scan->space, error))
        return NULL;
    const Selection *selection = &scan->selection;
    if (scan->steps > 0)
        return &scan->origin;
    scan->space->ordering->rank(scan->space, scan->object, &scan->origin);
    if (selection->is_shuffled) {
        if (!shuffle_open(&scan->shuffle, &scan->space->count, selection->seed, error))
            return NULL;
        shuffle_invert(&scan->shuffle, &scan->origin);
    }
    scan->steps = 1;
    return &scan->origin;
}

const Number *scan_rank(Scan *scan, Error *error) {
    if (scan->mode == SCAN_SEARCHED)
        return rank_by_object(scan, error);
    if (scan->starts_at_end) {
        if (!space_count(scan->space, error))
            return NULL;
        number_difference(&scan->origin, &scan->space->count, NUMBER(1));
        scan->starts_at_end = false;
    }
    return rank_by_steps(scan);
}

Change scan_arrival(Scan *scan) {
    const Ordering *ordering = scan->space->ordering;
    scan_resume(scan);
    if (ordering->prev(scan->space, scan->object).from < 0)
        return NO_STEP;
    return ordering->next(scan->space, scan->object);
}

bool selection_holds(const Selection *selection, const Number *rank) {
    return number_compare(rank, &selection->low) >= 0 &&
           (!selection->has_high || number_compare(rank, &selection->high) <= 0) &&
           (!selection->is_listed || bsearch(rank, selection->listed.at, selection->listed_count,
                                             sizeof *rank, compare_ranks));
}

void selection_free(Selection *selection) {
    for (size_t i = 0; i < selection->listed.capacity; i++)
        number_free(&selection->listed.at[i]);
    RELEASE(selection->listed);
    number_free(&selection->low);
    number_free(&selection->high);
}

void scan_free(Scan *scan) {
    selection_free(&scan->selection);
    number_free(&scan->origin);
    number_free(&scan->work);
    RELEASE(scan->shuffle.words);
}
