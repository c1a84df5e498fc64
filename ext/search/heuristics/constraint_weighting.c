#include "search/heuristics/constraint_weighting.h"

enum {
    WORK_PER_WEIGHED_LINK = 3,
    WORK_PER_WEIGHED_MOVE = 12,
    WORK_PER_CHOICE = 12000, /* past this, the best move so far will do */
    LEAST_TENURE = 1,
    TENURE_SPREAD = 3
};

#define LEAST_PRICE 1e-3 /* of the largest cost */

typedef struct Move {
    int32_t variable; /* or NOWHERE */
    int direction;
    double gain; /* in weighted violation */
    double merit;
} Move;

static inline int64_t violation_at(const WeightedRow *row, int64_t sum) {
    return GREATER(GREATER(row->allowed.low - sum, sum - row->allowed.high), 0);
}

static void list_if_violated(ConstraintWeighting *search, int32_t index) {
    WeightedRow *row = &search->rows.at[index];
    const bool is_violated = index != search->cost_row && violation_at(row, row->sum) > 0;
    if (is_violated && row->place == NOWHERE) {
        row->place = search->violated_count;
        search->violated.at[search->violated_count++] = index;
    } else if (!is_violated && row->place != NOWHERE) {
        const int32_t last = search->violated.at[--search->violated_count];
        search->violated.at[row->place] = last;
        search->rows.at[last].place = row->place;
        row->place = NOWHERE;
    }
}

/* Cuts that were added since opening come first in a variable's links. */
static inline int32_t first_own_link(const ConstraintWeighting *search, int32_t variable) {
    const Link *links = search->program->links.at;
    int32_t i = search->program->variables.at[variable].first_link;
    while (i != NO_LINK && links[i].row >= search->row_count)
        i = links[i].next;
    return i;
}

static void shift_variable(ConstraintWeighting *search, int32_t variable, Element rise) {
    const Link *links = search->program->links.at;
    search->values.at[variable] += rise;
    for (int32_t i = first_own_link(search, variable); i != NO_LINK; i = links[i].next) {
        search->rows.at[links[i].row].sum += rise * (int64_t)links[i].coefficient;
        list_if_violated(search, links[i].row);
        search->work += 2 * WORK_PER_WEIGHED_LINK;
    }
}

void weighting_move_to(ConstraintWeighting *search, const Element *values) {
    for (int32_t i = SIZE_VARIABLE + 1; i < search->program->variable_count; i++)
        if (values[i] != search->values.at[i])
            shift_variable(search, i, values[i] - search->values.at[i]);
    search->work += search->program->variable_count;
    search->is_reported = true;
}

static void open_weighted_row(ConstraintWeighting *search, int32_t index) {
    const IntegerProgram *program = search->program;
    const Row *row = &program->rows.at[index];
    const double unit = 1 / (double)GREATER(row->largest, 1);
    WeightedRow *own = &search->rows.at[index];
    *own = (WeightedRow){row->allowed, 0, unit, index == search->cost_row ? 0 : unit, NOWHERE};
    for (int32_t i = 0; i < row->entry_count; i++) {
        const RowEntry entry = program->entries.at[row->first_entry + i];
        const Range bounds = program->variables.at[entry.variable].bounds;
        const int64_t ends[] = {entry.coefficient * bounds.low, entry.coefficient * bounds.high};
        if (entry.variable == SIZE_VARIABLE)
            own->allowed = (Range64){own->allowed.low - GREATER(ends[0], ends[1]),
                                     own->allowed.high - LESSER(ends[0], ends[1])};
        else
            own->sum += ends[0];
        if (index == search->cost_row)
            search->variables.at[entry.variable].cost = (double)entry.coefficient * unit;
    }
    list_if_violated(search, index);
}

bool weighting_open(ConstraintWeighting *search, Neighbourhood *owner,
                    const IntegerProgram *program, int32_t cost_row, int sense, Error *error) {
    search->owner = owner;
    search->program = program;
    search->row_count = program->row_count;
    search->cost_row = cost_row;
    search->sense = sense;
    search->steps = search->violated_count = 0;
    search->is_reported = false;
    search->work = WORK_PER_WEIGHED_LINK * (int64_t)program->entry_count;
    if (!RESERVE(search->values, program->variable_count, error) ||
        !RESERVE(search->variables, program->variable_count, error) ||
        !RESERVE(search->rows, program->row_count, error) ||
        !RESERVE(search->violated, program->row_count, error))
        return false;
    for (int32_t i = 0; i < program->variable_count; i++) {
        search->values.at[i] = program->variables.at[i].bounds.low;
        search->variables.at[i] = (MovingVariable){0};
    }
    for (int32_t i = 0; i < program->row_count; i++)
        open_weighted_row(search, i);
    return true;
}

/* ---- Choosing a move ---- */

static double gain_of_move(ConstraintWeighting *search, int32_t variable, int direction) {
    const Link *links = search->program->links.at;
    double gain = 0;
    int64_t work = WORK_PER_WEIGHED_MOVE;
    for (int32_t i = first_own_link(search, variable); i != NO_LINK; i = links[i].next) {
        const WeightedRow *row = &search->rows.at[links[i].row];
        const int64_t moved = row->sum + direction * (int64_t)links[i].coefficient;
        gain += row->weight * (double)(violation_at(row, row->sum) - violation_at(row, moved));
        work += WORK_PER_WEIGHED_LINK;
    }
    search->work += work;
    return gain;
}

/* A move for the cost's sake should lose least for what it saves. Any other should gain most for
 * what it costs. */
static double merit_of_move(const ConstraintWeighting *search, Move move, bool is_for_cost) {
    const double cost = search->variables.at[move.variable].cost;
    if (is_for_cost)
        return move.gain == 0 ? fabs(cost) * DBL_EPSILON : move.gain / fabs(cost);
    const double price = fmax(search->sense * move.direction * cost, 0) + LEAST_PRICE;
    return move.gain > 0 ? move.gain / price : move.gain * price;
}

/* The best move that takes a row's sum up (1) or down (-1). Ties go to the longest unmoved. */
static Move choose_move(ConstraintWeighting *search, int32_t index, int side) {
    const IntegerProgram *program = search->program;
    const Row *row = &program->rows.at[index];
    const RowEntry *entries = program->entries.at + row->first_entry;
    const MovingVariable *variables = search->variables.at;
    const int64_t enough = search->work + WORK_PER_CHOICE;
    Move best = {NOWHERE, .merit = -HUGE_VAL};
    int32_t at = neighbourhood_random(search->owner, row->entry_count);
    for (int32_t left = row->entry_count; left > 0; left--, search->work += 2) {
        at = at == 0 ? row->entry_count - 1 : at - 1;
        Move move = {entries[at].variable, .direction = entries[at].coefficient > 0 ? side : -side};
        const Range bounds = program->variables.at[move.variable].bounds;
        if (search->values.at[move.variable] == (move.direction > 0 ? bounds.high : bounds.low))
            continue;
        const MovingVariable *own = &variables[move.variable];
        if (move.variable == SIZE_VARIABLE ||
            (own->direction != move.direction && own->tabu_until > search->steps))
            continue;
        move.gain = gain_of_move(search, move.variable, move.direction);
        move.merit = merit_of_move(search, move, index == search->cost_row);
        if (best.variable == NOWHERE || move.merit > best.merit ||
            (move.merit == best.merit && own->moved_at < variables[best.variable].moved_at))
            best = move;
        if (search->work > enough)
            break;
    }
    return best;
}

static void make_move(ConstraintWeighting *search, Move move) {
    search->steps++;
    search->work += WORK_PER_WEIGHED_MOVE;
    if (move.variable == NOWHERE)
        return;
    MovingVariable *own = &search->variables.at[move.variable];
    own->moved_at = search->steps;
    own->tabu_until =
        search->steps + LEAST_TENURE + neighbourhood_random(search->owner, TENURE_SPREAD);
    own->direction = move.direction;
    shift_variable(search, move.variable, move.direction);
    search->is_reported = false;
}

static int side_to_mend(const WeightedRow *row) {
    return row->sum < row->allowed.low ? 1 : -1;
}

static void mend_violated_row(ConstraintWeighting *search) {
    const int32_t index =
        search->violated.at[neighbourhood_random(search->owner, search->violated_count)];
    make_move(search, choose_move(search, index, side_to_mend(&search->rows.at[index])));
    const int32_t count = LESSER(search->violated_count, WORK_PER_CHOICE / WORK_PER_WEIGHED_MOVE);
    for (int32_t i = 0; i < count; i++) {
        WeightedRow *row = &search->rows.at[search->violated.at[i]];
        row->weight += row->unit;
    }
    search->work += WORK_PER_WEIGHED_LINK * count;
}

/* With every row met, it goes on while the cost can fall for nothing. Returns whether it did. */
static bool lower_cost(ConstraintWeighting *search) {
    const WeightedRow *row = &search->rows.at[search->cost_row];
    const int side =
        search->sense != 0 ? -search->sense : 2 * neighbourhood_random(search->owner, 2) - 1;
    const Move move = choose_move(search, search->cost_row, side);
    const bool is_free =
        search->sense != 0 && move.variable != NOWHERE && move.gain == 0 &&
        violation_at(row, row->sum +
                              (int64_t)(move.direction * search->variables.at[move.variable].cost /
                                        row->unit)) == 0;
    if (!is_free && !search->is_reported)
        return false;
    make_move(search, move.variable == NOWHERE && search->is_reported
                          ? choose_move(search, search->cost_row, -side)
                          : move);
    return true;
}

Progress weighting_advance(ConstraintWeighting *search, Error *error) {
    WorkClock *clock = search->owner->clock;
    const WeightedRow *cost = &search->rows.at[search->cost_row];
    bool goes_on = true;
    while (goes_on && !work_is_due_to_pause(clock)) {
        if (violation_at(cost, cost->sum) > 0 &&
            (search->violated_count == 0 || search->steps % 16 != 0))
            make_move(search, choose_move(search, search->cost_row, side_to_mend(cost)));
        else if (search->violated_count > 0)
            mend_violated_row(search);
        else
            goes_on = lower_cost(search);
        work_count(clock, "constraint_weighting.moves", 1);
        const int64_t work = search->work;
        search->work = 0;
        if (!work_spend(clock, work, error))
            return PROGRESS_FAILED;
    }
    search->is_reported |= !goes_on;
    return goes_on ? PROGRESS_PAUSED : PROGRESS_FOUND;
}

void weighting_free(ConstraintWeighting *search) {
    RELEASE(search->values);
    RELEASE(search->variables);
    RELEASE(search->rows);
    RELEASE(search->violated);
}
