/* Lexicographic successors of groupings. The last group that has another choice of members
 * exchanges some with the later groups, which then start again. The steps work on the members
 * listed group by group, which the notes hold. */
#include "families/partitions/grouping_steps.h"

#include "families/coding/steps.h"

typedef struct GroupLayout {
    Element *members;  /* group by group, each ascending */
    Element *group_at; /* each place */
    Element *sizes;    /* of each group */
    Element *spare;
    Element n;
    Element groups;
} GroupLayout;

static inline GroupLayout group_layout_of(const Space *space, const Object *grouping) {
    const Element n = space->shape.n;
    return (GroupLayout){
        grouping->notes, grouping->notes + n, grouping->notes + n + n, space->scratch.at, n,
        space->shape.k};
}

void grouping_resume(const Space *space, Object *grouping) {
    const GroupLayout layout = group_layout_of(space, grouping);
    blocks_list(grouping, layout.groups, layout.members, layout.sizes);
    for (Element group = 0; group < layout.groups; group++)
        layout.sizes[group] =
            (group + 1 < layout.groups ? layout.sizes[group + 1] : layout.n) - layout.sizes[group];
    for (int place = 0; place < layout.n; place++)
        layout.group_at[place] = grouping->at[layout.members[place] - 1];
}

/* Brings the growth string up to date with the members at from..to-1. */
static inline Change layout_write_back(GroupLayout layout, int from, int to, Object *grouping) {
    Element *group_of = grouping->at;
    for (ptrdiff_t place = from; place < to; place++)
        group_of[layout.members[place] - 1] = layout.group_at[place];
    return (Change){from, to};
}

/* Numbers the places again after a change of sizes from this group on, which begins at `start`. */
static Change layout_renumber(GroupLayout layout, int group, int start, Object *grouping) {
    for (int place = start; group < layout.groups; group++)
        for (const int end = place + layout.sizes[group]; place < end; place++)
            layout.group_at[place] = group + 1;
    return layout_write_back(layout, start, layout.n, grouping);
}

/* Sorts the members from `start` on, which ascend up to `middle` and again from there. */
static inline void layout_merge(GroupLayout layout, int start, int middle) {
    Element *members = layout.members;
    const int count = middle - start;
    for (int i = 0; i < count; i++)
        layout.spare[i] = members[start + i];
    for (int i = 0; i < count; start++)
        members[start] = middle < layout.n && members[middle] < layout.spare[i] ? members[middle++]
                                                                                : layout.spare[i++];
}

/* Moves `count` members back from `from` to `to`. Those that they pass keep their order. */
static inline void layout_pull(GroupLayout layout, int to, int from, int count) {
    for (int i = 0; i < count; i++)
        layout.spare[i] = layout.members[from + i];
    for (int i = from - 1; i >= to; i--)
        layout.members[i + count] = layout.members[i];
    for (int i = 0; i < count; i++)
        layout.members[to + i] = layout.spare[i];
}

/* Of the sorted members from `start` on, gives each group in turn the least and the greatest. */
static void layout_fill_last(GroupLayout layout, int group, int start) {
    for (; group < layout.groups; start += layout.sizes[group++])
        layout_pull(layout, start + 1, layout.n - layout.sizes[group] + 1, layout.sizes[group] - 1);
}

static void grouping_end(const Space *space, Object *grouping, bool is_last) {
    const GroupLayout layout = group_layout_of(space, grouping);
    grouping->size = layout.n;
    if (layout.n == 0)
        return;
    elements_count_up(layout.members, layout.n, 1);
    for (int i = 0, group = 0; i < space->shape.group_sizes.count; i++)
        for (Element copy = 0; copy < space->shape.group_sizes.at[i].copies; copy++)
            layout.sizes[group++] = space->shape.group_sizes.at[i].value;
    if (is_last) {
        elements_reverse(layout.sizes, layout.groups);
        layout_fill_last(layout, 0, 0);
    }
    layout_renumber(layout, 0, 0, grouping);
}

DEFINE_ENDS(extern, grouping)

/* Gives the group the nearest size above its own, or below, from the later groups. Those are in
 * order, with the furthest first. */
static void layout_resize(GroupLayout layout, int group, int direction) {
    int other = layout.groups - 1;
    while (THREE_WAY(layout.sizes[other], layout.sizes[group]) != direction)
        other--;
    elements_swap(&layout.sizes[group], &layout.sizes[other]);
}

/* What changes when a group exchanges with the later ones: its members from the first place on, and
 * theirs from the second. */
typedef struct Exchange {
    int given; /* 0 if the group has no next choice */
    int taken;
} Exchange;

/* The next choice for the group at start..end-1, from its own members and the sorted later ones. */
static ALWAYS_INLINE Exchange layout_advance(GroupLayout layout, int start, int end) {
    Element *members = layout.members;
    Exchange exchange = {end - 1, layout.n - 1};
    while (exchange.given > start && members[exchange.given] > members[exchange.taken])
        exchange.given--;
    if (exchange.given == start)
        return (Exchange){0};
    while (exchange.taken > end && members[exchange.taken - 1] > members[exchange.given])
        exchange.taken--;
    elements_swap(&members[exchange.given], &members[exchange.taken]);
    /* The group's tail exceeds all the others. It queues behind those after the one taken. */
    const int tail = end - exchange.given - 1;
    if (tail > 0 && exchange.taken < layout.n - 1) {
        int count = 0;
        for (int i = exchange.taken + 1; i < layout.n; i++)
            layout.spare[count++] = members[i];
        for (int i = exchange.given + 1; i < end; i++)
            layout.spare[count++] = members[i];
        for (int i = 0; i < count; i++)
            members[i < tail ? exchange.given + 1 + i : exchange.taken + 1 + i - tail] =
                layout.spare[i];
    }
    return exchange;
}

static NEVER_INLINE Change grouping_carry(const Space *space, Object *grouping) {
    const GroupLayout layout = group_layout_of(space, grouping);
    int end = layout.n - layout.sizes[layout.groups - 1];
    for (int group = layout.groups - 2; group >= 0; end -= layout.sizes[group--]) {
        const int start = end - layout.sizes[group];
        if (group == layout.groups - 2 || !layout_advance(layout, start, end).given) {
            layout_merge(layout, start, end);
            if (layout.sizes[group] >= layout.sizes[group + 1])
                continue;
            layout_resize(layout, group, 1);
        }
        elements_reverse(layout.sizes + group + 1, layout.groups - group - 1);
        return layout_renumber(layout, group, start, grouping);
    }
    grouping_resume(space, grouping);
    return NO_STEP;
}

/* Most steps only exchange between the last two groups. */
Change grouping_next(const Space *space, Object *grouping) {
    const GroupLayout layout = group_layout_of(space, grouping);
    if (layout.groups < 2)
        return NO_STEP;
    const int end = layout.n - layout.sizes[layout.groups - 1];
    const Exchange exchange = layout_advance(layout, end - layout.sizes[layout.groups - 2], end);
    if (!exchange.given)
        return grouping_carry(space, grouping);
    layout_write_back(layout, exchange.given, end, grouping);
    layout_write_back(layout, exchange.taken, layout.n, grouping);
    return (Change){exchange.given, layout.n};
}

/* The choice before, for a group that has one. Leaves the later members sorted. */
static void layout_retreat(GroupLayout layout, int start, int end) {
    const Element *members = layout.members;
    int place = end;
    while (place + 1 < layout.n && members[place + 1] < members[end - 1])
        place++;
    int moved = end - 1;
    while (moved > start && members[moved - 1] > members[place])
        moved--;
    const int predecessor = moved + place - end;
    layout_merge(layout, moved, end);
    layout_pull(layout, moved, predecessor, 1);
    layout_pull(layout, moved + 1, layout.n - (end - moved - 1), end - moved - 1);
}

/* Groups that cannot go back hold their members in order, and the smallest group first. */
Change grouping_prev(const Space *space, Object *grouping) {
    const GroupLayout layout = group_layout_of(space, grouping);
    if (layout.groups < 2)
        return NO_STEP;
    int end = layout.n - layout.sizes[layout.groups - 1];
    for (int group = layout.groups - 2; group >= 0; end -= layout.sizes[group--]) {
        const int start = end - layout.sizes[group];
        const bool keeps_size = layout.members[end - 1] > layout.members[end];
        if (keeps_size)
            layout_retreat(layout, start, end);
        else if (layout.sizes[group] > layout.sizes[group + 1])
            layout_resize(layout, group, -1);
        else
            continue;
        elements_reverse(layout.sizes + group + 1, layout.groups - group - 1);
        layout_fill_last(layout, group + keeps_size, keeps_size ? end : start);
        return layout_renumber(layout, group, start, grouping);
    }
    return NO_STEP;
}
