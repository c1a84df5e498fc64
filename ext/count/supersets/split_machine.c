#include "count/supersets/split_machine.h"

#include "families/coding/combinadic.h"

/* A group is one word. Those with members sort first, then the empty ones, then those that take no
 * more part. A smaller group starts as if it had the items that it lacks beside the largest. */
#define GROUP_IS_EMPTY (UINT64_C(1) << 63)
#define GROUP_IS_CLOSED UINT64_MAX

enum { WORK_PER_GROUP_ROW = 8, BYTES_PER_SPLIT_ITEM = 80 };

static int32_t group_slots(const Sweep *sweep) {
    return (int32_t)sweep->machine.state_words;
}

static int32_t room_in_group(const Sweep *sweep, uint64_t group) {
    return sweep->frontier.sizes.high - (int32_t)field_read(&sweep->frontier.size_field, &group);
}

/* An insertion sort, since a step changes the order little. `names` move along, unless NULL. */
static void sort_group_words(uint64_t *groups, Element *names, int32_t count) {
    for (int32_t i = 1; i < count; i++)
        for (int32_t j = i; j > 0 && groups[j - 1] > groups[j]; j--) {
            const uint64_t moved = groups[j];
            groups[j] = groups[j - 1];
            groups[j - 1] = moved;
            if (names)
                elements_swap(&names[j], &names[j - 1]);
        }
}

/* ---- One item ---- */

/* Gives the layer's item to one group and to no other. Returns whether that can lead anywhere. */
static bool give_item(const Sweep *sweep, int32_t layer, int32_t chosen, uint64_t *groups,
                      Element *names) {
    int32_t closed = 0;
    for (int32_t i = 0; i < group_slots(sweep); i++) {
        groups[i] &= i == chosen ? ~GROUP_IS_EMPTY : UINT64_MAX;
        if (groups[i] != GROUP_IS_CLOSED &&
            frontier_step(&sweep->frontier, layer, i == chosen, &groups[i]))
            continue;
        if (!(groups[i] & GROUP_IS_EMPTY) || ++closed > sweep->spare_groups)
            return false;
        groups[i] = GROUP_IS_CLOSED;
    }
    sort_group_words(groups, names, group_slots(sweep));
    return true;
}

/* ---- The last kind of a grouping ---- */

/* The picks that fill a group from the items that are left. An empty group takes the first of them,
 * so that no split is made twice. */
static Combinadic group_filling(Sweep *sweep, const uint64_t *groups, int32_t chosen) {
    const bool takes_first = groups[chosen] & GROUP_IS_EMPTY;
    Combinadic system = {ORDER_COLEX, -takes_first,
                         room_in_group(sweep, groups[chosen]) - takes_first, &sweep->ways};
    for (int32_t i = 0; i < group_slots(sweep) && groups[i] != GROUP_IS_CLOSED; i++)
        system.n += room_in_group(sweep, groups[i]);
    number_binomial(&sweep->ways, NUMBER((uint64_t)system.n), (Factor)system.k);
    return system;
}

static bool fill_group(const Sweep *sweep, int32_t chosen, uint64_t *groups, Element *names) {
    if (!frontier_step(&sweep->frontier, sweep->single_count, room_in_group(sweep, groups[chosen]),
                       &groups[chosen]))
        return false;
    groups[chosen] = GROUP_IS_CLOSED;
    sort_group_words(groups, names, group_slots(sweep));
    return true;
}

/* ---- The machine ---- */

/* Equal groups are one move. It has a way for each if they have members, which tell them apart. */
static bool expand_split(StateMachine *machine, Diagram *diagram, int32_t layer,
                         const uint64_t *state, Error *error) {
    Sweep *sweep = (Sweep *)machine;
    const int32_t slots = group_slots(sweep);
    const bool fills = layer >= sweep->single_count;
    const int64_t work =
        WORK_PER_GROUP_ROW * (int64_t)slots *
        (1 + frontier_steps_in(&sweep->frontier, LESSER(layer, sweep->single_count)));
    uint64_t *next = sweep->states.at + slots;
    for (int32_t first = 0, end = 0; first < slots && state[first] != GROUP_IS_CLOSED;
         first = end) {
        const bool is_empty = state[first] & GROUP_IS_EMPTY;
        int32_t move = 0;
        while (end < slots && state[end] == state[first])
            end++;
        end = fills && !is_empty ? slots : end;
        if (!allowance_spend(diagram->allowance, work, 0, error))
            return false;
        memcpy(next, state, (size_t)slots * sizeof *next);
        if (!(fills ? fill_group(sweep, first, next, NULL)
                    : give_item(sweep, layer, first, next, NULL)))
            continue;
        if (fills)
            group_filling(sweep, state, first);
        else
            number_set(&sweep->ways, is_empty ? 1 : (uint64_t)(end - first));
        if (!diagram_add_move(diagram, first, 0, &sweep->ways, &move, error) ||
            !diagram_add_arc(diagram, move, next, error))
            return false;
    }
    return true;
}

/* Returns the number of layers of the frontier. */
static int32_t cut_kinds(Sweep *sweep, bool has_sizes) {
    const CountedKind *kinds = sweep->kinds.list.at;
    const CountedKind *last = NULL;
    for (const CountedKind *kind = kinds; has_sizes && kind < kinds + sweep->kinds.count; kind++)
        last = !last || kind->copies >= last->copies ? kind : last;
    sweep->single_count = 0;
    for (const CountedKind *kind = kinds; kind < kinds + sweep->kinds.count; kind++)
        for (int32_t i = 0; kind != last && i < kind->copies; i++)
            sweep->singles.at[sweep->single_count++] =
                (CountedKind){kind->column, kind->length, kind->first + i, 1};
    if (last)
        sweep->singles.at[sweep->single_count] = *last;
    return sweep->single_count + (last != NULL);
}

bool split_machine_open(Sweep *sweep, Allowance *allowance, Error *error) {
    const Shape *shape = &sweep->model->space->shape;
    const Runs runs = shape->group_sizes;
    const Range own = sweep->counted.sizes;
    const Range sizes = {runs.count > 0 ? own.high : own.low, own.high};
    const int32_t slots = GREATER(LESSER(sweep->model->sizes.high, shape->n / own.low), 1);
    StateMachine *machine = &sweep->machine;
    if (!allowance_spend(allowance, shape->n, BYTES_PER_SPLIT_ITEM * (int64_t)shape->n, error) ||
        !RESERVE(sweep->singles, shape->n, error) || !RESERVE(sweep->states, 2 * slots, error) ||
        !RESERVE(sweep->scratch, 2 * shape->n + slots, error) ||
        !frontier_open(&sweep->frontier, &sweep->counted, sizes, sweep->singles.at,
                       cut_kinds(sweep, runs.count > 0), NO_COUNTED_ROW, allowance, error))
        return false;
    if (sweep->frontier.words > 1)
        return REFUSE(error, "too many states");
    uint64_t *group = sweep->states.at;
    for (int32_t i = 0; i < slots; i++)
        group[i] = slots < sweep->model->sizes.low ? GROUP_IS_CLOSED : GROUP_IS_EMPTY;
    for (int32_t run = runs.count - 1; run >= 0; run--)
        for (int32_t i = 0; i < runs.at[run].copies; i++)
            *group++ |= (uint64_t)(own.high - runs.at[run].value)
                        << sweep->frontier.size_field.shift;
    sweep->spare_groups = slots - sweep->model->sizes.low;
    machine->layers = sweep->single_count + (runs.count > 0 ? slots : 0);
    machine->state_words = (size_t)slots;
    machine->start = sweep->states.at;
    machine->expand = expand_split;
    return true;
}

/* ---- Reading a path ---- */

/* Names the group of the chosen items, and keeps the others at the start of `left`. */
static void take_filling(Sweep *sweep, Combinadic system, bool takes_first, Number *way,
                         Element name, Element *left, Object *split) {
    Element *places = sweep->scratch.at + split->size;
    const Element *offered = left + takes_first;
    if (takes_first)
        split->at[left[0]] = name;
    way_to_subset(&sweep->reader, way, system.n, system.k, places);
    for (Element place = 1, taken = 0; place <= system.n; place++)
        if (taken < system.k && places[taken] == place)
            split->at[offered[places[taken++] - 1]] = name;
        else
            *left++ = offered[place - 1];
}

void split_of_path(Sweep *sweep, PathStep *path, Object *split) {
    const int32_t slots = group_slots(sweep);
    const CountedKind *singles = sweep->singles.at;
    const Element n = split->size = sweep->counted.item_count;
    uint64_t *groups =
        memcpy(sweep->states.at + slots, sweep->states.at, (size_t)slots * sizeof *groups);
    Element *left = sweep->scratch.at;
    Element *names = left + n + n;
    int32_t layer = 0;
    elements_count_up(names, slots, 0);
    for (; layer < sweep->single_count; layer++) {
        const int32_t chosen = path[layer].choice + (int32_t)path[layer].way.word;
        split->at[kind_item(&sweep->kinds, &singles[layer], 0)] = names[chosen];
        give_item(sweep, layer, chosen, groups, names);
    }
    for (int32_t i = 0; i < n - sweep->single_count; i++)
        left[i] = kind_item(&sweep->kinds, &singles[layer], i);
    for (; layer < sweep->machine.layers; layer++) {
        const int32_t chosen = path[layer].choice;
        take_filling(sweep, group_filling(sweep, groups, chosen), groups[chosen] & GROUP_IS_EMPTY,
                     &path[layer].way, names[chosen], left, split);
        fill_group(sweep, chosen, groups, names);
    }

    blocks_renumber(split, NULL, names);
}
