/* The steps work on the grouping as it is written, which the notes hold. */
#include "families/partitions/grouping_steps.h"

#include "families/coding/steps.h"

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

void grouping_resume(const Space *space, Object *grouping) {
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

/* Brings the growth string up to date with the members at from..to-1. */
static inline Change roster_publish(Roster roster, int from, int to, Object *grouping) {
    Element *group_of = grouping->at;
    for (ptrdiff_t place = from; place < to; place++)
        group_of[roster.members[place] - 1] = roster.group_at[place];
    return (Change){from, to};
}

/* Starts the later groups again, with their sizes the other way round. */
static Change roster_restart(Roster roster, int group, int start, Object *grouping) {
    elements_reverse(roster.sizes + group + 1, roster.groups - group - 1);
    roster_number(roster, group, start);
    return roster_publish(roster, start, roster.n, grouping);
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
    roster_publish(roster, 0, roster.n, grouping);
}

DEFINE_ENDS(extern, grouping)

/* Gives the group the nearest size above its own, or below, from the later groups. Those are in
 * order, with the furthest first. */
static void roster_resize(Roster roster, int group, int direction) {
    int other = roster.groups - 1;
    while (THREE_WAY(roster.sizes[other], roster.sizes[group]) != direction)
        other--;
    elements_swap(&roster.sizes[group], &roster.sizes[other]);
}

/* What changes when a group trades with the later ones: its members from the first place on, and
 * theirs from the second. */
typedef struct Trade {
    int given; /* 0 if the group has no next choice */
    int taken;
} Trade;

/* The next choice for the group at start..end-1, from its own members and the sorted later ones. */
static ALWAYS_INLINE Trade roster_advance(Roster roster, int start, int end) {
    Element *members = roster.members;
    Trade trade = {end - 1, roster.n - 1};
    while (trade.given > start && members[trade.given] > members[trade.taken])
        trade.given--;
    if (trade.given == start)
        return (Trade){0};
    while (trade.taken > end && members[trade.taken - 1] > members[trade.given])
        trade.taken--;
    elements_swap(&members[trade.given], &members[trade.taken]);
    /* The group's tail exceeds all the others. It queues behind those after the one taken. */
    const int tail = end - trade.given - 1;
    if (tail > 0 && trade.taken < roster.n - 1) {
        int count = 0;
        for (int i = trade.taken + 1; i < roster.n; i++)
            roster.spare[count++] = members[i];
        for (int i = trade.given + 1; i < end; i++)
            roster.spare[count++] = members[i];
        for (int i = 0; i < count; i++)
            members[i < tail ? trade.given + 1 + i : trade.taken + 1 + i - tail] = roster.spare[i];
    }
    return trade;
}

static NEVER_INLINE Change grouping_carry(const Space *space, Object *grouping) {
    const Roster roster = roster_of(space, grouping);
    int end = roster.n - roster.sizes[roster.groups - 1];
    for (int group = roster.groups - 2; group >= 0; end -= roster.sizes[group--]) {
        const int start = end - roster.sizes[group];
        if (group == roster.groups - 2 || !roster_advance(roster, start, end).given) {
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
Change grouping_next(const Space *space, Object *grouping) {
    const Roster roster = roster_of(space, grouping);
    if (roster.groups < 2)
        return NO_STEP;
    const int end = roster.n - roster.sizes[roster.groups - 1];
    const Trade trade = roster_advance(roster, end - roster.sizes[roster.groups - 2], end);
    if (!trade.given)
        return grouping_carry(space, grouping);
    roster_publish(roster, trade.given, end, grouping);
    roster_publish(roster, trade.taken, roster.n, grouping);
    return (Change){trade.given, roster.n};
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
Change grouping_prev(const Space *space, Object *grouping) {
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
        return roster_publish(roster, start, roster.n, grouping);
    }
    return NO_STEP;
}
