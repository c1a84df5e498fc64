#include "search/chooser.h"

/* A family of up to 2^this members is sorted in a pass or two, keeping its own order of ties. */
enum { SIFTED_BITS = 20 };

bool chooser_is_needed(const Goal *goal, const Order *order) {
    const Space *space = goal->space;
    const bool bounds_size =
        goal->sizes.low > space->sizes.low || goal->sizes.high < space->sizes.high;
    return goal_sifts(goal) || order->aim != AIM_NONE ||
           (bounds_size && course_applies(space->ordering));
}

/* The ordering in which to search, or NULL to sift the walk. */
static const Ordering *ordering_to_search(const Walk *walk, const Order *order) {
    const Selection *selection = &walk->selection;
    const Space *space = walk->space;
    const bool is_one_row =
        selection->has_high && number_compare(&selection->low, &selection->high) == 0;
    const bool is_one_group = family_has_spread(space->family) && space->shape.k < 2;
    if (selection->is_listed || is_one_row || is_one_group)
        return NULL;
    if (chooser_can_search(space->family, space->ordering) && !selection->is_shuffled)
        return space->ordering;
    const bool is_whole = !selection->has_high && number_is_zero(&selection->low);
    const bool lex_will_do = order->aim != AIM_NONE && !order->ties_by_rank && is_whole &&
                             space->family->estimate_bits(&space->shape) > SIFTED_BITS;
    return lex_will_do ? space->family->orderings[0] : NULL;
}

static bool start_sifting(Chooser *chooser, Goal *goal, bool is_ordered, Problem *problem) {
    chooser->method = is_ordered ? METHOD_BEST_FIRST : METHOD_SIFTING;
    chooser->sieve.matcher = &chooser->matcher;
    chooser->sieve.balancer = family_has_spread(goal->space->family) ? &chooser->balancer : NULL;
    if (!sieve_start(&chooser->sieve, chooser->walk, goal, &chooser->batch, problem))
        return false;
    if (is_ordered) {
        sieve_sort_by(&chooser->sieve, &chooser->merit);
        best_start(&chooser->best, &chooser->sieve.finder, &chooser->batch);
    }
    return true;
}

static bool start_balancing(Chooser *chooser, Course course, bool is_ordered, Problem *problem) {
    chooser->method = is_ordered ? METHOD_BEST_FIRST : METHOD_DEALING;
    balancer_direct(&chooser->balancer, course, chooser->walk->object);
    if (!course.low && !course.high && !balancer_try_quotas(&chooser->balancer, problem))
        return false;
    if (is_ordered)
        best_start(&chooser->best, &chooser->balancer.finder, &chooser->batch);
    return is_ordered || balancer_start(&chooser->balancer, problem);
}

static bool start_searching(Chooser *chooser, Goal *goal, const Ordering *ordering, bool is_ordered,
                            Problem *problem) {
    Walk *walk = chooser->walk;
    const Object *ends[2];
    if (!walk_find_ends(walk, chooser->ends, ends, problem))
        return false;
    if (walk->is_over)
        return true;
    Course course = course_of(ordering);
    course.backwards = walk->selection.backwards;
    course.low = ends[0];
    course.high = ends[1];
    if (family_has_spread(goal->space->family))
        return start_balancing(chooser, course, is_ordered, problem);
    chooser->method = is_ordered ? METHOD_BEST_FIRST : METHOD_MATCHING;
    if (is_ordered) {
        if (!pick_finder_open(&chooser->picks, &chooser->merit, &chooser->matcher, &chooser->batch,
                              course, walk->object, problem))
            return false;
        best_start(&chooser->best, &chooser->picks.finder, &chooser->batch);
        return true;
    }
    race_open(&chooser->matcher.race, goal, LEANING_NONE, &chooser->effort);
    return matcher_start(&chooser->matcher, course, &chooser->batch, walk->object, problem);
}

/* May find the goal hopeless. */
static bool ready_to_choose(Chooser *chooser, Goal *goal, const Order *order, bool is_searched,
                            Problem *problem) {
    const bool is_ordered = order->aim != AIM_NONE;
    if (family_has_spread(goal->space->family)) {
        if (!balancer_open(&chooser->balancer, goal, is_ordered || goal->bounded, &chooser->effort,
                           problem))
            return false;
        goal->is_hopeless = band_is_empty(chooser->balancer.finder.keys);
        return true;
    }
    if ((is_searched || is_ordered) && !goal_ready(goal, is_ordered, problem))
        return false;
    if (is_ordered && !goal->is_hopeless)
        merit_open(&chooser->merit, goal, order->aim, &order->target);
    return true;
}

bool chooser_start(Chooser *chooser, Walk *walk, Goal *goal, const Order *order, Watch *watch,
                   Problem *problem) {
    const Ordering *ordering = ordering_to_search(walk, order);
    const bool is_ordered = order->aim != AIM_NONE;
    chooser->walk = walk;
    chooser->method = METHOD_SIFTING;
    chooser->effort.watch = watch;
    batch_open(&chooser->batch, walk->space->longest, &chooser->effort);
    if (!walk->is_over && !goal->is_hopeless &&
        !ready_to_choose(chooser, goal, order, ordering, problem))
        return false;
    walk->is_over |= goal->is_hopeless;
    if (walk->is_over)
        return true;
    return (ordering ? start_searching(chooser, goal, ordering, is_ordered, problem)
                     : start_sifting(chooser, goal, is_ordered, problem)) &&
           (walk->is_over || chooser_next(chooser, problem));
}

bool chooser_next(Chooser *chooser, Problem *problem) {
    Walk *walk = chooser->walk;
    Progress progress = PROGRESS_PAUSED;
    int kept = INT32_MAX;
    if (chooser->method == METHOD_SIFTING)
        return sieve_next(&chooser->sieve, problem);
    if (chooser->method == METHOD_MATCHING) {
        while (progress == PROGRESS_PAUSED)
            progress = matcher_advance(&chooser->matcher, &kept, problem);
    } else if (chooser->method == METHOD_DEALING) {
        kept = 0;
        while (progress == PROGRESS_PAUSED)
            progress = balancer_advance(&chooser->balancer, problem);
    } else {
        const Best *best = &chooser->best;
        progress = best_next(&chooser->best, walk->object, &kept, problem);
        if (best->finder == &chooser->sieve.finder) {
            walk->is_over = progress == PROGRESS_OVER;
            if (best->is_in_crowd)
                return progress != PROGRESS_FAILED; /* the walk has moved by itself */
            walk->mode = WALK_LED;
            walk->quick_until = 0;
            walk->stale = EVERYTHING;
        }
    }
    walk->is_over = progress != PROGRESS_FOUND;
    walk_note_move(walk, kept);
    return progress != PROGRESS_FAILED;
}

void chooser_free(Chooser *chooser) {
    RELEASE(chooser->ends[0].memory);
    RELEASE(chooser->ends[1].memory);
    matcher_free(&chooser->matcher);
    balancer_free(&chooser->balancer);
    batch_free(&chooser->batch);
    sieve_free(&chooser->sieve);
}
