#include "count/supersets/set_machine.h"

enum { NO_MOVE = -1, WORK_PER_TRIED_ROW = 6 };

static int32_t most_picks_of(const Sweep *sweep, const CountedKind *kind) {
    const int32_t picks = sweep->counted.sizes.high;
    return sweep->counted.repeats && kind->copies > 0 ? picks : LESSER(kind->copies, picks);
}

/* Picks with repeats are a subset of more places, by stars and bars. */
static uint32_t places_for(const Sweep *sweep, const CountedKind *kind, int32_t picks) {
    return (uint32_t)kind->copies + (uint32_t)(sweep->counted.repeats && picks > 0 ? picks - 1 : 0);
}

static bool add_set_move(Sweep *sweep, Diagram *diagram, int32_t layer, int32_t picks,
                         Error *error) {
    const CountedKind *kind = &sweep->kinds.list.at[layer];
    const uint32_t places = places_for(sweep, kind, picks);
    if (picks > 0 && picks == sweep->latest_picks + 1)
        number_rescale(&sweep->ways, &sweep->ways,
                       sweep->counted.repeats ? places : places - (uint32_t)picks + 1,
                       (Factor)picks);
    else
        number_binomial(&sweep->ways, NUMBER(places), (Factor)picks);
    sweep->latest_picks = picks;
    return diagram_add_move(diagram, picks, picks * sweep->frontier.layers.at[layer].shift,
                            &sweep->ways, &sweep->scratch.at[picks], error);
}

static bool expand_set(StateMachine *machine, Diagram *diagram, int32_t layer,
                       const uint64_t *state, Error *error) {
    Sweep *sweep = (Sweep *)machine;
    const Frontier *frontier = &sweep->frontier;
    const int32_t most = most_picks_of(sweep, &sweep->kinds.list.at[layer]);
    const Range range = range_overlap(frontier_picks(frontier, layer, state), (Range){0, most});
    const int64_t work =
        WORK_PER_TRIED_ROW * (frontier_steps_in(frontier, layer) + (int64_t)frontier->words);
    uint64_t *next = sweep->states.at + frontier->words;
    int32_t *moves = sweep->scratch.at;
    if (sweep->moves_layer != layer) {
        if (!allowance_spend(diagram->allowance, most / 4, 0, error))
            return false;
        sweep->moves_layer = layer;
        sweep->latest_picks = -1;
        memset(moves, NO_MOVE, ((size_t)most + 1) * sizeof *moves);
    }
    for (int32_t picks = range.low; picks <= range.high; picks++) {
        for (size_t i = 0; i < frontier->words; i++)
            next[i] = state[i];
        if (!allowance_spend(diagram->allowance, work, 0, error))
            return false;
        if (frontier_step(frontier, layer, picks, next) &&
            !((moves[picks] != NO_MOVE || add_set_move(sweep, diagram, layer, picks, error)) &&
              diagram_add_arc(diagram, moves[picks], next, error)))
            return false;
    }
    return true;
}

bool set_machine_open(Sweep *sweep, Allowance *allowance, Error *error) {
    const CountedRows *counted = &sweep->counted;
    StateMachine *machine = &sweep->machine;
    if (!allowance_spend(allowance, 0, 4 * (int64_t)counted->sizes.high, error) ||
        !frontier_open(&sweep->frontier, counted, counted->sizes, sweep->kinds.list.at,
                       sweep->kinds.count, sweep->wide_row, allowance, error) ||
        !RESERVE_ZEROED(sweep->states, 2 * sweep->frontier.words, error) ||
        !RESERVE(sweep->scratch, counted->sizes.high, error))
        return false;
    sweep->moves_layer = -1;
    machine->layers = sweep->kinds.count;
    machine->state_words = sweep->frontier.words;
    machine->start = memset(sweep->states.at, 0, machine->state_words * sizeof(uint64_t));
    machine->expand = expand_set;
    sweep_bound_wide_sum(sweep);
    return true;
}

void set_of_path(Sweep *sweep, PathStep *path, Object *set) {
    const Shape *shape = &sweep->model->space->shape;
    set->size = 0;
    for (int32_t layer = 0; layer < sweep->kinds.count; layer++) {
        const CountedKind *kind = &sweep->kinds.list.at[layer];
        const int32_t picks = path[layer].choice;
        const Element places = (Element)places_for(sweep, kind, picks);
        Element *own = set->at + set->size;
        way_to_subset(&sweep->reader, &path[layer].way, places, picks, own);
        for (int32_t i = 0; i < picks; i++)
            own[i] =
                1 + kind_item(&sweep->kinds, kind, own[i] - 1 - (sweep->counted.repeats ? i : 0));
        set->size += picks;
    }
    elements_sort(set->at, set->size);
    for (int axis = 0, before = 0; shape->axes && axis < shape->k; before += shape->axes[axis++])
        set->at[axis] -= before;
}
