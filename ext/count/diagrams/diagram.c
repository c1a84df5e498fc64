#include "count/diagrams/diagram.h"

#include "core/hash.h"

/* The bytes include half as much again, for growth. */
enum {
    WORK_PER_ARC = 30,
    WORK_PER_STATE_WORD = 4,
    BYTES_PER_NODE = 24,
    BYTES_PER_ARC = 18,
    BYTES_PER_MOVE = 30,
    BYTES_PER_WORD = 12,
    BYTES_PER_WIDEST_NODE = 36, /* in the hash table, and while the diagram is trimmed */
    LEAST_SLOT_BITS = 4,
    LAYERS_PER_WIDE_LAYER =
        6 /* of those that are left, at least one in so many is taken to be as costly */
};

static inline Range sums_union(Range a, Range b) {
    return (Range){LESSER(a.low, b.low), GREATER(a.high, b.high)};
}

/* ---- From the top ---- */

/* The slot that holds the node of this state in the next layer, or is free for it. */
static inline int32_t *find_state_slot(const Diagram *diagram, const uint64_t *state) {
    const size_t words = diagram->state_words;
    const size_t mask = ((size_t)1 << diagram->slot_bits) - 1;
    uint64_t hash = 0;
    for (size_t i = 0; i < words; i++)
        hash = hash_word(hash ^ state[i]);
    for (size_t place = (size_t)(hash >> (64 - diagram->slot_bits));; place = (place + 1) & mask) {
        int32_t *slot = &diagram->slots.at[place];
        if (*slot == 0)
            return slot;
        const uint64_t *held = diagram_state(diagram, diagram->layer + 1, *slot);
        if (held[0] == state[0] && (words == 1 || memcmp(held, state, words * sizeof *held) == 0))
            return slot;
    }
}

static bool rehash_states(Diagram *diagram, int bits, Error *error) {
    const int32_t layer = diagram->layer + 1;
    diagram->slot_bits = bits;
    if (!RESERVE(diagram->slots, (size_t)1 << bits, error))
        return false;
    memset(diagram->slots.at, 0, sizeof *diagram->slots.at << bits);
    for (int32_t node = diagram->starts.at[layer]; node < diagram->node_count; node++) {
        *find_state_slot(diagram, diagram_state(diagram, layer, node)) = node;
        if (!poll_interrupt(diagram->allowance->clock->poll, WORK_PER_ARC, error))
            return false;
    }
    return true;
}

static bool add_diagram_node(Diagram *diagram, int32_t layer, const uint64_t *state, Error *error) {
    const size_t words = diagram->state_words;
    const int32_t place = diagram->node_count - diagram->starts.at[layer];
    const Range widest = diagram_layer(diagram, diagram->widest_layer);
    const bool is_widest = layer == diagram->widest_layer || place > widest.high - widest.low;
    const int64_t bytes = BYTES_PER_WIDEST_NODE + 2 * BYTES_PER_WORD * (int64_t)words;
    if (is_widest)
        diagram->widest_layer = layer;
    if (!allowance_spend(diagram->allowance, 0, BYTES_PER_NODE + is_widest * bytes, error) ||
        !RESERVE(diagram->nodes, diagram->node_count, error) ||
        !RESERVE(diagram->states[layer % 2], ((size_t)place + 1) * words, error))
        return false;
    memcpy(diagram_state(diagram, layer, diagram->node_count), state, words * sizeof *state);
    diagram->nodes.at[diagram->node_count++] = (DiagramNode){NO_SUMS, NO_ARC_IN, 0};
    return true;
}

bool diagram_add_move(Diagram *diagram, int32_t choice, int64_t shift, const Number *ways,
                      int32_t *move, Error *error) {
    const int64_t words = (int64_t)(number_bit_length(ways) / 64) + 1;
    *move = diagram->move_count;
    if (!allowance_spend(diagram->allowance, WORK_PER_ARC * words,
                         BYTES_PER_MOVE + BYTES_PER_WORD * words, error) ||
        !RESERVE(diagram->moves, *move, error))
        return false;
    const bool is_single = number_clamped(ways) == 1;
    diagram->moves.at[diagram->move_count++] =
        (ArcMove){shift, choice, is_single ? 0 : (int32_t)diagram->ways.count};
    return is_single || number_table_append(&diagram->ways, ways, error);
}

bool diagram_add_arc(Diagram *diagram, int32_t move, const uint64_t *state, Error *error) {
    const int32_t layer = diagram->layer + 1;
    const Range sums = shifted_sums(diagram->nodes.at[diagram->source].sums,
                                    diagram->moves.at[move].shift, diagram->sums);
    if (sums.low > sums.high)
        return true;
    if (!allowance_spend(diagram->allowance,
                         WORK_PER_ARC + WORK_PER_STATE_WORD * (int64_t)diagram->state_words,
                         BYTES_PER_ARC, error) ||
        !RESERVE(diagram->arcs, diagram->arc_count, error))
        return false;
    int32_t *slot = find_state_slot(diagram, state);
    if (*slot == 0) {
        *slot = diagram->node_count;
        if (!add_diagram_node(diagram, layer, state, error))
            return false;
    }
    DiagramNode *node = &diagram->nodes.at[*slot];
    diagram->arcs.at[diagram->arc_count] = (DiagramArc){diagram->source, move, node->first_arc};
    node->first_arc = diagram->arc_count++;
    node->sums = sums_union(node->sums, sums);
    return diagram->node_count - diagram->starts.at[layer] < 1 << (diagram->slot_bits - 1) ||
           rehash_states(diagram, diagram->slot_bits + 1, error);
}

static bool build_layer(Diagram *diagram, StateMachine *machine, int32_t layer, Error *error) {
    const Range sources = diagram_layer(diagram, layer);
    int bits = LEAST_SLOT_BITS;
    while (1 << (bits - 1) <= sources.high - sources.low + 1)
        bits++;
    diagram->layer = layer;
    if (!rehash_states(diagram, bits, error))
        return false;
    for (diagram->source = sources.low; diagram->source <= sources.high; diagram->source++)
        if (!machine->expand(machine, diagram, layer,
                             diagram_state(diagram, layer, diagram->source), error))
            return false;
    diagram->starts.at[layer + 2] = diagram->node_count;
    return true;
}

/* ---- From the bottom ---- */

/* Narrows the nodes after so many layers to the sums that lead on to those of the next. */
static bool trim_layer(Diagram *diagram, int32_t layer, Range *needed, Error *error) {
    const Range sources = diagram_layer(diagram, layer);
    const Range targets = diagram_layer(diagram, layer + 1);
    DiagramNode *nodes = diagram->nodes.at;
    for (int32_t node = sources.low; node <= sources.high; node++)
        needed[node - sources.low] = NO_SUMS;
    for (const DiagramNode *node = nodes + targets.low; node <= nodes + targets.high; node++)
        for (int32_t i = node->first_arc; i != NO_ARC_IN; i = diagram->arcs.at[i].next) {
            const DiagramArc *arc = &diagram->arcs.at[i];
            Range *own = &needed[arc->from - sources.low];
            *own = sums_union(*own, shifted_sums(node->sums, -diagram->moves.at[arc->move].shift,
                                                 nodes[arc->from].sums));
            if (!poll_interrupt(diagram->allowance->clock->poll, WORK_PER_STATE_WORD, error))
                return false;
        }
    for (int32_t node = sources.low; node <= sources.high; node++)
        nodes[node].sums = needed[node - sources.low];
    return true;
}

static bool trim_diagram(Diagram *diagram, Range wanted, Error *error) {
    const Range last = diagram_layer(diagram, diagram->layers);
    const Range widest = diagram_layer(diagram, diagram->widest_layer);
    ARRAY(Range) needed = {0};
    for (int32_t node = last.low; node <= last.high; node++)
        diagram->nodes.at[node].sums = shifted_sums(diagram->nodes.at[node].sums, 0, wanted);
    bool ok = RESERVE(needed, widest.high - widest.low, error) && needed.at;
    for (int32_t layer = diagram->layers - 1; ok && layer >= 0; layer--)
        ok = trim_layer(diagram, layer, needed.at, error);
    RELEASE(needed);
    return ok;
}

bool diagram_build(Diagram *diagram, StateMachine *machine, Allowance *allowance, Error *error) {
    ASSERT(machine->state_words > 0 && machine->sums.low <= 0 && machine->sums.high >= 0);
    diagram->layers = machine->layers;
    diagram->count_bits = machine->count_bits;
    diagram->adjacency = machine->adjacency;
    diagram->state_words = machine->state_words;
    diagram->allowance = allowance;
    diagram->sums = machine->sums;
    if (!RESERVE_ZEROED(diagram->starts, machine->layers + 1, error) ||
        !number_table_open(&diagram->ways, &(TablePlan){0}, error) ||
        !number_table_append(&diagram->ways, NUMBER(1), error) ||
        !add_diagram_node(diagram, 0, machine->start, error))
        return false;
    diagram->nodes.at[0].sums = (Range){0, 0};
    diagram->starts.at[1] = 1;
    for (int32_t layer = 0; layer < machine->layers; layer++) {
        const Allowance before = *allowance;
        const int64_t alike =
            machine->stays_wide ? (machine->layers - layer) / LAYERS_PER_WIDE_LAYER : 0;
        if (!build_layer(diagram, machine, layer, error))
            return false;
        if ((before.work - allowance->work) * alike > allowance->work ||
            (before.bytes - allowance->bytes) * alike > allowance->bytes)
            return REFUSE(error, "too many states");
    }
    RELEASE(diagram->slots);
    return trim_diagram(diagram, machine->wanted, error);
}

void diagram_free(Diagram *diagram) {
    RELEASE(diagram->starts);
    RELEASE(diagram->nodes);
    RELEASE(diagram->arcs);
    RELEASE(diagram->moves);
    number_table_free(&diagram->ways);
    RELEASE(diagram->states[0]);
    RELEASE(diagram->states[1]);
    RELEASE(diagram->slots);
    RELEASE(diagram->counts.limbs);
    for (size_t i = 0; i < diagram->path.capacity; i++)
        number_free(&diagram->path.at[i].way);
    RELEASE(diagram->path);
    number_free(&diagram->block);
    *diagram = (Diagram){0};
}
