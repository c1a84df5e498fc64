#include "search/solver/solver.h"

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
static bool solution_stands(Solver *solver) {
    const Model *model = &solver->model;
    if (solver->solved_trail_length < 0 || !solver->relaxation.is_solved)
        return false;
    for (int32_t i = solver->solved_trail_length; i < model->trail_length; i++) {
        const Undo *undo = &model->trail.at[i];
        const Range bounds = model->variables.at[undo->variable].bounds;
        LinearColumn *column = &solver->relaxation.simplex.columns.at[undo->variable];
        if (column->high == bounds.high - bounds.low)
            continue; /* tightened twice, and seen already */
        column->value -= bounds.low - undo->bounds.low;
        column->high = bounds.high - bounds.low;
        if (column->value < -OUTSIDE || column->value > column->high + OUTSIDE)
            return false;
    }
    solver->solved_trail_length = model->trail_length;
    return true;
}

static void note_cost(Solver *solver) {
    const Relaxation *relaxation = &solver->relaxation;
    const Objective objective = relaxation->objective;
    solver->cost = objective.row == NO_ROW ? 0 : relaxation->simplex.objective;
    if (objective.row != NO_ROW)
        solver->cost += objective.sense * (double)solver->model.rows.at[objective.row].base;
}

/* Tightens all that it can without splitting, or breaks the model. */
static bool settle_node(Solver *solver, int cut_rounds, Problem *problem) {
    Model *model = &solver->model;
    Relaxation *relaxation = &solver->relaxation;
    for (;;) {
        bool has_cut = false;
        if (!model_propagate(model, solver->effort, problem))
            return false;
        if (model->is_broken || model->open_count == 0 || solution_stands(solver))
            return true;
        if (!relaxation_solve(relaxation, solver->effort, problem))
            return false;
        note_cost(solver);
        solver->solved_trail_length = model->trail_length;
        if (model->is_broken)
            return true;
        if (solver->odd_sets.apply && cut_rounds-- > 0 && relaxation->is_solved &&
            has_fraction(relaxation) &&
            !odd_sets_cut(&solver->odd_sets, relaxation, &has_cut, problem))
            return false;
        relaxation_tighten(relaxation);
        if (has_cut)
            solver->solved_trail_length = -1;
        else if (!relaxation->is_solved)
            return model_propagate(model, solver->effort, problem);
    }
}

static bool settle_root(Solver *solver, Objective objective, Problem *problem) {
    solver->solved_trail_length = -1;
    if (!relaxation_aim(&solver->relaxation, objective, solver->effort, problem))
        return false;
    relaxation_focus(&solver->relaxation);
    for (int32_t row = 0; row < solver->model.row_count; row++)
        model_queue(&solver->model, row);
    if (!model_propagate(&solver->model, solver->effort, problem))
        return false;
    relaxation_focus(&solver->relaxation);
    return settle_node(solver, ROOT_CUT_ROUNDS, problem);
}

/* ---- Opening ---- */

static const Scale *aimed_scale(const Solver *solver) {
    return &solver->encoding.scales[solver->aimed];
}

static bool find_best_sum(Solver *solver, int sense, int64_t *sum, Problem *problem) {
    Model *model = &solver->model;
    const int32_t row = aimed_scale(solver)->row;
    if (!model->is_broken && !settle_root(solver, (Objective){row, sense, false}, problem))
        return false;
    if (!model->is_broken && !relaxation_solve(&solver->relaxation, solver->effort, problem))
        return false;
    if (!model->is_broken)
        *sum = relaxation_best_sum(&solver->relaxation);
    return true;
}

static bool find_reachable(Solver *solver, Leaning leaning, Problem *problem) {
    const Row *row = &solver->model.rows.at[aimed_scale(solver)->row];
    const Measure *measure = &solver->goal->measures.at[solver->aimed];
    Span sums = row->possible;
    if (measure->floor.is_set)
        leaning |= LEANING_HIGH;
    if (measure->ceiling.is_set)
        leaning |= LEANING_LOW;
    solver->leaning = leaning;
    if ((leaning & LEANING_LOW && !find_best_sum(solver, 1, &sums.low, problem)) ||
        (leaning & LEANING_HIGH && !find_best_sum(solver, -1, &sums.high, problem)))
        return false;
    solver->reachable = scale_to_units(aimed_scale(solver), sums);
    return true;
}

bool solver_open(Solver *solver, const Goal *goal, Leaning leaning, Effort *effort,
                 Problem *problem) {
    Model *model = &solver->model;
    solver->goal = goal;
    solver->effort = effort;
    solver->reachable = ALL_UNITS;
    solver->aimed = NO_MEASURE;
    for (int i = goal->measure_count - 1; i >= 0; i--)
        if (goal->measures.at[i].prunes)
            solver->aimed = i;
    if (!encoding_build(&solver->encoding, goal, model, problem) ||
        !odd_sets_open(&solver->odd_sets, model, problem) ||
        !relaxation_open(&solver->relaxation, model, solver->odd_sets.most_rows, problem) ||
        !branching_open(&solver->branching, model, problem) ||
        !RESERVE(solver->ends[FIRST], model->variable_count, problem) ||
        !RESERVE(solver->ends[LAST], model->variable_count, problem) ||
        (solver->aimed != NO_MEASURE && !find_reachable(solver, leaning, problem)))
        return false;
    if (model->is_broken)
        solver->reachable = NO_SPAN;
    solver->root_trail_length = model->trail_length;
    return true;
}

/* The end of the range that the wanted totals lie nearer. */
static Objective choose_objective(const Solver *solver) {
    if (solver->aimed == NO_MEASURE)
        return (Objective){NO_ROW, 1, false};
    const int32_t row = aimed_scale(solver)->row;
    if (solver->leaning != LEANING_BOTH)
        return (Objective){row, solver->leaning == LEANING_HIGH ? -1 : 1, false};
    const Span reachable = solver->reachable;
    const Span wanted = spans_hull(&solver->goal->measures.at[solver->aimed].wanted);
    const int64_t below = wanted.low - reachable.low;
    const int64_t above = reachable.high - wanted.high;
    return (Objective){row, below < above ? 1 : -1,
                       LESSER(below, above) > (reachable.high - reachable.low) / INTERIOR_SHARE};
}

void solver_narrow(Solver *solver) {
    solver->solved_trail_length = -1;
    if (solver->aimed == NO_MEASURE)
        return;
    const Span wanted = spans_hull(&solver->goal->measures.at[solver->aimed].wanted);
    solver->model.rows.at[aimed_scale(solver)->row].allowed =
        scale_to_row(aimed_scale(solver), wanted);
}

static void set_end(Solver *solver, int end, const Object *member) {
    solver->has_end[end] = member;
    if (member)
        encoding_write(&solver->encoding, member, solver->ends[end].at);
}

bool solver_start(Solver *solver, const Course *course, Problem *problem) {
    solver->course = *course;
    set_end(solver, FIRST, course->backwards ? course->high : course->low);
    set_end(solver, LAST, course->backwards ? course->low : course->high);
    solver->depth = 0;
    solver->stretch_depth = -1;
    solver->must_back_up = solver->reachable.low > solver->reachable.high;
    if (solver->must_back_up)
        return true;
    model_undo(&solver->model, solver->root_trail_length);
    solver_narrow(solver);
    if (!settle_root(solver, choose_objective(solver), problem))
        return false;
    relaxation_focus(&solver->relaxation);
    solver->must_back_up = solver->model.is_broken;
    return true;
}

/* ---- Rank order ---- */

static bool rises_with_rank(const Course *course, int32_t variable) {
    return (variable == SIZE_VARIABLE || course->is_binary) != course->backwards;
}

/* While the variables so far are those of an end of the course, the next may not pass that end.
 * Returns the first that is still open, or NOWHERE once no member from here can be outside. */
static int32_t follow_ends(Solver *solver) {
    Model *model = &solver->model;
    bool is_on[2] = {solver->has_end[FIRST], solver->has_end[LAST]};
    int32_t variable = solver->course.is_by_size ? SIZE_VARIABLE : SIZE_VARIABLE + 1;
    for (; (is_on[FIRST] || is_on[LAST]) && variable < model->variable_count; variable++) {
        const int low_end = rises_with_rank(&solver->course, variable) ? FIRST : LAST;
        const int high_end = FIRST + LAST - low_end;
        model_tighten(model, variable,
                      (Range){is_on[low_end] ? solver->ends[low_end].at[variable] : 0,
                              is_on[high_end] ? solver->ends[high_end].at[variable] : INT32_MAX});
        model->work += 4;
        if (model->is_broken || model_is_open(model, variable))
            return variable;
        for (int end = FIRST; end <= LAST; end++)
            is_on[end] = is_on[end] &&
                         model->variables.at[variable].bounds.low == solver->ends[end].at[variable];
    }
    return NOWHERE;
}

/* Its earliest value, then the rest. */
static Fork split_in_order(const Solver *solver, int32_t variable) {
    const Range bounds = solver->model.variables.at[variable].bounds;
    if (rises_with_rank(&solver->course, variable))
        return (Fork){variable, {bounds.low, bounds.low}, {bounds.low + 1, bounds.high}, -1};
    return (Fork){variable, {bounds.high, bounds.high}, {bounds.low, bounds.high - 1}, -1};
}

void solver_end_at(Solver *solver, const Object *member) {
    set_end(solver, LAST, member);
    if (solver->stretch_depth < solver->depth)
        model_undo(&solver->model, solver->branches.at[solver->stretch_depth].trail_length);
    solver->depth = solver->stretch_depth;
    solver->stretch_depth = solver->solved_trail_length = -1;
    solver->must_back_up = false;
}

/* ---- The tree ---- */

static bool take_part(Solver *solver, Problem *problem) {
    const Branch *branch = &solver->branches.at[solver->depth - 1];
    const Range part = branch->is_on_second ? branch->fork.second : branch->fork.first;
    Model *model = &solver->model;
    if (!model_make_room(model, problem))
        return false;
    model_tighten(model, branch->fork.variable, part);
    if (solver->aimed != NO_MEASURE) /* it may have narrowed since the branch was made */
        model_queue(model, aimed_scale(solver)->row);
    solver->cost = NAN;
    if (!settle_node(solver, CUT_ROUNDS, problem))
        return false;
    if (isnan(solver->cost))
        solver->cost = branch->cost;
    else
        branching_learn(&solver->branching, &branch->fork, part, solver->cost - branch->cost);
    solver->must_back_up = model->is_broken;
    return true;
}

static bool branch_on(Solver *solver, Fork fork, Problem *problem) {
    if (!RESERVE(solver->branches, solver->depth, problem))
        return false;
    solver->branches.at[solver->depth++] =
        (Branch){fork, solver->model.trail_length, false, solver->cost};
    return take_part(solver, problem);
}

/* Returns whether a branch has a part left. */
static bool back_up(Solver *solver) {
    while (solver->depth > 0 && solver->branches.at[solver->depth - 1].is_on_second)
        solver->depth--;
    if (solver->depth == 0)
        return false;
    Branch *branch = &solver->branches.at[solver->depth - 1];
    model_undo(&solver->model, branch->trail_length);
    branch->is_on_second = true;
    solver->solved_trail_length = -1;
    if (solver->depth <= solver->stretch_depth)
        solver->stretch_depth = -1;
    return true;
}

static bool approach_stretch(Solver *solver, Problem *problem) {
    Model *model = &solver->model;
    const int32_t trail_length = model->trail_length;
    if (!model_make_room(model, problem))
        return false;
    const int32_t variable = follow_ends(solver);
    if (model->is_broken || model->trail_length > trail_length || solver->solved_trail_length < 0) {
        if (!settle_node(solver, CUT_ROUNDS, problem))
            return false;
        solver->must_back_up = model->is_broken;
        if (model->is_broken || model->trail_length > trail_length)
            return true;
    }
    if (variable != NOWHERE)
        return branch_on(solver, split_in_order(solver, variable), problem);
    solver->stretch_depth = solver->depth;
    solver->stretch++;
    return true;
}

Progress solver_advance(Solver *solver, Object *object, Problem *problem) {
    while (!effort_is_due_to_pause(solver->effort)) {
        bool ok = true;
        solver->model.work += WORK_PER_NODE;
        if (solver->must_back_up) {
            if (!back_up(solver))
                return PROGRESS_OVER;
            ok = take_part(solver, problem);
        } else if (solver->stretch_depth < 0) {
            ok = approach_stretch(solver, problem);
        } else if (solver->model.open_count > 0) {
            ok = branch_on(solver, branching_choose(&solver->branching, &solver->relaxation),
                           problem);
        } else {
            encoding_read(&solver->encoding, &solver->model, object);
            solver->model.work += solver->model.variable_count;
            solver->must_back_up = true;
            return PROGRESS_FOUND;
        }
        if (!ok)
            return PROGRESS_FAILED;
    }
    return PROGRESS_PAUSED;
}

void solver_free(Solver *solver) {
    encoding_free(&solver->encoding);
    model_free(&solver->model);
    relaxation_free(&solver->relaxation);
    odd_sets_free(&solver->odd_sets);
    branching_free(&solver->branching);
    RELEASE(solver->ends[FIRST]);
    RELEASE(solver->ends[LAST]);
    RELEASE(solver->branches);
}
