#include "search/branch_and_cut/branch_and_cut.h"

#include <math.h>

enum {
    CUT_ROUNDS = 4,
    ROOT_CUT_ROUNDS = 60,
    INTERIOR_SHARE = 8, /* totals this far inside their range need both of their bounds */
    WORK_PER_NODE = 60,
    FIRST = 0,
    LAST = 1
};

#define OUTSIDE 1e-6

/* ---- Bounding ---- */

/* Whether the relaxation's last solution is still within the bounds, and so still its best. It
 * measures variables from their low bounds, so this also moves those that have risen. */
static bool solution_stands(BranchAndCut *branch_and_cut) {
    const IntegerProgram *program = &branch_and_cut->program;
    if (branch_and_cut->solved_trail_length < 0 || !branch_and_cut->relaxation.is_solved)
        return false;
    for (int32_t i = branch_and_cut->solved_trail_length; i < program->trail_length; i++) {
        const Undo *undo = &program->trail.at[i];
        const Range bounds = program->variables.at[undo->variable].bounds;
        LinearColumn *column = &branch_and_cut->relaxation.simplex.columns.at[undo->variable];
        if (column->high == bounds.high - bounds.low)
            continue; /* tightened twice, and seen already */
        column->value -= bounds.low - undo->bounds.low;
        column->high = bounds.high - bounds.low;
        if (column->value < -OUTSIDE || column->value > column->high + OUTSIDE)
            return false;
    }
    branch_and_cut->solved_trail_length = program->trail_length;
    return true;
}

static void note_cost(BranchAndCut *branch_and_cut) {
    const Relaxation *relaxation = &branch_and_cut->relaxation;
    const CostRow cost_row = relaxation->cost_row;
    branch_and_cut->cost = cost_row.row == NO_ROW ? 0 : relaxation->simplex.objective;
    if (cost_row.row != NO_ROW)
        branch_and_cut->cost +=
            cost_row.sense * (double)branch_and_cut->program.rows.at[cost_row.row].base;
}

/* Tightens all that it can without splitting, or breaks the program. */
static bool process_node(BranchAndCut *branch_and_cut, int cut_rounds, Error *error) {
    IntegerProgram *program = &branch_and_cut->program;
    Relaxation *relaxation = &branch_and_cut->relaxation;
    for (;;) {
        bool has_cut = false;
        if (!program_propagate(program, branch_and_cut->clock, error))
            return false;
        if (program->is_infeasible || program->open_count == 0 || solution_stands(branch_and_cut))
            return true;
        if (!relaxation_solve(relaxation, branch_and_cut->clock, error))
            return false;
        note_cost(branch_and_cut);
        branch_and_cut->solved_trail_length = program->trail_length;
        if (program->is_infeasible)
            return true;
        if (branch_and_cut->odd_sets.apply && cut_rounds-- > 0 && relaxation->is_solved &&
            has_fraction(relaxation) &&
            !odd_sets_cut(&branch_and_cut->odd_sets, relaxation, &has_cut, error))
            return false;
        relaxation_tighten(relaxation);
        if (has_cut)
            branch_and_cut->solved_trail_length = -1;
        else if (!relaxation->is_solved)
            return program_propagate(program, branch_and_cut->clock, error);
    }
}

static bool process_root(BranchAndCut *branch_and_cut, CostRow cost_row, Error *error) {
    branch_and_cut->solved_trail_length = -1;
    if (!relaxation_set_costs(&branch_and_cut->relaxation, cost_row, branch_and_cut->clock, error))
        return false;
    relaxation_focus(&branch_and_cut->relaxation);
    for (int32_t row = 0; row < branch_and_cut->program.row_count; row++)
        program_queue(&branch_and_cut->program, row);
    if (!program_propagate(&branch_and_cut->program, branch_and_cut->clock, error))
        return false;
    relaxation_focus(&branch_and_cut->relaxation);
    return process_node(branch_and_cut, ROOT_CUT_ROUNDS, error);
}

/* ---- Opening ---- */

static const RowScale *costed_scale(const BranchAndCut *branch_and_cut) {
    return &branch_and_cut->encoding.scales[branch_and_cut->costed];
}

static bool find_best_sum(BranchAndCut *branch_and_cut, int sense, int64_t *sum, Error *error) {
    IntegerProgram *program = &branch_and_cut->program;
    const int32_t row = costed_scale(branch_and_cut)->row;
    if (!program->is_infeasible &&
        !process_root(branch_and_cut, (CostRow){row, sense, false}, error))
        return false;
    if (!program->is_infeasible &&
        !relaxation_solve(&branch_and_cut->relaxation, branch_and_cut->clock, error))
        return false;
    if (!program->is_infeasible)
        *sum = relaxation_best_sum(&branch_and_cut->relaxation);
    return true;
}

static bool find_reachable(BranchAndCut *branch_and_cut, Sides sides, Error *error) {
    const Row *row = &branch_and_cut->program.rows.at[costed_scale(branch_and_cut)->row];
    const TotalConstraint *measure = &branch_and_cut->model->measures.at[branch_and_cut->costed];
    Range64 sums = row->possible;
    if (measure->floor.is_set)
        sides |= SIDES_HIGH;
    if (measure->ceiling.is_set)
        sides |= SIDES_LOW;
    branch_and_cut->sides = sides;
    if ((sides & SIDES_LOW && !find_best_sum(branch_and_cut, 1, &sums.low, error)) ||
        (sides & SIDES_HIGH && !find_best_sum(branch_and_cut, -1, &sums.high, error)))
        return false;
    branch_and_cut->reachable = scale_to_units(costed_scale(branch_and_cut), sums);
    return true;
}

bool branch_and_cut_open(BranchAndCut *branch_and_cut, const Model *model, Sides sides,
                         WorkClock *clock, Error *error) {
    IntegerProgram *program = &branch_and_cut->program;
    branch_and_cut->model = model;
    branch_and_cut->clock = clock;
    branch_and_cut->reachable = ALL_UNITS;
    branch_and_cut->costed = NO_TOTAL;
    for (int i = model->measure_count - 1; i >= 0; i--)
        if (model->measures.at[i].prunes)
            branch_and_cut->costed = i;
    if (!encoding_build(&branch_and_cut->encoding, model, program, error) ||
        !odd_sets_open(&branch_and_cut->odd_sets, program, error) ||
        !relaxation_open(&branch_and_cut->relaxation, program, branch_and_cut->odd_sets.most_rows,
                         error) ||
        !branching_open(&branch_and_cut->branching, program, error) ||
        !RESERVE(branch_and_cut->ends[FIRST], program->variable_count, error) ||
        !RESERVE(branch_and_cut->ends[LAST], program->variable_count, error) ||
        (branch_and_cut->costed != NO_TOTAL && !find_reachable(branch_and_cut, sides, error)))
        return false;
    if (program->is_infeasible)
        branch_and_cut->reachable = NO_RANGE64;
    branch_and_cut->root_trail_length = program->trail_length;
    return true;
}

/* The end of the range that the wanted totals lie nearer. */
static CostRow choose_cost_row(const BranchAndCut *branch_and_cut) {
    if (branch_and_cut->costed == NO_TOTAL)
        return (CostRow){NO_ROW, 1, false};
    const int32_t row = costed_scale(branch_and_cut)->row;
    if (branch_and_cut->sides != SIDES_BOTH)
        return (CostRow){row, branch_and_cut->sides == SIDES_HIGH ? -1 : 1, false};
    const Range64 reachable = branch_and_cut->reachable;
    const Range64 wanted =
        spans_hull(&branch_and_cut->model->measures.at[branch_and_cut->costed].wanted);
    const int64_t below = wanted.low - reachable.low;
    const int64_t above = reachable.high - wanted.high;
    return (CostRow){row, below < above ? 1 : -1,
                     LESSER(below, above) > (reachable.high - reachable.low) / INTERIOR_SHARE};
}

void branch_and_cut_narrow(BranchAndCut *branch_and_cut) {
    branch_and_cut->solved_trail_length = -1;
    if (branch_and_cut->costed == NO_TOTAL)
        return;
    const Range64 wanted =
        spans_hull(&branch_and_cut->model->measures.at[branch_and_cut->costed].wanted);
    branch_and_cut->program.rows.at[costed_scale(branch_and_cut)->row].allowed =
        scale_to_row(costed_scale(branch_and_cut), wanted);
}

static void set_end(BranchAndCut *branch_and_cut, int end, const Object *member) {
    branch_and_cut->has_end[end] = member;
    if (member)
        encoding_write(&branch_and_cut->encoding, member, branch_and_cut->ends[end].at);
}

bool branch_and_cut_start(BranchAndCut *branch_and_cut, const LexInterval *interval, Error *error) {
    branch_and_cut->interval = *interval;
    set_end(branch_and_cut, FIRST, interval->backwards ? interval->high : interval->low);
    set_end(branch_and_cut, LAST, interval->backwards ? interval->low : interval->high);
    branch_and_cut->depth = 0;
    branch_and_cut->segment_depth = -1;
    branch_and_cut->must_back_up = branch_and_cut->reachable.low > branch_and_cut->reachable.high;
    if (branch_and_cut->must_back_up)
        return true;
    program_undo(&branch_and_cut->program, branch_and_cut->root_trail_length);
    branch_and_cut_narrow(branch_and_cut);
    if (!process_root(branch_and_cut, choose_cost_row(branch_and_cut), error))
        return false;
    relaxation_focus(&branch_and_cut->relaxation);
    branch_and_cut->must_back_up = branch_and_cut->program.is_infeasible;
    return true;
}

/* ---- Rank order ---- */

static bool rises_with_rank(const LexInterval *interval, int32_t variable) {
    return (variable == SIZE_VARIABLE || interval->is_binary) != interval->backwards;
}

/* While the variables so far are those of an end of the interval, the next may not pass that end.
 * Returns the first that is still open, or NOWHERE once no member from here can be outside. */
static int32_t follow_ends(BranchAndCut *branch_and_cut) {
    IntegerProgram *program = &branch_and_cut->program;
    bool is_on[2] = {branch_and_cut->has_end[FIRST], branch_and_cut->has_end[LAST]};
    int32_t variable = branch_and_cut->interval.is_by_size ? SIZE_VARIABLE : SIZE_VARIABLE + 1;
    for (; (is_on[FIRST] || is_on[LAST]) && variable < program->variable_count; variable++) {
        const int low_end = rises_with_rank(&branch_and_cut->interval, variable) ? FIRST : LAST;
        const int high_end = FIRST + LAST - low_end;
        program_tighten(
            program, variable,
            (Range){is_on[low_end] ? branch_and_cut->ends[low_end].at[variable] : 0,
                    is_on[high_end] ? branch_and_cut->ends[high_end].at[variable] : INT32_MAX});
        program->work += 4;
        if (program->is_infeasible || program_is_open(program, variable))
            return variable;
        for (int end = FIRST; end <= LAST; end++)
            is_on[end] = is_on[end] && program->variables.at[variable].bounds.low ==
                                           branch_and_cut->ends[end].at[variable];
    }
    return NOWHERE;
}

/* Its earliest value, then the rest. */
static Decision split_in_order(const BranchAndCut *branch_and_cut, int32_t variable) {
    const Range bounds = branch_and_cut->program.variables.at[variable].bounds;
    if (rises_with_rank(&branch_and_cut->interval, variable))
        return (Decision){variable, {bounds.low, bounds.low}, {bounds.low + 1, bounds.high}, -1};
    return (Decision){variable, {bounds.high, bounds.high}, {bounds.low, bounds.high - 1}, -1};
}

void branch_and_cut_end_at(BranchAndCut *branch_and_cut, const Object *member) {
    set_end(branch_and_cut, LAST, member);
    if (branch_and_cut->segment_depth < branch_and_cut->depth)
        program_undo(&branch_and_cut->program,
                     branch_and_cut->branches.at[branch_and_cut->segment_depth].trail_length);
    branch_and_cut->depth = branch_and_cut->segment_depth;
    branch_and_cut->segment_depth = branch_and_cut->solved_trail_length = -1;
    branch_and_cut->must_back_up = false;
}

/* ---- The tree ---- */

static bool take_part(BranchAndCut *branch_and_cut, Error *error) {
    const Branch *branch = &branch_and_cut->branches.at[branch_and_cut->depth - 1];
    const Range part = branch->is_on_second ? branch->decision.second : branch->decision.first;
    IntegerProgram *program = &branch_and_cut->program;
    if (!program_make_room(program, error))
        return false;
    program_tighten(program, branch->decision.variable, part);
    if (branch_and_cut->costed != NO_TOTAL) /* it may have narrowed since the branch was made */
        program_queue(program, costed_scale(branch_and_cut)->row);
    branch_and_cut->cost = NAN;
    if (!process_node(branch_and_cut, CUT_ROUNDS, error))
        return false;
    if (isnan(branch_and_cut->cost))
        branch_and_cut->cost = branch->cost;
    else
        branching_learn(&branch_and_cut->branching, &branch->decision, part,
                        branch_and_cut->cost - branch->cost);
    branch_and_cut->must_back_up = program->is_infeasible;
    return true;
}

static bool branch_on(BranchAndCut *branch_and_cut, Decision decision, Error *error) {
    if (!RESERVE(branch_and_cut->branches, branch_and_cut->depth, error))
        return false;
    branch_and_cut->branches.at[branch_and_cut->depth++] =
        (Branch){decision, branch_and_cut->program.trail_length, false, branch_and_cut->cost};
    return take_part(branch_and_cut, error);
}

/* Returns whether a branch has a part left. */
static bool back_up(BranchAndCut *branch_and_cut) {
    while (branch_and_cut->depth > 0 &&
           branch_and_cut->branches.at[branch_and_cut->depth - 1].is_on_second)
        branch_and_cut->depth--;
    if (branch_and_cut->depth == 0)
        return false;
    Branch *branch = &branch_and_cut->branches.at[branch_and_cut->depth - 1];
    program_undo(&branch_and_cut->program, branch->trail_length);
    branch->is_on_second = true;
    branch_and_cut->solved_trail_length = -1;
    if (branch_and_cut->depth <= branch_and_cut->segment_depth)
        branch_and_cut->segment_depth = -1;
    return true;
}

static bool approach_segment(BranchAndCut *branch_and_cut, Error *error) {
    IntegerProgram *program = &branch_and_cut->program;
    const int32_t trail_length = program->trail_length;
    if (!program_make_room(program, error))
        return false;
    const int32_t variable = follow_ends(branch_and_cut);
    if (program->is_infeasible || program->trail_length > trail_length ||
        branch_and_cut->solved_trail_length < 0) {
        if (!process_node(branch_and_cut, CUT_ROUNDS, error))
            return false;
        branch_and_cut->must_back_up = program->is_infeasible;
        if (program->is_infeasible || program->trail_length > trail_length)
            return true;
    }
    if (variable != NOWHERE)
        return branch_on(branch_and_cut, split_in_order(branch_and_cut, variable), error);
    branch_and_cut->segment_depth = branch_and_cut->depth;
    branch_and_cut->segment++;
    return true;
}

Progress branch_and_cut_advance(BranchAndCut *branch_and_cut, Object *object, Error *error) {
    while (!work_is_due_to_pause(branch_and_cut->clock)) {
        bool ok = true;
        branch_and_cut->program.work += WORK_PER_NODE;
        if (branch_and_cut->must_back_up) {
            if (!back_up(branch_and_cut))
                return PROGRESS_OVER;
            ok = take_part(branch_and_cut, error);
        } else if (branch_and_cut->segment_depth < 0) {
            ok = approach_segment(branch_and_cut, error);
        } else if (branch_and_cut->program.open_count > 0) {
            ok = branch_on(
                branch_and_cut,
                branching_choose(&branch_and_cut->branching, &branch_and_cut->relaxation), error);
        } else {
            encoding_read(&branch_and_cut->encoding, &branch_and_cut->program, object);
            branch_and_cut->program.work += branch_and_cut->program.variable_count;
            branch_and_cut->must_back_up = true;
            return PROGRESS_FOUND;
        }
        if (!ok)
            return PROGRESS_FAILED;
    }
    return PROGRESS_PAUSED;
}

void branch_and_cut_free(BranchAndCut *branch_and_cut) {
    encoding_free(&branch_and_cut->encoding);
    program_free(&branch_and_cut->program);
    relaxation_free(&branch_and_cut->relaxation);
    odd_sets_free(&branch_and_cut->odd_sets);
    branching_free(&branch_and_cut->branching);
    RELEASE(branch_and_cut->ends[FIRST]);
    RELEASE(branch_and_cut->ends[LAST]);
    RELEASE(branch_and_cut->branches);
}
