#include "search/branch_and_cut/relaxation.h"

#include "core/hash.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { FEWEST_NEW_SLOTS = 8, MOST_ROUNDS = 40 };

/* Costs are perturbed against degeneracy. They are whole numbers, so these perturbations leave a
 * bound almost as it was. */
#define PERTURBATION 1e-5
#define RELATIVE_PERTURBATION 1e-14
#define BREACH_TOLERANCE 1e-7

bool relaxation_open(Relaxation *relaxation, IntegerProgram *program, int32_t most_rows,
                     Error *error) {
    relaxation->program = program;
    relaxation->cost_row.sense = 0;
    if (!simplex_open(&relaxation->simplex, program, most_rows, error) ||
        !RESERVE(relaxation->costs, program->variable_count, error) ||
        !RESERVE(relaxation->least_costs, program->variable_count, error) ||
        !RESERVE(relaxation->candidates, most_rows, error) ||
        !RESERVE(relaxation->sums, most_rows, error))
        return false;
    memset(relaxation->sums.at, 0, (size_t)most_rows * sizeof(double));
    return true;
}

/* From 1 to 2, with no pattern that a program could share. */
static double scatter(int32_t variable) {
    return 1 + (double)(hash_word((uint64_t)variable + 1) >> 40) * 0x1p-24;
}

void relaxation_set_costs(Relaxation *relaxation, CostRow cost_row) {
    const IntegerProgram *program = relaxation->program;
    const CostRow old = relaxation->cost_row;
    double *costs = relaxation->costs.at;
    relaxation->cost_row = cost_row;
    if (old.is_also_constraint && !cost_row.is_also_constraint)
        simplex_clear(&relaxation->simplex);
    if (old.row == cost_row.row && old.sense == cost_row.sense)
        return;
    memset(costs, 0, (size_t)program->variable_count * sizeof *costs);
    if (cost_row.row != NO_ROW) {
        const Row *row = &program->rows.at[cost_row.row];
        const RowEntry *entries = program->entries.at + row->first_entry;
        for (int32_t i = 0; i < row->entry_count; i++)
            costs[entries[i].variable] = cost_row.sense * (double)entries[i].coefficient;
    }
    for (int32_t i = 0; i < program->variable_count; i++)
        relaxation->simplex.columns.at[i].cost =
            costs[i] + scatter(i) * (PERTURBATION + RELATIVE_PERTURBATION * fabs(costs[i]));
    simplex_clear(&relaxation->simplex);
}

/* ---- Lazy rows ---- */

void relaxation_consider_row(Relaxation *relaxation, int32_t row) {
    relaxation->candidates.at[relaxation->candidate_count++] = row;
}

void relaxation_focus(Relaxation *relaxation) {
    IntegerProgram *program = relaxation->program;
    program_focus(program);
    relaxation->candidate_count = 0;
    for (int32_t i = 0; i < program->row_count; i++) {
        const Row *row = &program->rows.at[i];
        const bool can_break = !row->is_only_propagated && (row->possible.low < row->allowed.low ||
                                                            row->possible.high > row->allowed.high);
        if (i == relaxation->cost_row.row ? relaxation->cost_row.is_also_constraint : can_break)
            relaxation_consider_row(relaxation, i);
    }
}

static void add_to_sums(Relaxation *relaxation, bool clears) {
    IntegerProgram *program = relaxation->program;
    const Link *links = program->links.at;
    for (int32_t place = 0; place < program->open_count; place++) {
        const int32_t variable = program->open.at[place];
        const double value = relaxation->simplex.columns.at[variable].value;
        if (value == 0)
            continue;
        for (int32_t i = program->variables.at[variable].first_link; i != NO_LINK;
             i = links[i].next) {
            double *sum = &relaxation->sums.at[links[i].row];
            *sum = clears ? 0 : *sum + value * links[i].coefficient;
            program->work += 2;
        }
    }
    program->work += program->open_count + relaxation->candidate_count;
}

/* A few at first, since the first rows often mend the rest. */
static bool add_violated_rows(Relaxation *relaxation, bool *found_any, Error *error) {
    Basis *basis = &relaxation->simplex.basis;
    const int old_size = basis->size;
    const int most = LESSER(old_size + GREATER(old_size, FEWEST_NEW_SLOTS), MAX_RELAXED_ROWS);
    bool is_summed = false;
    bool ok = true;
    for (int32_t i = 0; ok && i < relaxation->candidate_count && basis->size < most; i++) {
        const int32_t index = relaxation->candidates.at[i];
        if (basis->slots.at[index] != NOWHERE)
            continue;
        if (!is_summed)
            add_to_sums(relaxation, false);
        is_summed = true;
        const Row *row = &relaxation->program->rows.at[index];
        const Range64 window = row_window(row);
        const double sum = relaxation->sums.at[index];
        const double tolerance = BREACH_TOLERANCE * (double)row->largest;
        if (sum < (double)window.low - tolerance || sum > (double)window.high + tolerance)
            ok = basis_add_row(basis, index, error);
    }
    if (is_summed)
        add_to_sums(relaxation, true);
    *found_any = basis->size > old_size;
    return ok;
}

/* ---- Proof ---- */

/* A true lower bound on the costs, or on 0 if they are NULL, whatever the multipliers are. Fills in
 * `least_costs`. Gives NaN if they are absurd, which proves nothing. */
static double prove_bound(Relaxation *relaxation, const double *multipliers, const double *costs) {
    IntegerProgram *program = relaxation->program;
    const Basis *basis = &relaxation->simplex.basis;
    const Link *links = program->links.at;
    const double rounding = (basis->size + 4) * DBL_EPSILON;
    double bound = 0;
    double magnitudes = 0;
    for (int slot = 0; slot < basis->size; slot++) {
        const double multiplier = multipliers[basis->rows.at[slot]];
        const Range64 window = row_window(&program->rows.at[basis->rows.at[slot]]);
        const double term = multiplier * (double)(multiplier > 0 ? window.low : window.high);
        bound += term;
        magnitudes += fabs(term);
    }
    int64_t work = 0;
    int32_t terms = basis->size + 4;
    for (int32_t place = 0; place < program->open_count; place++) {
        const int32_t index = program->open.at[place];
        const Variable *variable = &program->variables.at[index];
        double cost = costs ? costs[index] : 0;
        double size = fabs(cost);
        for (int32_t i = variable->first_link; i != NO_LINK; i = links[i].next, work += 2) {
            const double term = multipliers[links[i].row] * links[i].coefficient;
            cost -= term;
            size += fabs(term);
        }
        cost -= rounding * size;
        relaxation->least_costs.at[index] = cost;
        if (cost >= 0)
            continue;
        const double term = cost * (variable->bounds.high - variable->bounds.low);
        bound += term;
        magnitudes -= term;
        terms++;
    }
    program->work += work + 4 * program->open_count;
    return bound - terms * DBL_EPSILON * magnitudes;
}

/* The most that the open variables may cost, rounded up. */
static double budget_of(const Relaxation *relaxation) {
    if (relaxation->cost_row.row == NO_ROW)
        return 0;
    const Range64 window = row_window(&relaxation->program->rows.at[relaxation->cost_row.row]);
    const double budget = (double)(relaxation->cost_row.sense > 0 ? window.high : -window.low);
    return budget + DBL_EPSILON * fabs(budget);
}

bool relaxation_solve(Relaxation *relaxation, WorkClock *clock, Error *error) {
    Simplex *simplex = &relaxation->simplex;
    IntegerProgram *program = relaxation->program;
    const double budget = budget_of(relaxation);
    double cutoff = relaxation->cost_row.row == NO_ROW ? HUGE_VAL : budget + 0.02;
    SimplexStatus status = STATUS_UNFINISHED;
    for (int round = 0; round < MOST_ROUNDS && status == STATUS_UNFINISHED; round++) {
        bool has_new_rows = false;
        if (!simplex_solve(simplex, cutoff, clock, &status, error) ||
            (status == STATUS_OPTIMAL && !add_violated_rows(relaxation, &has_new_rows, error)))
            return false;
        if (status == STATUS_INFEASIBLE)
            program->is_infeasible = prove_bound(relaxation, simplex->ray.at, NULL) > 0;
        if (status == STATUS_TOO_COSTLY) {
            program->is_infeasible =
                prove_bound(relaxation, simplex->duals.at, relaxation->costs.at) > budget;
            cutoff = HUGE_VAL;
        }
        if (program->is_infeasible)
            return true;
        if (has_new_rows || status == STATUS_TOO_COSTLY)
            status = STATUS_UNFINISHED;
    }
    relaxation->is_solved = status == STATUS_OPTIMAL;
    relaxation->bound = prove_bound(relaxation, simplex->duals.at, relaxation->costs.at);
    program->is_infeasible = relaxation->bound > budget;
    if (!isfinite(relaxation->bound)) {
        program->is_infeasible = relaxation->is_solved = false;
        relaxation->bound = -HUGE_VAL;
        simplex_clear(simplex);
    }
    return true;
}

/* Backwards, because fixing a variable moves the last open one into its place. */
void relaxation_tighten(Relaxation *relaxation) {
    IntegerProgram *program = relaxation->program;
    const double spare = (budget_of(relaxation) - relaxation->bound) * (1 + 8 * DBL_EPSILON);
    for (int32_t place = program->open_count - 1; place >= 0; place--) {
        const int32_t variable = program->open.at[place];
        const Range bounds = program->variables.at[variable].bounds;
        const double cost = relaxation->least_costs.at[variable];
        if (!(fabs(cost) * (bounds.high - bounds.low) > spare))
            continue;
        const Element reach = (Element)(spare / fabs(cost));
        if (program->trail_length > MAX_NARROWING_TRAIL && reach > 0)
            continue;
        program_tighten(program, variable,
                        cost > 0 ? (Range){bounds.low, bounds.low + reach}
                                 : (Range){bounds.high - reach, bounds.high});
    }
}

int64_t relaxation_best_sum(const Relaxation *relaxation) {
    const Row *row = &relaxation->program->rows.at[relaxation->cost_row.row];
    const int64_t cost = (int64_t)ceil(fmax(relaxation->bound, -2.0 * (double)MAX_ROW_SUM));
    return relaxation->cost_row.sense > 0 ? GREATER(row->base + cost, row->possible.low)
                                          : LESSER(row->base - cost, row->possible.high);
}

void relaxation_free(Relaxation *relaxation) {
    simplex_free(&relaxation->simplex);
    RELEASE(relaxation->costs);
    RELEASE(relaxation->least_costs);
    RELEASE(relaxation->candidates);
    RELEASE(relaxation->sums);
}
