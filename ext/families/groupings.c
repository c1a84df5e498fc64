/* Splits of 1..n into unnamed groups of given sizes, held as restricted growth strings. They come
 * in order of their first groups, a smaller before a larger and then in dictionary order; then of
 * their second groups, and so on. Each group starts with the least element that is left. */
#include "core/estimate.h"
#include "families/catalogue.h"
#include "families/combinadic.h"
#include "families/parts.h"

#include <string.h>

static Element grouping_longest(const Shape *shape) {
    return shape_can_split(shape) ? shape->n : NO_MEMBERS;
}

static double grouping_estimate_bits(const Shape *shape) {
    double bits = 0;
    Element placed = 0;
    for (int i = 0; i < shape->group_sizes.count; i++) {
        const Lot lot = shape->group_sizes.at[i];
        const Element members = lot.value * lot.copies;
        bits += log2_binomial(placed += members, members);
        if (lot.value > 1 && lot.copies > 1)
            bits += log2_factorial(members) - lot.copies * log2_factorial(lot.value) -
                    log2_factorial(lot.copies);
    }
    return bits;
}

/* The groups of each size choose their members together. Then the first of those chooses its
 * companions, and so on. */
static bool grouping_count(Space *space, Number *count, Problem *problem) {
    (void)problem;
    Number ways = {0};
    Element placed = 0;
    number_set(count, 1);
    for (int i = 0; i < space->shape.group_sizes.count; i++) {
        const Lot lot = space->shape.group_sizes.at[i];
        Element members = lot.value * lot.copies;
        number_binomial(&ways, NUMBER((uint64_t)(placed += members)), (Factor)members);
        number_multiply(count, &ways);
        for (; lot.value > 1 && members > lot.value; members -= lot.value) {
            number_binomial(&ways, NUMBER((uint64_t)members - 1), (Factor)lot.value - 1);
            number_multiply(count, &ways);
        }
    }
    number_free(&ways);
    return true;
}

static bool grouping_check(const Space *space, const Object *grouping, Element *culprit,
                           Problem *problem) {
    const Shape *shape = &space->shape;
    Element *sizes = memset(space->scratch.at, 0, (size_t)shape->k * sizeof *sizes);
    *culprit = 0;
    for (int i = 0; i < grouping->size; i++)
        sizes[grouping->at[i] - 1]++;
    for (int i = 0; i < shape->group_sizes.count; i++) {
        const Lot lot = shape->group_sizes.at[i];
        int found = 0;
        for (int group = 0; group < shape->k; group++)
            found += sizes[group] == lot.value;
        if (found != lot.copies)
            return FAIL(problem, "expected %d of the groups to have size %d, but found %d",
                        lot.copies, lot.value, found);
    }
    return true;
}

/* ---- Steps work on the grouping as it is written, which the notes hold. ---- */

typedef struct Roster {
    Element *members;  /* group by group, each ascending */
    Element *group_at; /* each place */
    Element *sizes;    /* of each group */
    Element *spare;
    Element n;
    Element groups;
} Roster;

static inline Roster roster_of(const Space *space, const Object *grouping) {
    const Element n = space->shape.n;
    return (Roster){
        grouping->notes, grouping->notes + n, grouping->notes + n + n, space->scratch.at, n,
        space->shape.k};
}

static void grouping_resume(const Space *space, Object *grouping) {
    const Roster roster = roster_of(space, grouping);
    blocks_list(grouping, roster.groups, roster.members, roster.sizes);
    for (Element group = 0; group < roster.groups; group++)
        roster.sizes[group] =
            (group + 1 < roster.groups ? roster.sizes[group + 1] : roster.n) - roster.sizes[group];
    for (int place = 0; place < roster.n; place++)
        roster.group_at[place] = grouping->at[roster.members[place] - 1];
}

/* After a change in the sizes from this group on, which begins at `start`. */
static void roster_number(Roster roster, int group, int start) {
    for (int place = start; group < roster.groups; group++)
        for (const int end = place + roster.sizes[group]; place < end; place++)
            roster.group_at[place] = group + 1;
}

/* Brings the growth string up to date with the members from this place on. */
static inline Change roster_publish(Roster roster, int from, Object *grouping) {
    Element *group_of = grouping->at;
    for (ptrdiff_t place = from; place < roster.n; place++)
        group_of[roster.members[place] - 1] = roster.group_at[place];
    return (Change){from, roster.n};
}

/* Starts the later groups again, with their sizes the other way round. */
static Change roster_restart(Roster roster, int group, int start, Object *grouping) {
    elements_reverse(roster.sizes + group + 1, roster.groups - group - 1);
    roster_number(roster, group, start);
    return roster_publish(roster, start, grouping);
}

/* Sorts the members from `start` on, which ascend up to `middle` and again from there. */
static inline void roster_merge(Roster roster, int start, int middle) {
    Element *members = roster.members;
    const int count = middle - start;
    for (int i = 0; i < count; i++)
        roster.spare[i] = members[start + i];
    for (int i = 0; i < count; start++)
        members[start] = middle < roster.n && members[middle] < roster.spare[i] ? members[middle++]
                                                                                : roster.spare[i++];
}

/* Moves `count` members back from `from` to `to`. Those that they pass keep their order. */
static inline void roster_pull(Roster roster, int to, int from, int count) {
    for (int i = 0; i < count; i++)
        roster.spare[i] = roster.members[from + i];
    for (int i = from - 1; i >= to; i--)
        roster.members[i + count] = roster.members[i];
    for (int i = 0; i < count; i++)
        roster.members[to + i] = roster.spare[i];
}

/* Of the sorted members from `start` on, gives each group in turn the least and the greatest. */
static void roster_deal_last(Roster roster, int group, int start) {
    for (; group < roster.groups; start += roster.sizes[group++])
        roster_pull(roster, start + 1, roster.n - roster.sizes[group] + 1, roster.sizes[group] - 1);
}

static void grouping_end(const Space *space, Object *grouping, bool is_last) {
    const Roster roster = roster_of(space, grouping);
    grouping->size = roster.n;
    if (roster.n == 0)
        return;
    elements_count_up(roster.members, roster.n, 1);
    for (int i = 0, group = 0; i < space->shape.group_sizes.count; i++)
        for (Element copy = 0; copy < space->shape.group_sizes.at[i].copies; copy++)
            roster.sizes[group++] = space->shape.group_sizes.at[i].value;
    if (is_last) {
        elements_reverse(roster.sizes, roster.groups);
        roster_deal_last(roster, 0, 0);
    }
    roster_number(roster, 0, 0);
    roster_publish(roster, 0, grouping);
}

static void grouping_first(const Space *space, Object *grouping) {
    grouping_end(space, grouping, false);
}

static void grouping_last(const Space *space, Object *grouping) {
    grouping_end(space, grouping, true);
}

/* Gives the group the nearest size above its own, or below, from the later groups. Those are in
 * order, with the furthest first. */
static void roster_resize(Roster roster, int group, int direction) {
    int other = roster.groups - 1;
    while (THREE_WAY(roster.sizes[other], roster.sizes[group]) != direction)
        other--;
    elements_swap(&roster.sizes[group], &roster.sizes[other]);
}

/* The next choice for the group at start..end-1, from its own members and the sorted later ones.
 * Returns the first place that changed, or 0 if there is none. */
static ALWAYS_INLINE int roster_advance(Roster roster, int start, int end) {
    Element *members = roster.members;
    int moved = end - 1;
    while (moved > start && members[moved] > members[roster.n - 1])
        moved--;
    if (moved == start)
        return 0;
    int successor = end;
    while (members[successor] < members[moved])
        successor++;
    elements_swap(&members[moved], &members[successor]);
    /* The group's tail exceeds all the others. It queues behind those after the successor. */
    const int tail = end - moved - 1;
    if (tail > 0) {
        int count = 0;
        for (int i = successor + 1; i < roster.n; i++)
            roster.spare[count++] = members[i];
        for (int i = moved + 1; i < end; i++)
            roster.spare[count++] = members[i];
        for (int i = 0; i < count; i++)
            members[i < tail ? moved + 1 + i : successor + 1 + i - tail] = roster.spare[i];
    }
    return moved;
}

static NEVER_INLINE Change grouping_carry(const Space *space, Object *grouping) {
    const Roster roster = roster_of(space, grouping);
    int end = roster.n - roster.sizes[roster.groups - 1];
    for (int group = roster.groups - 2; group >= 0; end -= roster.sizes[group--]) {
        const int start = end - roster.sizes[group];
        if (group == roster.groups - 2 || !roster_advance(roster, start, end)) {
            roster_merge(roster, start, end);
            if (roster.sizes[group] >= roster.sizes[group + 1])
                continue;
            roster_resize(roster, group, 1);
        }
        return roster_restart(roster, group, start, grouping);
    }
    grouping_resume(space, grouping);
    return NO_STEP;
}

/* Most steps only trade between the last two groups. */
static Change grouping_next(const Space *space, Object *grouping) {
    const Roster roster = roster_of(space, grouping);
    if (roster.groups < 2)
        return NO_STEP;
    const int end = roster.n - roster.sizes[roster.groups - 1];
    const int moved = roster_advance(roster, end - roster.sizes[roster.groups - 2], end);
    return moved ? roster_publish(roster, moved, grouping) : grouping_carry(space, grouping);
}

/* The choice before, for a group that has one. Leaves the later members sorted. */
static void roster_retreat(Roster roster, int start, int end) {
    const Element *members = roster.members;
    int place = end;
    while (place + 1 < roster.n && members[place + 1] < members[end - 1])
        place++;
    int moved = end - 1;
    while (moved > start && members[moved - 1] > members[place])
        moved--;
    const int predecessor = moved + place - end;
    roster_merge(roster, moved, end);
    roster_pull(roster, moved, predecessor, 1);
    roster_pull(roster, moved + 1, roster.n - (end - moved - 1), end - moved - 1);
}

/* Groups that cannot go back hold their members in order, and the smallest group first. */
static Change grouping_prev(const Space *space, Object *grouping) {
    const Roster roster = roster_of(space, grouping);
    if (roster.groups < 2)
        return NO_STEP;
    int end = roster.n - roster.sizes[roster.groups - 1];
    for (int group = roster.groups - 2; group >= 0; end -= roster.sizes[group--]) {
        const int start = end - roster.sizes[group];
        const bool keeps_size = roster.members[end - 1] > roster.members[end];
        if (keeps_size)
            roster_retreat(roster, start, end);
        else if (roster.sizes[group] > roster.sizes[group + 1])
            roster_resize(roster, group, -1);
        else
            continue;
        elements_reverse(roster.sizes + group + 1, roster.groups - group - 1);
        roster_deal_last(roster, group + keeps_size, keeps_size ? end : start);
        roster_number(roster, group, start);
        return roster_publish(roster, start, grouping);
    }
    return NO_STEP;
}

/* ---- Ranks. Of the ways to group the elements that are left, the share in which the least of them
 * has a group of some size is the share of the places that are in such groups. Its companions are
 * then a k-subset of the others. ---- */

typedef struct Draft {
    Element *left; /* the elements without a group, ascending */
    Element left_count;
    Element *companions; /* as places in `left` */
    Element *open;       /* groups still to be filled, for each lot of sizes */
    Number ways;         /* to group those left */
    Number choices;      /* of companions */
    Number work;
} Draft;

static void draft_start(Draft *draft, const Space *space) {
    const Element n = space->shape.n;
    Element *scratch = space->scratch.at;
    *draft = (Draft){scratch, n, scratch + n, scratch + n + n, .ways = {0}};
    elements_count_up(draft->left, n, 1);
    for (int i = 0; i < space->shape.group_sizes.count; i++)
        draft->open[i] = space->shape.group_sizes.at[i].copies;
    number_copy(&draft->ways, &space->count);
}

/* Opens a group from this lot. Sets `work` to the ways that start with a smaller group, and `ways`
 * to those that follow any one choice of companions. */
static Combinadic draft_open(Draft *draft, const Lot *lots, int lot) {
    const Element size = lots[lot].value;
    Element smaller = 0;
    for (int i = 0; i < lot; i++)
        smaller += draft->open[i] * lots[i].value;
    number_copy(&draft->work, &draft->ways);
    number_scale(&draft->work, (Factor)smaller);
    number_divide(&draft->work, (Factor)draft->left_count);
    number_scale(&draft->ways, (Factor)size * (Factor)draft->open[lot]--);
    number_divide(&draft->ways, (Factor)draft->left_count);
    number_binomial(&draft->choices, NUMBER((uint64_t)draft->left_count - 1), (Factor)size - 1);
    number_divide_long(&draft->ways, &draft->choices, NULL);
    return (Combinadic){ORDER_LEX, draft->left_count - 1, size - 1, &draft->choices};
}

/* Takes the members of a group out of `left`, notes their places, and returns how many they are. */
static Element draft_close(Draft *draft, const Object *grouping, Element group) {
    Element kept = 0;
    Element companions = 0;
    for (Element place = 1; place < draft->left_count; place++) {
        if (grouping->at[draft->left[place] - 1] == group)
            draft->companions[companions++] = place;
        else
            draft->left[kept++] = draft->left[place];
    }
    return companions + 1;
}

static void draft_free(Draft *draft) {
    number_free(&draft->ways);
    number_free(&draft->choices);
    number_free(&draft->work);
}

static void grouping_rank(const Space *space, const Object *grouping, Number *rank) {
    const Lot *lots = space->shape.group_sizes.at;
    Draft draft;
    draft_start(&draft, space);
    number_set(rank, 0);
    for (Element group = 1; group < space->shape.k; group++) {
        const Element size = draft_close(&draft, grouping, group);
        int lot = 0;
        while (lots[lot].value != size)
            lot++;
        const Combinadic system = draft_open(&draft, lots, lot);
        number_add(rank, &draft.work);
        combinadic_rank(space, system, draft.companions, &draft.work);
        number_multiply(&draft.work, &draft.ways);
        number_add(rank, &draft.work);
        draft.left_count -= size;
    }
    draft_free(&draft);
}

/* The lot of sizes from which the next group comes, at this rank. */
static int draft_find_lot(Draft *draft, const Lot *lots, const Number *rank) {
    number_copy(&draft->work, rank);
    number_scale(&draft->work, (Factor)draft->left_count);
    number_divide_long(&draft->work, &draft->ways, NULL);
    int lot = 0;
    for (Element place = (Element)draft->work.word; place >= draft->open[lot] * lots[lot].value;
         lot++)
        place -= draft->open[lot] * lots[lot].value;
    return lot;
}

static void grouping_unrank(const Space *space, Number *rank, Object *grouping) {
    const Lot *lots = space->shape.group_sizes.at;
    Draft draft;
    draft_start(&draft, space);
    grouping->size = space->shape.n;
    for (int i = 0; i < grouping->size; i++)
        grouping->at[i] = space->shape.k;
    for (Element group = 1; group < space->shape.k; group++) {
        const Combinadic system = draft_open(&draft, lots, draft_find_lot(&draft, lots, rank));
        number_subtract(rank, &draft.work);
        number_copy(&draft.work, rank);
        number_divide_long(&draft.work, &draft.ways, rank);
        combinadic_unrank(space, system, &draft.work, draft.companions);
        grouping->at[draft.left[0] - 1] = group;
        for (int i = 0; i < system.k; i++)
            grouping->at[draft.left[draft.companions[i]] - 1] = group;
        draft.left_count -= draft_close(&draft, grouping, group);
    }
    draft_free(&draft);
}

static const Ordering grouping_lex = {
    .name = "lex",
    .description = "order of the groups, each by size and then as in a dictionary",
    .first = grouping_first,
    .last = grouping_last,
    .resume = grouping_resume,
    .next = grouping_next,
    .prev = grouping_prev,
    .rank = grouping_rank,
    .unrank = grouping_unrank,
};

const Family groupings_family = {
    .table = "groupings",
    .prefix = "grouping",
    .description = "splits into unnamed groups, of given sizes or as even as can be",
    .example_parameters = "4, 2",
    .example_object = "[[1,3],[2,4]]",
    .layout = LAYOUT_BLOCKS,
    .features = FEATURE_GROUPS,
    .longest = grouping_longest,
    .estimate_bits = grouping_estimate_bits,
    .count = grouping_count,
    .check = grouping_check,
    .orderings = {&grouping_lex},
};
