#include "count/supersets/sequence_machine.h"

enum {
    WORK_PER_TRIED_KIND = 3,
    WORK_PER_TRIED_LABEL = 4,
    WORK_PER_ADJACENCY = 20,
    NO_MOVE_YET = -1
};

/* The picks with one label of `together`. Round a table, the run of the first item may be resumed,
 * and must then last to the end. */
typedef enum RunState { RUN_UNSEEN, RUN_OPEN, RUN_CLOSED, RUN_RESUMED } RunState;

/* ---- One pick ---- */

static int32_t picks_of_kind(const SequenceKind *kind, const uint64_t *state) {
    return (int32_t)field_read(&kind->picks, state);
}

static bool are_needs_provided(const Sweep *sweep, Element item, const uint64_t *state,
                               int64_t *work) {
    const OrderRules *order = &sweep->counted.order;
    const SequenceKinds *kinds = &sweep->sequence;
    const List needs = lists_at(&order->needers.labels, item);
    for (int32_t i = 0; i < needs.count; i++) {
        const List providers = lists_at(&order->providers.items, needs.at[i]);
        int32_t unpicked = 0;
        while (unpicked < providers.count &&
               picks_of_kind(&kinds->list.at[kinds->kind_of.at[providers.at[unpicked]]], state) ==
                   0)
            unpicked++;
        *work += WORK_PER_TRIED_LABEL * (unpicked + INT64_C(1));
        if (unpicked == providers.count)
            return false;
    }
    return true;
}

static bool has_items_left(const SequenceKinds *kinds, List items, const uint64_t *state) {
    for (int32_t i = 0; i < items.count; i++) {
        const SequenceKind *kind = &kinds->list.at[kinds->kind_of.at[items.at[i]]];
        if (picks_of_kind(kind, state) < kind->copies)
            return true;
    }
    return false;
}

/* The state has counted the pick. Where all items are picked, a run ends with its last one. */
static bool step_runs(const Sweep *sweep, Element item, uint64_t *state) {
    const OrderRules *order = &sweep->counted.order;
    for (int32_t label = 0; label < order->together.items.count; label++) {
        const StateField *field = &sweep->sequence.runs.at[label];
        const List items = lists_at(&order->together.items, label);
        const bool may_resume = order->is_cyclic && items.at[0] == 0;
        const RunState run = (RunState)field_read(field, state);
        if (!list_has(items, item)) {
            if (run == RUN_RESUMED || (run == RUN_OPEN && order->takes_all && !may_resume))
                return false;
            field_write(field, state, run == RUN_OPEN ? RUN_CLOSED : run);
        } else if (run == RUN_CLOSED && !may_resume) {
            return false;
        } else if (run >= RUN_CLOSED) {
            field_write(field, state, RUN_RESUMED);
        } else {
            field_write(field, state,
                        order->takes_all && !has_items_left(&sweep->sequence, items, state)
                            ? RUN_CLOSED
                            : RUN_OPEN);
        }
    }
    return true;
}

static bool step_sums(const Sweep *sweep, const CountedKind *kind, int64_t more, uint64_t *state) {
    const CountedRows *counted = &sweep->counted;
    for (int32_t row = 0, entry = 0; row < counted->count; row++) {
        const bool has_entry = entry < kind->length && kind->column[entry].index == row;
        const int64_t coefficient = has_entry ? kind->column[entry++].coefficient : 0;
        if (row == sweep->wide_row)
            continue;
        const StateField *field = &sweep->frontier.fields.at[row];
        const Range64 per_pick = sweep->sequence.per_pick.at[row];
        const int64_t sum = field_read(field, state) + coefficient;
        int64_t settled = sum;
        if (!settle_sum(&settled, (Range64){per_pick.low * more, per_pick.high * more},
                        counted->rows.at[row].allowed, field->least))
            return false;
        field_write(field, state, row == counted->total_row ? sum : settled);
    }
    return true;
}

/* ---- One layer ---- */

/* The kinds by which the node is entered, as a bit set; or NULL if they do not matter. */
static const uint64_t *entering_kinds(const Sweep *sweep, const Diagram *diagram) {
    const Adjacency adjacency = sweep->machine.adjacency;
    if (!adjacency.before || diagram->source == 0)
        return NULL;
    uint64_t *set = sweep->sequence.adjacency.at + (size_t)sweep->sequence.count * adjacency.words;
    memset(set, 0, adjacency.words * sizeof *set);
    for (int32_t arc = diagram->nodes.at[diagram->source].first_arc; arc != NO_ARC_IN;
         arc = diagram->arcs.at[arc].next)
        bit_set_add(set, arc_move(diagram, arc)->choice);
    return set;
}

static bool may_follow_any(Adjacency adjacency, const uint64_t *entering, int32_t kind) {
    for (size_t i = 0; i < adjacency.words; i++)
        if (choices_before(adjacency, kind)[i] & entering[i])
            return true;
    return false;
}

static bool may_fill_position(const Sweep *sweep, const SequenceKind *kind, int32_t position) {
    const OrderRules *order = &sweep->counted.order;
    const ElementBounds *bounds = &sweep->model->elements;
    return kind->stage == sweep->sequence.stages.at[position] &&
           order_may_stand(order, kind->item, position) &&
           (position >= bounds->count || range_holds(bounds->allowed[position], kind->item + 1)) &&
           (position < order->length - 1 || !order_closes(order) ||
            order_may_follow(order, kind->item, 0));
}

/* The move has a way for each item of the kind that is left. */
static bool add_sequence_arc(Sweep *sweep, Diagram *diagram, int32_t index, int32_t picks,
                             const uint64_t *next, Error *error) {
    const SequenceKind *kind = &sweep->sequence.list.at[index];
    const int32_t taken = sweep->counted.order.repeats || kind->members == 1 ? 0 : picks;
    int32_t *move = &sweep->sequence.moves.at[kind->first + taken];
    if (*move != NO_MOVE_YET)
        return diagram_add_arc(diagram, *move, next, error);
    int64_t shift = 0;
    for (int32_t i = 0; i < kind->sums->length; i++)
        shift +=
            kind->sums->column[i].index == sweep->wide_row ? kind->sums->column[i].coefficient : 0;
    return diagram_add_move(diagram, index, shift, NUMBER((uint64_t)(kind->members - taken)), move,
                            error) &&
           diagram_add_arc(diagram, *move, next, error);
}

/* A last layer, whose ways are those of interleaving the stages. */
static bool add_interleaving(Sweep *sweep, Diagram *diagram, const uint64_t *state, Error *error) {
    const Range layers = sweep->sequence.interleaved;
    int32_t move = 0;
    number_set(&sweep->ways, 1);
    ways_scale_by_arrangements(&sweep->ways, sweep->sequence.stages.at + layers.low,
                               layers.high - layers.low + 1);
    return diagram_add_move(diagram, 0, 0, &sweep->ways, &move, error) &&
           diagram_add_arc(diagram, move, state, error);
}

static bool has_missed_deadline(const SequenceKinds *kinds, int32_t position,
                                const uint64_t *state) {
    for (const SequenceKind *kind = kinds->list.at; kind < kinds->list.at + kinds->count; kind++)
        if (kind->copies - picks_of_kind(kind, state) > GREATER(kind->deadline - position + 1, 0))
            return true;
    return false;
}

static bool expand_sequence(StateMachine *machine, Diagram *diagram, int32_t layer,
                            const uint64_t *state, Error *error) {
    Sweep *sweep = (Sweep *)machine;
    const OrderRules *order = &sweep->counted.order;
    const SequenceKinds *kinds = &sweep->sequence;
    const int64_t work_per_step =
        WORK_PER_TRIED_LABEL * ((int64_t)sweep->counted.count + 2 * order->together.items.count);
    uint64_t *next = sweep->states.at + machine->state_words;
    int64_t work =
        WORK_PER_TRIED_KIND * (int64_t)kinds->count * (int64_t)(1 + machine->adjacency.words / 2);
    if (layer == order->length)
        return add_interleaving(sweep, diagram, state, error);
    const bool is_dead =
        order->takes_all && order->has_positions && has_missed_deadline(kinds, layer, state);
    const uint64_t *entering = entering_kinds(sweep, diagram);
    for (int32_t i = 0; !is_dead && i < kinds->count; i++) {
        const SequenceKind *kind = &kinds->list.at[i];
        const int32_t picks = picks_of_kind(kind, state);
        if (picks == kind->copies || !may_fill_position(sweep, kind, layer) ||
            (entering && !may_follow_any(machine->adjacency, entering, i)) ||
            !are_needs_provided(sweep, kind->item, state, &work))
            continue;
        for (size_t word = 0; word < machine->state_words; word++)
            next[word] = state[word];
        field_write(&kind->picks, next, order->repeats ? 1 : picks + 1);
        if (!allowance_spend(diagram->allowance, work_per_step, 0, error) ||
            (step_runs(sweep, kind->item, next) &&
             step_sums(sweep, kind->sums, order->length - layer - 1, next) &&
             !add_sequence_arc(sweep, diagram, i, picks, next, error)))
            return false;
    }
    return allowance_spend(diagram->allowance, work, 0, error);
}

/* ---- Opening ---- */

/* `end` counts the bits of a state that are taken. */
static StateField append_field(int64_t *end, Range64 values) {
    const int bits = (int)number_bit_length(NUMBER((uint64_t)(values.high - values.low)));
    *end += *end % 64 + bits > 64 ? 64 - *end % 64 : 0;
    const StateField field = {values.low, (UINT64_C(1) << bits) - 1,
                              bits > 0 ? (int32_t)(*end / 64) : 0, (int32_t)(*end % 64)};
    *end += bits;
    return field;
}

/* Where items repeat without limit, it matters at most whether they have been picked. Returns the
 * words in a state. */
static size_t lay_out_sequence_state(Sweep *sweep) {
    const CountedRows *counted = &sweep->counted;
    const OrderRules *order = &counted->order;
    SequenceKinds *kinds = &sweep->sequence;
    int64_t end = 0;
    for (SequenceKind *kind = kinds->list.at; kind < kinds->list.at + kinds->count; kind++) {
        const bool provides = lists_at(&order->providers.labels, kind->item).count > 0;
        kind->picks = append_field(&end, (Range64){0, order->repeats ? provides : kind->copies});
    }
    for (int32_t label = 0; label < order->together.items.count; label++)
        kinds->runs.at[label] = append_field(&end, (Range64){RUN_UNSEEN, RUN_RESUMED});
    for (int32_t row = 0, entry = 0; row < counted->count; row++) {
        Range64 *per_pick = &kinds->per_pick.at[row];
        sweep->frontier.fields.at[row] = append_field(
            &end, row == sweep->wide_row ? (Range64){0, 0} : counted->rows.at[row].sums);
        for (*per_pick = (Range64){0, 0}; entry < counted->rows.at[row].end; entry++) {
            const int64_t coefficient = counted->entries.at[entry].coefficient;
            *per_pick = range64_union(*per_pick, (Range64){coefficient, coefficient});
        }
    }
    return (size_t)(GREATER(end, 1) + 63) / 64;
}

static bool tabulate_adjacency(Sweep *sweep, Allowance *allowance, Error *error) {
    SequenceKinds *kinds = &sweep->sequence;
    const size_t words = bit_set_words(kinds->count);
    const int64_t all_words = (int64_t)words * (kinds->count + 1);
    if (!allowance_spend(allowance, 0, 8 * all_words, error) ||
        (WORK_PER_ADJACENCY * (int64_t)kinds->count * kinds->count > allowance->work &&
         !REFUSE(error, "too many kinds")) ||
        !RESERVE_ZEROED(kinds->adjacency, all_words, error))
        return false;
    for (int32_t to = 0; to < kinds->count; to++) {
        for (int32_t from = 0; from < kinds->count; from++)
            if (order_may_follow(&sweep->counted.order, kinds->list.at[from].item,
                                 kinds->list.at[to].item))
                bit_set_add(kinds->adjacency.at + (size_t)to * words, from);
        if (!allowance_spend(allowance, WORK_PER_ADJACENCY * (int64_t)kinds->count, 0, error))
            return false;
    }
    sweep->machine.adjacency = (Adjacency){kinds->adjacency.at, words};
    return true;
}

bool sequence_machine_open(Sweep *sweep, Allowance *allowance, Error *error) {
    const CountedRows *counted = &sweep->counted;
    const OrderRules *order = &counted->order;
    const bool has_adjacency =
        order->length > 1 && (order->steps.are_listed || order->apart.items.count > 0);
    SequenceKinds *kinds = &sweep->sequence;
    StateMachine *machine = &sweep->machine;
    sweep->wide_row = has_adjacency ? NO_COUNTED_ROW : sweep->wide_row;
    sequence_kinds_free(kinds);
    if (!sequence_kinds_open(kinds, counted, &sweep->kinds, &sweep->model->elements, allowance,
                             error) ||
        !RESERVE(kinds->runs, order->together.items.count, error) ||
        !RESERVE(kinds->per_pick, counted->count, error) ||
        !RESERVE(sweep->frontier.fields, counted->count, error) ||
        !RESERVE(kinds->moves, order->item_count, error) ||
        !RESERVE(sweep->scratch, (size_t)order->item_count + 3 * (size_t)order->length, error) ||
        (has_adjacency && !tabulate_adjacency(sweep, allowance, error)))
        return false;
    machine->state_words = lay_out_sequence_state(sweep);
    if (!RESERVE(sweep->states, 2 * machine->state_words, error))
        return false;
    memset(kinds->moves.at, NO_MOVE_YET, (size_t)order->item_count * sizeof(Element));
    machine->layers = order->length + (kinds->interleaved.low < kinds->interleaved.high);
    machine->start = memset(sweep->states.at, 0, machine->state_words * sizeof(uint64_t));
    machine->expand = expand_sequence;
    machine->stays_wide = order->takes_all && kinds->stages.at[order->length / 4] ==
                                                  kinds->stages.at[order->length * 3 / 4];
    sweep_bound_wide_sum(sweep);
    return true;
}

/* ---- Reading a path ---- */

/* Each stage keeps its own order, in the places that the way gives it. */
static void interleave_stages(Sweep *sweep, Number *way, Object *sequence) {
    const Range layers = sweep->sequence.interleaved;
    const int32_t count = layers.high - layers.low + 1;
    const Element *stages = sweep->sequence.stages.at + layers.low;
    Element *places = memcpy(sweep->scratch.at, stages, (size_t)count * sizeof *stages);
    Element *picks = places + count;
    Element *next = picks + count; /* by stage, from the first of these */
    way_take_arrangement(&sweep->reader, way, places, count, picks);
    memcpy(picks, sequence->at + layers.low, (size_t)count * sizeof *picks);
    for (int32_t i = count - 1; i >= 0; i--)
        next[stages[i] - stages[0]] = i;
    for (int32_t i = 0; i < count; i++)
        sequence->at[layers.low + i] = picks[next[places[i] - stages[0]]++];
}

/* A pick swaps its item to the end of those that its kind has left, and is undone afterwards. */
void sequence_of_path(Sweep *sweep, PathStep *path, Object *sequence) {
    const OrderRules *order = &sweep->counted.order;
    const SequenceKinds *kinds = &sweep->sequence;
    Element *left = sweep->scratch.at; /* by kind */
    sequence->size = order->length;
    for (int32_t i = 0; i < order->length; i++)
        left[path[i].choice] = kinds->list.at[path[i].choice].members;
    for (int32_t i = 0; i < order->length; i++) {
        Element *items = kinds->items.at + kinds->list.at[path[i].choice].first;
        sequence->at[i] = items[path[i].way.word] + 1;
        if (!order->repeats && kinds->list.at[path[i].choice].members > 1)
            elements_swap(&items[path[i].way.word], &items[--left[path[i].choice]]);
    }
    for (int32_t i = order->length - 1; i >= 0; i--) {
        Element *items = kinds->items.at + kinds->list.at[path[i].choice].first;
        if (!order->repeats && kinds->list.at[path[i].choice].members > 1)
            elements_swap(&items[path[i].way.word], &items[left[path[i].choice]++]);
    }
    if (sweep->machine.layers > order->length)
        interleave_stages(sweep, &path[order->length].way, sequence);
}
