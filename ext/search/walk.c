#include "search/walk.h"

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

bool selection_offer(Selection *selection, const Number *rank, Problem *problem) {
    const size_t listed = selection->listed_count;
    if (!RESERVE_ZEROED(selection->listed, listed + selection->offered_count, problem))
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

/* The rank in any mode but WALK_LED, once `origin` is known. */
static const Number *rank_by_steps(Walk *walk) {
    const Selection *selection = &walk->selection;
    if (walk->mode == WALK_LISTING) {
        const uint64_t index = selection->backwards ? walk->last_step - walk->steps : walk->steps;
        return &selection->listed.at[walk->listed_first + (size_t)index];
    }
    number_copy(&walk->work, &walk->origin);
    if (selection->backwards)
        number_subtract(&walk->work, NUMBER(walk->steps));
    else
        number_add(&walk->work, NUMBER(walk->steps));
    return &walk->work;
}

static void unrank_into(Walk *walk, const Number *rank, Object *object) {
    number_copy(&walk->work, rank);
    if (walk->selection.is_shuffled)
        shuffle_apply(&walk->shuffle, &walk->work);
    walk->space->ordering->unrank(walk->space, &walk->work, object);
}

static void jump(Walk *walk) {
    unrank_into(walk, rank_by_steps(walk), walk->object);
    walk->is_resumed = false;
    walk->stale = EVERYTHING;
}

/* Prepares the space, and brings `high` within it. */
static bool clip_selection(Walk *walk, Problem *problem) {
    Selection *selection = &walk->selection;
    if (!space_prepare(walk->space, problem))
        return false;
    if (!selection->has_high || number_compare(&selection->high, &walk->space->count) >= 0) {
        number_copy(&selection->high, &walk->space->count);
        number_subtract(&selection->high, NUMBER(1));
        selection->has_high = true;
    }
    walk->is_over = number_compare(&selection->low, &selection->high) > 0;
    return true;
}

static void measure_range(Walk *walk) {
    const Selection *selection = &walk->selection;
    number_copy(&walk->origin, selection->backwards ? &selection->high : &selection->low);
    walk->last_step = UINT64_MAX;
    if (selection->has_high) {
        number_copy(&walk->work, &selection->high);
        number_subtract(&walk->work, &selection->low);
        walk->last_step = number_clamped(&walk->work);
    }
}

static void measure_list(Walk *walk) {
    const Selection *selection = &walk->selection;
    size_t first = 0;
    size_t end = selection->listed_count;
    while (first < end && number_compare(&selection->listed.at[first], &selection->low) < 0)
        first++;
    while (first < end && number_compare(&selection->listed.at[end - 1], &selection->high) > 0)
        end--;
    walk->is_over = first == end;
    walk->listed_first = first;
    walk->last_step = end - first - 1;
}

static bool start_by_jumping(Walk *walk, Problem *problem) {
    const Selection *selection = &walk->selection;
    if (!clip_selection(walk, problem))
        return false;
    if (!walk->is_over && walk->mode == WALK_LISTING)
        measure_list(walk);
    else if (!walk->is_over)
        measure_range(walk);
    if (walk->is_over)
        return true;
    if (selection->is_shuffled &&
        !shuffle_open(&walk->shuffle, &walk->space->count, selection->seed, problem))
        return false;
    jump(walk);
    return true;
}

/* From either end of the family, without counting it. */
static void start_at_an_end(Walk *walk) {
    const Ordering *ordering = walk->space->ordering;
    walk->starts_at_end = walk->selection.backwards;
    measure_range(walk);
    (walk->starts_at_end ? ordering->last : ordering->first)(walk->space, walk->object);
}

void walk_follow(Walk *walk, Space *space, Object *object) {
    const Selection *selection = &walk->selection;
    walk->space = space;
    walk->object = object;
    walk->mode = WALK_LED;
    walk->steps = walk->quick_until = 0;
    walk->is_resumed = walk->starts_at_end = false;
    walk->stale = EVERYTHING;
    walk->is_over = selection->is_empty ||
                    (selection->has_high && number_compare(&selection->low, &selection->high) > 0);
}

bool walk_find_ends(Walk *walk, ObjectStore *stores, const Object **ends, Problem *problem) {
    const Selection *selection = &walk->selection;
    const bool has_end[2] = {!number_is_zero(&selection->low), selection->has_high};
    ends[0] = ends[1] = NULL;
    if ((has_end[0] || has_end[1]) && !clip_selection(walk, problem))
        return false;
    for (int i = 0; i < 2 && !walk->is_over; i++) {
        if (!has_end[i])
            continue;
        if (!space_hold(walk->space, &stores[i], problem))
            return false;
        unrank_into(walk, i == 0 ? &selection->low : &selection->high, &stores[i].object);
        ends[i] = &stores[i].object;
    }
    return true;
}

bool walk_start(Walk *walk, Space *space, Object *object, Problem *problem) {
    const Selection *selection = &walk->selection;
    walk_follow(walk, space, object);
    walk->mode = selection->is_listed     ? WALK_LISTING
                 : selection->is_shuffled ? WALK_SHUFFLING
                                          : WALK_STEPPING;
    walk->step = selection->backwards ? space->ordering->prev : space->ordering->next;
    if (walk->is_over)
        return true;
    if (walk->mode != WALK_STEPPING || !number_is_zero(&selection->low) ||
        (selection->backwards && selection->has_high))
        return start_by_jumping(walk, problem);
    start_at_an_end(walk);
    return true;
}

void walk_resume(Walk *walk) {
    if (!walk->is_resumed)
        space_resume(walk->space, walk->object);
    walk->is_resumed = true;
}

void walk_next(Walk *walk) {
    if (walk->steps == walk->last_step) {
        walk->is_over = true;
    } else if (walk->mode == WALK_STEPPING) {
        walk_resume(walk);
        walk->quick_until = walk->last_step;
        walk_step(walk);
    } else {
        walk->steps++;
        jump(walk);
    }
}

/* A search skips, so it ranks each row it is asked about. `steps` marks that this is done. */
static const Number *rank_by_object(Walk *walk, Problem *problem) {
    if (!space_prepare(walk->space, problem))
        return NULL;
    const Selection *selection = &walk->selection;
    if (walk->steps > 0)
        return &walk->origin;
    walk->space->ordering->rank(walk->space, walk->object, &walk->origin);
    if (selection->is_shuffled) {
        if (!shuffle_open(&walk->shuffle, &walk->space->count, selection->seed, problem))
            return NULL;
        shuffle_invert(&walk->shuffle, &walk->origin);
    }
    walk->steps = 1;
    return &walk->origin;
}

const Number *walk_rank(Walk *walk, Problem *problem) {
    if (walk->mode == WALK_LED)
        return rank_by_object(walk, problem);
    if (walk->starts_at_end) {
        if (!space_count(walk->space, problem))
            return NULL;
        number_copy(&walk->origin, &walk->space->count);
        number_subtract(&walk->origin, NUMBER(1));
        walk->starts_at_end = false;
    }
    return rank_by_steps(walk);
}

Change walk_arrival(Walk *walk) {
    const Ordering *ordering = walk->space->ordering;
    walk_resume(walk);
    if (ordering->prev(walk->space, walk->object).from < 0)
        return NO_STEP;
    return ordering->next(walk->space, walk->object);
}

void walk_free(Walk *walk) {
    Selection *selection = &walk->selection;
    for (size_t i = 0; i < selection->listed.capacity; i++)
        number_free(&selection->listed.at[i]);
    RELEASE(selection->listed);
    number_free(&selection->low);
    number_free(&selection->high);
    number_free(&walk->origin);
    number_free(&walk->work);
    shuffle_free(&walk->shuffle);
}
