#include "count/blocks/insertion.h"

#include "count/diagrams/path_counts.h"

/* A group takes three layers, which choose the conflicts that it fills, the other gaps that it
 * fills, and where it is cut. Between them a state also has the number of gaps chosen so far. */
enum { CHOOSE_CONFLICTS, CHOOSE_OTHER_GAPS, CHOOSE_CUTS, LAYERS_PER_GROUP };

enum { NO_CACHED_MOVE = -1, WORK_PER_BINOMIAL = 12, WORK_PER_INSERTED_UNIT = 4 };

/* A unit is an item, or the number of items plus a label of `together`. */
typedef struct Insertion {
    BlockSuperset base;
    Elements units; /* group after group; the first group is of those that may stand anywhere */
    Elements ends;  /* of the groups, of which none is empty */
    int32_t groups;
    int32_t first_apart; /* the first group whose units must be apart */
    Elements group_of;   /* by unit, from 1; or 0 */
    uint64_t start;
    Number inner; /* the arrangements within the groups and the units */
    Number inner_way;
    Elements moves; /* of the present layer */
    int32_t moves_layer;
    Elements room;
} Insertion;

static int32_t units_before(const Insertion *own, int32_t group) {
    return group > 0 ? own->ends.at[group - 1] : 0;
}

/* Round a table the first group is where insertion starts, and needs no layers. */
static int32_t first_inserted(const Insertion *own) {
    return own->base.order->is_cyclic;
}

/* ---- The machine ---- */

static bool add_insertion_arc(Insertion *own, Diagram *diagram, size_t slot, Element n, Element k,
                              int32_t conflicts, int32_t gaps, Error *error) {
    const uint64_t next = (uint64_t)gaps << 32 | (uint32_t)conflicts;
    if (own->moves.at[slot] == NO_CACHED_MOVE) {
        number_binomial(&own->base.ways, NUMBER((uint64_t)n), (Factor)k);
        if (!allowance_spend(diagram->allowance, WORK_PER_BINOMIAL * (int64_t)LESSER(k, n - k), 0,
                             error) ||
            !diagram_add_move(diagram, k, 0, &own->base.ways, &own->moves.at[slot], error))
            return false;
    }
    return diagram_add_arc(diagram, own->moves.at[slot], &next, error);
}

static bool forget_moves(Insertion *own, int32_t layer, int64_t slots, Allowance *allowance,
                         Error *error) {
    own->moves_layer = layer;
    if (!allowance_spend(allowance, slots, 4 * slots, error) || !RESERVE(own->moves, slots, error))
        return false;
    allowance->bytes += 4 * slots;
    memset(own->moves.at, NO_CACHED_MOVE, (size_t)slots * sizeof *own->moves.at);
    return true;
}

/* Each later unit can end one conflict. */
static bool expand_insertion(StateMachine *machine, Diagram *diagram, int32_t layer,
                             const uint64_t *state, Error *error) {
    Insertion *own = (Insertion *)block_superset_of(machine);
    const int32_t group = first_inserted(own) + layer / LAYERS_PER_GROUP;
    const int32_t before = units_before(own, group);
    const int32_t size = own->ends.at[group] - before;
    const int32_t later = own->ends.at[own->groups - 1] - own->ends.at[group];
    const int32_t conflicts = (int32_t)(uint32_t)*state;
    const int32_t chosen = (int32_t)(*state >> 32);
    const bool is_apart = group >= own->first_apart;
    const size_t row = (size_t)(conflicts + chosen) * (size_t)(size + 1);
    bool ok =
        own->moves_layer == layer ||
        forget_moves(own, layer, (before + INT64_C(1)) * (size + 1), diagram->allowance, error);
    if (layer % LAYERS_PER_GROUP == CHOOSE_CONFLICTS) {
        for (int32_t i = GREATER(conflicts - later, 0); ok && i <= LESSER(conflicts, size); i++)
            ok = add_insertion_arc(own, diagram, row + (size_t)i, conflicts, i, conflicts - i, i,
                                   error);
    } else if (layer % LAYERS_PER_GROUP == CHOOSE_OTHER_GAPS) {
        const int32_t others = before + !own->base.order->is_cyclic - conflicts - chosen;
        const int32_t least_runs = GREATER(is_apart ? conflicts + size - later : 0, 1);
        for (int32_t i = GREATER(least_runs - chosen, 0); ok && i <= LESSER(others, size - chosen);
             i++)
            ok = add_insertion_arc(own, diagram, row + (size_t)i, others, i, conflicts, chosen + i,
                                   error);
    } else {
        ok = ok && add_insertion_arc(own, diagram, (size_t)chosen, size - 1, chosen - 1,
                                     conflicts + (is_apart ? size - chosen : 0), 0, error);
    }
    return ok;
}

/* ---- The units and their groups ---- */

/* Each as often as it has copies. Returns where they end. */
static Element *list_copies(const OrderRules *order, List items, Element *list) {
    for (int32_t i = 0; i < items.count; i++)
        for (Element copy = order_copies(order, items.at[i]); copy > 0; copy--)
            *list++ = items.at[i];
    return list;
}

static List items_of_unit(const OrderRules *order, const Element *unit) {
    return *unit < order->item_count ? (List){unit, 1}
                                     : lists_at(&order->together.items, *unit - order->item_count);
}

/* An item within a larger unit is marked by a group of -1. A label that every item has is always
 * together. */
static void make_units(Insertion *own) {
    const OrderRules *order = own->base.order;
    for (int32_t label = 0; label < order->together.items.count; label++) {
        const List items = lists_at(&order->together.items, label);
        bool is_free = items.count < order->item_count;
        for (int32_t i = 0; i < items.count; i++)
            is_free &= own->group_of.at[items.at[i]] == 0;
        own->group_of.at[order->item_count + label] = is_free ? 0 : -1;
        own->base.is_exact &= is_free || items.count == order->item_count;
        for (int32_t i = 0; is_free && i < items.count; i++)
            own->group_of.at[items.at[i]] = -1;
    }
}

/* An item that has several labels stays with about the largest. Returns the number of groups. */
static int32_t claim_units(Insertion *own) {
    const Lists *labels = &own->base.order->apart.items;
    int32_t groups = 0;
    for (int32_t least = 1 << 20; least > 0; least /= 2)
        for (int32_t label = 0; label < labels->count; label++) {
            const List items = lists_at(labels, label);
            int32_t claimed = 0;
            if (items.count / least != 1)
                continue;
            for (int32_t i = 0; i < items.count; i++)
                if (own->group_of.at[items.at[i]] == 0) {
                    own->group_of.at[items.at[i]] = groups + 1;
                    claimed++;
                }
            own->base.is_exact &= claimed == items.count;
            groups += claimed > 0;
        }
    return groups;
}

/* By a counting sort. */
static void list_units(Insertion *own, int32_t apart_groups) {
    const OrderRules *order = own->base.order;
    const int32_t unit_count = order->item_count + order->together.items.count;
    Element *ends = own->ends.at;
    for (Element unit = 0; unit < unit_count; unit++)
        if (own->group_of.at[unit] >= 0)
            ends[own->group_of.at[unit] + 1] +=
                unit < order->item_count ? order_copies(order, unit) : 1;
    for (int32_t group = 0; group <= apart_groups; group++)
        ends[group + 1] += ends[group];
    for (Element unit = 0; unit < unit_count; unit++)
        for (Element copy = unit < order->item_count ? order_copies(order, unit) : 1;
             own->group_of.at[unit] >= 0 && copy > 0; copy--)
            own->units.at[ends[own->group_of.at[unit]]++] = unit;
    own->first_apart = ends[0] > 0;
    own->groups = apart_groups + own->first_apart;
    memmove(ends, ends + !own->first_apart, (size_t)own->groups * sizeof *ends);
}

/* Round a table the very first unit stays where it is. */
static Range arranged_units(const Insertion *own, int32_t group) {
    return (Range){units_before(own, group) + (group < first_inserted(own)), own->ends.at[group]};
}

/* Roughly, and on the low side. */
static int64_t least_insertion_arcs(const Insertion *own) {
    int64_t arcs = 0;
    for (int32_t group = own->first_apart; group < own->groups; group++) {
        const int64_t size = own->ends.at[group] - units_before(own, group);
        const int64_t conflicts =
            LESSER(units_before(own, group) - units_before(own, own->first_apart) - group,
                   own->ends.at[own->groups - 1] - own->ends.at[group]);
        arcs += GREATER(conflicts, 0) * LESSER(conflicts, size) * size / 8;
    }
    return arcs;
}

static bool open_insertion(BlockSuperset *base, Allowance *allowance, Error *error) {
    static const int64_t passes = 24;
    Insertion *own = (Insertion *)base;
    const OrderRules *order = base->order;
    const int32_t labels = order->apart.items.count + order->together.items.count;
    const int64_t n = order->length;
    if (!allowance_spend(allowance, passes * (labels + n) + n * n / 16, 8 * (labels + 4 * n),
                         error) ||
        !RESERVE(own->units, n, error) || !RESERVE_ZEROED(own->ends, n + 2, error) ||
        !RESERVE(own->room, 6 * (n + 1), error) ||
        !RESERVE_ZEROED(own->group_of, order->item_count + order->together.items.count, error))
        return false;
    base->is_exact = !order->is_deranged;
    make_units(own);
    list_units(own, claim_units(own));
    if (least_insertion_arcs(own) > allowance->bytes / (int64_t)sizeof(DiagramArc))
        return REFUSE(error, "too many states");
    number_set(&own->inner, 1);
    number_set(&base->ways, 1); /* bounds the paths */
    for (int32_t group = 0; group < own->groups; group++) {
        const Range range = arranged_units(own, group);
        ways_scale_by_arrangements(&own->inner, own->units.at + range.low, range.high - range.low);
        number_scale_by_binomial(&base->ways, range.high, units_before(own, group));
    }
    for (const Element *unit = own->units.at; unit < own->units.at + own->ends.at[own->groups - 1];
         unit++)
        if (*unit >= order->item_count)
            ways_scale_by_arrangements(
                &own->inner, own->room.at,
                (int32_t)(list_copies(order, items_of_unit(order, unit), own->room.at) -
                          own->room.at));
    number_copy(&base->base.count, &own->inner);
    own->start = order->is_cyclic && own->first_apart == 0 && own->ends.at[0] > 1
                     ? (uint64_t)own->ends.at[0]
                     : 0;
    own->moves_layer = -1;
    base->machine =
        (StateMachine){LAYERS_PER_GROUP * (own->groups - first_inserted(own)), 1, &own->start,
                       number_bit_length(&base->ways), .expand = expand_insertion};
    /* Without layers, nothing else would notice the conflicts at the start. */
    base->machine.wanted.low = base->machine.layers == 0 && own->start > 0;
    return true;
}

/* ---- Reading a path ---- */

/* The gap before this place. Round a table the last gap is also before the first place. */
static bool is_conflict_at(const Insertion *own, const Element *line, int32_t length,
                           int32_t place) {
    if (place == 0 || (place == length && (!own->base.order->is_cyclic || length == 1)))
        return false;
    const Element group = own->group_of.at[line[place - 1]];
    return group > 0 && group == own->group_of.at[line[place % length]];
}

/* Writes the line with the group's units inserted in their order. `room` is for three lists. */
static void insert_group(Insertion *own, PathStep *steps, const Element *units, int32_t size,
                         const Element *line, int32_t length, Element *longer, Element *room) {
    const int32_t first_gap = first_inserted(own);
    const int32_t runs = steps[CHOOSE_CUTS].choice + 1;
    int32_t conflicts = 0;
    for (int32_t place = first_gap; place <= length; place++)
        conflicts += is_conflict_at(own, line, length, place);
    const Element among[LAYERS_PER_GROUP] = {conflicts, length + 1 - first_gap - conflicts,
                                             size - 1};
    Element *chosen[LAYERS_PER_GROUP];
    for (int i = 0; i < LAYERS_PER_GROUP; room += steps[i++].choice + 1) {
        way_to_subset(&own->base.reader, &steps[i].way, among[i], steps[i].choice,
                      chosen[i] = room);
        room[steps[i].choice] = 0;
    }
    chosen[CHOOSE_CUTS][runs - 1] = size;
    Element seen[2] = {0, 0};
    for (int32_t place = 0, inserted = 0; place <= length; place++) {
        const int side =
            is_conflict_at(own, line, length, place) ? CHOOSE_CONFLICTS : CHOOSE_OTHER_GAPS;
        if (place >= first_gap && ++seen[side] == *chosen[side]) {
            chosen[side]++;
            for (const Element end = *chosen[CHOOSE_CUTS]++; inserted < end;)
                *longer++ = units[inserted++];
        }
        if (place < length)
            *longer++ = line[place];
    }
}

static int64_t unrank_insertion(Superset *superset, Number *rank, Object *sequence) {
    Insertion *own = (Insertion *)superset;
    const OrderRules *order = own->base.order;
    const int32_t n = sequence->size = order->length;
    Element *lines[2] = {own->room.at, own->room.at + n};
    Element *units = lines[1] + n;
    Element *room = units + n;
    number_copy(&own->inner_way, rank);
    number_quotient(rank, &own->inner_way, &own->inner, &own->inner_way);
    const int64_t work = diagram_unrank(&own->base.diagram, rank);
    PathStep *steps = own->base.diagram.path.at;
    memcpy(units, own->units.at, (size_t)own->ends.at[own->groups - 1] * sizeof *units);
    for (int32_t group = 0; group < own->groups; group++) {
        const Range range = arranged_units(own, group);
        const int32_t before = units_before(own, group);
        way_take_arrangement(&own->base.reader, &own->inner_way, units + range.low,
                             range.high - range.low, room);
        if (group < first_inserted(own)) {
            memcpy(lines[0], units, (size_t)range.high * sizeof *units);
            continue;
        }
        insert_group(own, steps, units + before, range.high - before, lines[(group + 1) % 2],
                     before, lines[group % 2], room);
        steps += LAYERS_PER_GROUP;
    }
    const Element *unit = lines[(own->groups - 1) % 2];
    for (Element *start = sequence->at, *end; start < sequence->at + n; start = end, unit++) {
        *start = *unit;
        end = *unit < order->item_count ? start + 1
                                        : list_copies(order, items_of_unit(order, unit), start);
        way_take_arrangement(&own->base.reader, &own->inner_way, start, (int32_t)(end - start),
                             room);
    }
    for (int32_t i = 0; i < n; i++)
        sequence->at[i]++;
    if (order->is_cyclic)
        elements_rotate_to_least(sequence->at, n);
    return work + WORK_PER_INSERTED_UNIT * (int64_t)n * (own->groups + 20 + n / 16);
}

static void release_insertion(Superset *superset) {
    Insertion *own = (Insertion *)superset;
    RELEASE(own->units);
    RELEASE(own->ends);
    RELEASE(own->group_of);
    RELEASE(own->moves);
    RELEASE(own->room);
    number_free(&own->inner);
    number_free(&own->inner_way);
    block_superset_free(&own->base);
}

enum { INSERTED_RULES = 1 << ORDER_APART | 1 << ORDER_TOGETHER };

static bool suits_insertion(const OrderRules *order) {
    return order->takes_all && (order_rules_given(order) & INSERTED_RULES);
}

const BlockMethod insertion_method = {{unrank_insertion, release_insertion},
                                      sizeof(Insertion),
                                      INSERTED_RULES,
                                      suits_insertion,
                                      open_insertion};
