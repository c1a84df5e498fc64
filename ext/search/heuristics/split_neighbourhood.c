#include "search/heuristics/split_neighbourhood.h"

#include "search/heuristics/exchanges.h"

#include <float.h>

enum { SPLIT_PATIENCE = 5000000, WORK_PER_SORTED_WEIGHT = 150, FAILURES_BEFORE_KICK = 4 };

typedef struct SplitNeighbourhood {
    Neighbourhood base;
    SplitState split;
    Range groups; /* how many there may be */
    int64_t dives;

    int64_t best; /* the least measure so far, in units or in groups */
    int failures; /* to balance, in a row */
    Elements room;
    Offer offers[2];
} SplitNeighbourhood;

static bool seeks_fewest(const SplitNeighbourhood *own) {
    return own->base.objective->sense == SENSE_FEWEST;
}

static bool report_split_work(SplitNeighbourhood *own, Error *error) {
    const int64_t work = own->split.work;
    own->split.work = 0;
    return work_spend(own->base.clock, work, error);
}

static bool open_splits(Neighbourhood *base, Error *error) {
    SplitNeighbourhood *own = (SplitNeighbourhood *)base;
    const Model *model = base->model;
    PartitionInstance *instance = &own->split.instance;
    const Element n = model->space->shape.n;
    base->is_idle = model->is_infeasible || model->sizes.high < 2;
    own->dives = 0;
    own->best = INT64_MAX;
    if (base->is_idle)
        return true;
    if (!instance_open(instance, model, !seeks_fewest(own), error) || !RESERVE(own->room, n, error))
        return false;
    own->groups = instance->has_free_sizes ? instance->free_sizes.groups : model->sizes;
    base->is_idle = own->groups.low > own->groups.high;
    return work_spend(base->clock, WORK_PER_SORTED_WEIGHT * (int64_t)n + model->rows.entry_count,
                      error);
}

/* ---- Placing items greedily ---- */

/* Of this group, where the family gives the sizes. */
static Element given_size(const Shape *shape, Element group) {
    const Run *run = shape->group_sizes.at;
    for (; group > run->copies; run++)
        group -= run->copies;
    return run->value;
}

/* The group that the item mends most or harms least. Sets `harm`. */
static Element best_group_for(SplitNeighbourhood *own, Element item, bool must_be_empty,
                              double *harm) {
    SplitState *split = &own->split;
    const PartitionInstance *instance = &split->instance;
    const int64_t room = instance->capacity - instance->items.at[item].units;
    Element best = 0;
    *harm = HUGE_VAL;
    for (Element group = 1; group <= split->count && !(seeks_fewest(own) && *harm <= 0); group++) {
        const Element size = split_size(split, group);
        const bool is_lighter = best == 0 || split_total(split, group) < split_total(split, best);
        split->work++;
        if ((instance->has_free_sizes ? must_be_empty && size > 0
                                      : size == given_size(instance->shape, group)) ||
            (!is_lighter && !instance->rows))
            continue;
        const bool overflows = split_total(split, group) > room;
        const double rise = overflows ? DBL_MAX : split_try(split, item, group, 1);
        if (!overflows)
            split_try(split, item, group, -1);
        if (rise < *harm || (rise == *harm && is_lighter)) {
            *harm = rise;
            best = group;
        }
    }
    return best;
}

/* The first dive takes the number of groups that suits the objective, and later ones any. */
static Element groups_for_dive(SplitNeighbourhood *own) {
    if (own->dives > 1)
        return own->groups.low +
               neighbourhood_random(&own->base, own->groups.high - own->groups.low + 1);
    return own->base.objective->sense == SENSE_LIGHTEST ? own->groups.high : own->groups.low;
}

static bool dive_for_split(SplitNeighbourhood *own, Error *error) {
    SplitState *split = &own->split;
    const Element count = groups_for_dive(own);
    const Element most = own->dives > 0 || seeks_fewest(own) ? own->groups.high : count;

    own->dives++;
    if (!split_state_clear(split, count, most, own->base.clock, error))
        return false;
    for (Element left = split->instance.shape->n, empty = count; left > 0; left--) {
        const Element item = split->instance.by_weight.at[left - 1].item;
        double harm = 0;
        Element group = best_group_for(own, item, left == empty, &harm);
        if (harm > 0 && split->count < most && left > empty)
            group = ++split->count;
        else
            empty -= split_size(split, group) == 0;
        split_add(split, item, group);
        if (!report_split_work(own, error))
            return false;
    }
    return true;
}

/* The last group takes its place. */
static bool share_out_group(SplitNeighbourhood *own, Element group, Error *error) {
    SplitState *split = &own->split;
    const Element last = split->count--;
    Element count = 0;
    for (Element item; (item = split->groups.at[group].first) != NO_ITEM;)
        split_remove(split, own->room.at[count++] = item, group);
    for (Element item; (item = split->groups.at[last].first) != NO_ITEM;
         split_add(split, item, group))
        split_remove(split, item, last);
    for (Element i = 0; i < count; i++) {
        split_add(split, own->room.at[i],
                  best_group_for(own, own->room.at[i], false, &(double){0}));
        if (!report_split_work(own, error))
            return false;
    }
    return true;
}

/* ---- Local search ---- */

typedef struct NotableGroups {
    Element violated; /* a random one, or 0 */
    Element lightest;
    Element heaviest;
} NotableGroups;

static NotableGroups look_over_groups(SplitNeighbourhood *own) {
    SplitState *split = &own->split;
    const Element start = 1 + neighbourhood_random(&own->base, split->count);
    NotableGroups found = {0, start, start};
    for (Element i = 0, group = start; i < split->count && found.violated == 0;
         i++, group = group % split->count + 1) {
        found.violated = split->groups.at[group].violation > 0 ? group : 0;
        found.lightest =
            split_total(split, group) < split_total(split, found.lightest) ? group : found.lightest;
        found.heaviest =
            split_total(split, group) > split_total(split, found.heaviest) ? group : found.heaviest;
        split->work += 2;
    }
    return found;
}

/* With the first other group that allows a better move. */
static bool exchange_from(SplitNeighbourhood *own, Element group, bool *has_moved, Error *error) {
    SplitState *split = &own->split;
    Element other = 1 + neighbourhood_random(&own->base, split->count);
    offer_of_group(split, group, &own->base, own->room.at, &own->offers[0]);
    for (Element i = 0; i < split->count && !*has_moved; i++, other = other % split->count + 1) {
        if (other == group)
            continue;
        offer_of_group(split, other, &own->base, own->room.at, &own->offers[1]);
        *has_moved = exchange_best(split, &own->offers[0], &own->offers[1], !seeks_fewest(own));
        if (!report_split_work(own, error))
            return false;
    }
    return true;
}

static Element take_random_item(SplitNeighbourhood *own, Element group) {
    Element item = own->split.groups.at[group].first;
    for (int32_t skipped = neighbourhood_random(&own->base, split_size(&own->split, group));
         skipped > 0; skipped--)
        item = own->split.next.at[item];
    split_remove(&own->split, item, group);
    return item;
}

/* An item goes from this group to another, one from there to a third, and one from there back. */
static void kick_group(SplitNeighbourhood *own, Element group) {
    Element item = take_random_item(own, group);
    for (int i = 0; i < 2; i++) {
        const Element other = 1 + neighbourhood_random(&own->base, own->split.count);
        if (other == group)
            continue;
        const Element next = take_random_item(own, other);
        split_add(&own->split, item, other);
        item = next;
    }
    split_add(&own->split, item, group);
}

static int64_t measure_split(const SplitNeighbourhood *own, NotableGroups groups) {
    const int64_t heaviest = split_total(&own->split, groups.heaviest);
    return seeks_fewest(own) ? own->split.count
                             : heaviest - (own->base.objective->sense == SENSE_BALANCED
                                               ? split_total(&own->split, groups.lightest)
                                               : 0);
}

static Progress propose_split(SplitNeighbourhood *own) {
    split_write(&own->split, own->base.candidate, own->room.at);
    own->split.work += 3 * (int64_t)own->base.candidate->size;
    return PROGRESS_FOUND;
}

static Progress take_split_step(SplitNeighbourhood *own, Error *error) {
    Neighbourhood *base = &own->base;
    const NotableGroups groups = look_over_groups(own);
    const Element choices[] = {groups.heaviest, groups.lightest,
                               1 + neighbourhood_random(base, own->split.count)};
    const Element group = groups.violated > 0
                              ? groups.violated
                              : choices[neighbourhood_random(base, LENGTH_OF(choices))];
    bool has_moved = false;
    if (groups.violated == 0 && measure_split(own, groups) < own->best) {
        own->best = measure_split(own, groups);
        return propose_split(own);
    }
    if (groups.violated == 0 && seeks_fewest(own) && own->split.count > own->groups.low)
        return pause_unless_failed(share_out_group(own, groups.lightest, error));
    if (groups.violated == 0 && own->failures >= FAILURES_BEFORE_KICK) {
        const Progress progress = !base->centre || wide_less(base->centre_key, base->ceiling)
                                      ? propose_split(own)
                                      : PROGRESS_PAUSED;
        own->failures = 0;
        kick_group(own, group);
        return progress;
    }
    if (!exchange_from(own, group, &has_moved, error))
        return PROGRESS_FAILED;
    own->failures = has_moved ? 0 : own->failures + (groups.violated == 0);
    own->split.groups.at[group].weight += !has_moved && groups.violated > 0;
    return PROGRESS_PAUSED;
}

/* ---- Rounds ---- */

static bool start_splits_near(Neighbourhood *base, Error *error) {
    SplitNeighbourhood *own = (SplitNeighbourhood *)base;
    const Object *centre = base->centre;

    own->best = centre ? own->best : INT64_MAX;
    if (!centre || own->dives == 0)
        return dive_for_split(own, error);
    if (!base->has_moved)
        return true;
    const Element count = object_entries(base->model->space->family, centre);
    base->has_moved = false;
    if (!split_state_clear(&own->split, count, count, base->clock, error))
        return false;
    for (Element item = 0; item < centre->size; item++)
        split_add(&own->split, item, centre->at[item]);
    return report_split_work(own, error);
}

static Progress advance_splits(Neighbourhood *base, Error *error) {
    SplitNeighbourhood *own = (SplitNeighbourhood *)base;
    Progress progress = PROGRESS_PAUSED;
    while (progress == PROGRESS_PAUSED && !work_is_due_to_pause(base->clock)) {
        progress = take_split_step(own, error);
        own->split.work += 10;
        if (progress != PROGRESS_FAILED && !report_split_work(own, error))
            return PROGRESS_FAILED;
    }
    return progress;
}

static void release_splits(Neighbourhood *base) {
    SplitNeighbourhood *own = (SplitNeighbourhood *)base;
    split_state_free(&own->split);
    RELEASE(own->room);
}

const NeighbourhoodKind split_neighbourhood_kind = {sizeof(SplitNeighbourhood),
                                                    open_splits,
                                                    start_splits_near,
                                                    advance_splits,
                                                    release_splits,
                                                    SPLIT_PATIENCE};
