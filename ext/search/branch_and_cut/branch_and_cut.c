#include "search/branch_and_cut/branch_and_cut.h"

#include "search/branch_and_cut/parallel_columns.h"

#include <math.h>

enum {
    CUT_ROUNDS = 4,
    ROOT_CUT_ROUNDS = 60,
    ROUNDS_PER_TOUR_ROUND = 5, /* since a tour's program is incomplete without its cuts */
    INTERIOR_SHARE = 8,        /* totals this far inside their range need both of their bounds */
    WORK_PER_NODE = 60,
    FIRST = 0,
    LAST = 1
};

#define OUTSIDE 1e-6

/* ---- Bounding ---- */

/* Whether the relaxation's last solution is still within the bounds, and so still its best. It
 * measures variables from their low bounds, so this also moves those that have risen. */
static bool solution_stands(BranchAndCut *tree) {
    const IntegerProgram *program = &tree->program;
    if (tree->solved_trail_length < 0 || !tree->relaxation.is_solved)
        return false;
    for (int32_t i = tree->solved_trail_length; i < program->trail_length; i++) {
        const Undo *undo = &program->trail.at[i];
        const Range bounds = program->variables.at[undo->variable].bounds;
        LinearColumn *column = &tree->relaxation.simplex.columns.at[undo->variable];
        if (column->high == bounds.high - bounds.low)
            continue; /* tightened twice, and seen already */
        column->value -= bounds.low - undo->bounds.low;
        column->high = bounds.high - bounds.low;
        if (column->value < -OUTSIDE || column->value > column->high + OUTSIDE)
            return false;
    }
    tree->solved_trail_length = program->trail_length;
    return true;
}

static void note_cost(BranchAndCut *tree) {
    const Relaxation *relaxation = &tree->relaxation;
    const CostRow cost_row = relaxation->cost_row;
    tree->cost = cost_row.row == NO_ROW ? 0 : relaxation->simplex.objective;
    if (cost_row.row != NO_ROW)
        tree->cost += cost_row.sense * (double)tree->program.rows.at[cost_row.row].base;
}

static bool add_cuts(BranchAndCut *tree, Error *error) {
    if (tree->encoding.is_tour)
        return tour_cuts_add(&tree->tour_cuts, &tree->encoding, &tree->relaxation, &tree->cuts,
                             tree->clock, error);
    return !tree->odd_sets.apply ||
           odd_sets_cut(&tree->odd_sets, &tree->relaxation, &tree->cuts, error);
}

/* Tightens all that it can without branching, or finds the node infeasible. */
static bool process_node(BranchAndCut *tree, int cut_rounds, Error *error) {
    IntegerProgram *program = &tree->program;
    Relaxation *relaxation = &tree->relaxation;
    cut_rounds *= tree->encoding.is_tour ? ROUNDS_PER_TOUR_ROUND : 1;
    for (;;) {
        if (!program_propagate(program, tree->clock, error))
            return false;
        if (program->is_infeasible || program->open_count == 0 || solution_stands(tree))
            return true;
        if (!relaxation_solve(relaxation, tree->clock, error))
            return false;
        note_cost(tree);
        tree->solved_trail_length = program->trail_length;
        if (program->is_infeasible)
            return true;
        tree->cuts.round_start = program->row_count;
        if (cut_rounds-- > 0 && relaxation->is_solved && !add_cuts(tree, error))
            return false;
        relaxation_tighten(relaxation);
        work_count(tree->clock, "branch_and_cut.cuts", program->row_count - tree->cuts.round_start);
        if (cut_pool_has_new(&tree->cuts, program))
            tree->solved_trail_length = -1;
        else if (!relaxation->is_solved)
            return program_propagate(program, tree->clock, error);
    }
}

static bool process_root(BranchAndCut *tree, CostRow cost_row, Error *error) {
    tree->solved_trail_length = -1;
    relaxation_set_costs(&tree->relaxation, cost_row);
    relaxation_focus(&tree->relaxation);
    for (int32_t row = 0; row < tree->program.row_count; row++)
        program_queue(&tree->program, row);
    if (!program_propagate(&tree->program, tree->clock, error))
        return false;
    relaxation_focus(&tree->relaxation);
    return process_node(tree, ROOT_CUT_ROUNDS, error);
}

/* ---- Opening ---- */

static bool find_best_sum(BranchAndCut *tree, int sense, int64_t *sum, Error *error) {
    IntegerProgram *program = &tree->program;
    const int32_t row = tree->costed->scale.row;
    if ((!program->is_infeasible && !process_root(tree, (CostRow){row, sense, false}, error)) ||
        (!program->is_infeasible && !relaxation_solve(&tree->relaxation, tree->clock, error)))
        return false;
    if (!program->is_infeasible)
        *sum = relaxation_best_sum(&tree->relaxation);
    return true;
}

static bool find_reachable(BranchAndCut *tree, Sides sides, Error *error) {
    Range64 sums = tree->program.rows.at[tree->costed->scale.row].possible;
    if (tree->costed->floor.is_set)
        sides |= SIDES_HIGH;
    if (tree->costed->ceiling.is_set)
        sides |= SIDES_LOW;
    tree->sides = sides;
    if ((sides & SIDES_LOW && !find_best_sum(tree, 1, &sums.low, error)) ||
        (sides & SIDES_HIGH && !find_best_sum(tree, -1, &sums.high, error)))
        return false;
    tree->reachable = scale_to_units(&tree->costed->scale, sums);
    return true;
}

bool branch_and_cut_open(BranchAndCut *tree, const Model *model, Sides sides, WorkClock *clock,
                         Error *error) {
    IntegerProgram *program = &tree->program;
    tree->model = model;
    tree->clock = clock;
    tree->reachable = ALL_UNITS;
    tree->costed = model->pruning_totals > 0 ? (const TotalConstraint *)model->pruning.at[0] : NULL;
    tree->wanted = tree->costed ? &tree->costed->wanted : NULL;
    if (!model_encode(model, &tree->encoding, program, error) ||
        (!tree->encoding.is_tour &&
         ((tree->merges_columns && !merge_parallel_columns(&tree->encoding, clock, error)) ||
          !odd_sets_open(&tree->odd_sets, program, error))))
        return false;
    tree->cuts = cut_pool_of(program);
    if (!relaxation_open(&tree->relaxation, program,
                         program->row_count +
                             (tree->encoding.is_tour || tree->odd_sets.apply ? MAX_CUTS : 0),
                         error) ||
        !branching_open(&tree->branching, program, error) ||
        !RESERVE(tree->ends[FIRST], program->variable_count, error) ||
        !RESERVE(tree->ends[LAST], program->variable_count, error) ||
        (tree->costed && !find_reachable(tree, sides, error)))
        return false;
    if (program->is_infeasible)
        tree->reachable = NO_RANGE64;
    tree->root_trail_length = program->trail_length;
    return true;
}

/* The end of the range that the wanted totals lie nearer. */
static CostRow choose_cost_row(const BranchAndCut *tree) {
    if (!tree->costed)
        return (CostRow){NO_ROW, 1, false};
    const int32_t row = tree->costed->scale.row;
    if (tree->sides != SIDES_BOTH)
        return (CostRow){row, tree->sides == SIDES_HIGH ? -1 : 1, false};
    const Range64 reachable = tree->reachable;
    const Range64 wanted = ranges_hull(tree->wanted);
    const int64_t below = wanted.low - reachable.low;
    const int64_t above = reachable.high - wanted.high;
    return (CostRow){row, below < above ? 1 : -1,
                     LESSER(below, above) > (reachable.high - reachable.low) / INTERIOR_SHARE};
}

void branch_and_cut_narrow(BranchAndCut *tree) {
    tree->solved_trail_length = -1;
    if (!tree->costed)
        return;
    tree->program.rows.at[tree->costed->scale.row].allowed =
        scale_to_row(&tree->costed->scale, ranges_hull(tree->wanted));
}

static void set_end(BranchAndCut *tree, int end, const Object *member) {
    tree->has_end[end] = member;
    if (member)
        encoding_write(&tree->encoding, member, tree->ends[end].at);
}

bool branch_and_cut_start(BranchAndCut *tree, const LexInterval *interval, Error *error) {
    tree->interval = *interval;
    set_end(tree, FIRST, interval->backwards ? interval->high : interval->low);
    set_end(tree, LAST, interval->backwards ? interval->low : interval->high);
    tree->depth = 0;
    tree->segment_depth = -1;
    tree->must_back_up = tree->reachable.low > tree->reachable.high;
    if (tree->must_back_up)
        return true;
    program_undo(&tree->program, tree->root_trail_length);
    branch_and_cut_narrow(tree);
    if (!process_root(tree, choose_cost_row(tree), error))
        return false;
    relaxation_focus(&tree->relaxation);
    tree->must_back_up = tree->program.is_infeasible;
    return true;
}

/* ---- Rank order ---- */

static bool rises_with_rank(const LexInterval *interval, int32_t variable) {
    return (variable == SIZE_VARIABLE || interval->is_binary) != interval->backwards;
}

/* While the variables so far are those of an end of the interval, the next may not pass that end.
 * Returns the first that is still open, or NOWHERE once no member from here can be outside. */
static int32_t follow_ends(BranchAndCut *tree) {
    IntegerProgram *program = &tree->program;
    bool is_on[2] = {tree->has_end[FIRST], tree->has_end[LAST]};
    int32_t variable = tree->interval.is_by_size ? SIZE_VARIABLE : encoding_first(&tree->encoding);
    while ((is_on[FIRST] || is_on[LAST]) && variable < encoding_end(&tree->encoding)) {
        const int low_end = rises_with_rank(&tree->interval, variable) ? FIRST : LAST;
        const int high_end = FIRST + LAST - low_end;
        program_tighten(program, variable,
                        (Range){is_on[low_end] ? tree->ends[low_end].at[variable] : 0,
                                is_on[high_end] ? tree->ends[high_end].at[variable] : INT32_MAX});
        program->work += 4;
        if (program->is_infeasible || program_is_open(program, variable))
            return variable;
        const Element value = program->variables.at[variable].bounds.low;
        for (int end = FIRST; end <= LAST; end++)
            is_on[end] = is_on[end] && value == tree->ends[end].at[variable];
        variable = encoding_next(&tree->encoding, variable, value);
    }
    return NOWHERE;
}

/* Its earliest value, then the rest. */
static Decision split_in_order(const BranchAndCut *tree, int32_t variable) {
    const Range bounds = tree->program.variables.at[variable].bounds;
    if (rises_with_rank(&tree->interval, variable))
        return (Decision){variable, {bounds.low, bounds.low}, {bounds.low + 1, bounds.high}, -1};
    return (Decision){variable, {bounds.high, bounds.high}, {bounds.low, bounds.high - 1}, -1};
}

void branch_and_cut_end_at(BranchAndCut *tree, const Object *member) {
    set_end(tree, LAST, member);
    if (tree->segment_depth < tree->depth)
        program_undo(&tree->program, tree->branches.at[tree->segment_depth].trail_length);
    tree->depth = tree->segment_depth;
    tree->segment_depth = tree->solved_trail_length = -1;
    tree->must_back_up = false;
}

/* ---- The tree ---- */

static bool take_part(BranchAndCut *tree, Error *error) {
    const Branch *branch = &tree->branches.at[tree->depth - 1];
    const Range part = branch->is_on_second ? branch->decision.second : branch->decision.first;
    IntegerProgram *program = &tree->program;
    if (!program_make_room(program, error))
        return false;
    program_tighten(program, branch->decision.variable, part);
    if (tree->costed) /* it may have narrowed since the branch was made */
        program_queue(program, tree->costed->scale.row);
    tree->cost = NAN;
    if (!process_node(tree, CUT_ROUNDS, error))
        return false;
    if (isnan(tree->cost))
        tree->cost = branch->cost;
    else
        branching_learn(&tree->branching, &branch->decision, part, tree->cost - branch->cost);
    tree->must_back_up = program->is_infeasible;
    return true;
}

static bool branch_on(BranchAndCut *tree, Decision decision, Error *error) {
    if (!RESERVE(tree->branches, tree->depth, error))
        return false;
    tree->branches.at[tree->depth++] =
        (Branch){decision, tree->program.trail_length, false, tree->cost};
    return take_part(tree, error);
}

/* Returns whether a branch has a part left. */
static bool back_up(BranchAndCut *tree) {
    while (tree->depth > 0 && tree->branches.at[tree->depth - 1].is_on_second)
        tree->depth--;
    if (tree->depth == 0)
        return false;
    Branch *branch = &tree->branches.at[tree->depth - 1];
    program_undo(&tree->program, branch->trail_length);
    branch->is_on_second = true;
    tree->solved_trail_length = -1;
    if (tree->depth <= tree->segment_depth)
        tree->segment_depth = -1;
    return true;
}

/* Aggregates come before their items. Those then matter to no bound, so they go in rank order, and
 * the first of countless ties comes first. */
static Decision choose_decision(BranchAndCut *tree) {
    IntegerProgram *program = &tree->program;
    const int32_t first_aggregate = encoding_end(&tree->encoding);
    const Decision decision = branching_choose(&tree->branching, &tree->relaxation);
    if (first_aggregate == program->variable_count || decision.value >= 0 ||
        (tree->encoding.is_tour && decision.variable >= first_aggregate))
        return decision;
    int32_t variable = first_aggregate;
    while (variable < program->variable_count && !program_is_open(program, variable))
        variable++;
    if (variable < program->variable_count)
        return branching_follow(&tree->relaxation, variable);
    variable = SIZE_VARIABLE + 1;
    while (variable < first_aggregate && !program_is_open(program, variable))
        variable++;
    program->work += variable;
    return variable < first_aggregate ? split_in_order(tree, variable) : decision;
}

static bool approach_segment(BranchAndCut *tree, Error *error) {
    IntegerProgram *program = &tree->program;
    const int32_t trail_length = program->trail_length;
    if (!program_make_room(program, error))
        return false;
    const int32_t variable = follow_ends(tree);
    if (program->is_infeasible || program->trail_length > trail_length ||
        tree->solved_trail_length < 0) {
        if (!process_node(tree, CUT_ROUNDS, error))
            return false;
        tree->must_back_up = program->is_infeasible;
        if (program->is_infeasible || program->trail_length > trail_length)
            return true;
    }
    if (variable != NOWHERE)
        return branch_on(tree, split_in_order(tree, variable), error);
    tree->segment_depth = tree->depth;
    tree->segment++;
    return true;
}

Progress branch_and_cut_advance(BranchAndCut *tree, Object *object, Error *error) {
    while (!work_is_due_to_pause(tree->clock)) {
        bool ok = true;
        tree->program.work += WORK_PER_NODE;
        work_count(tree->clock, "branch_and_cut.nodes", 1);
        if (tree->must_back_up) {
            if (!back_up(tree))
                return PROGRESS_OVER;
            ok = take_part(tree, error);
        } else if (tree->segment_depth < 0) {
            ok = approach_segment(tree, error);
        } else if (tree->program.open_count > 0) {
            ok = branch_on(tree, choose_decision(tree), error);
        } else {
            tree->program.work += tree->program.variable_count;
            tree->must_back_up = true;
            if (encoding_read(&tree->encoding, NULL, object))
                return PROGRESS_FOUND;
        }
        if (!ok)
            return PROGRESS_FAILED;
    }
    return PROGRESS_PAUSED;
}

void branch_and_cut_free(BranchAndCut *tree) {
    encoding_free(&tree->encoding);
    tour_cuts_free(&tree->tour_cuts);
    program_free(&tree->program);
    relaxation_free(&tree->relaxation);
    odd_sets_free(&tree->odd_sets);
    RELEASE(tree->branching.pseudocosts);
    RELEASE(tree->ends[FIRST]);
    RELEASE(tree->ends[LAST]);
    RELEASE(tree->branches);
}
