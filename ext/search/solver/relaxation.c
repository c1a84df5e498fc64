#include "search/solver/relaxation.h"

#include "core/limits.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { FEWEST_NEW_SLOTS = 8, MOST_ROUNDS = 40 };

/* Costs are whole numbers, so these nudges leave a bound almost as it was. */
#define NUDGE 1e-5
#define RELATIVE_NUDGE 1e-14
#define BREACH_TOLERANCE 1e-7

bool relaxation_open(Relaxation *relaxation, Model *model, int32_t most_rows, Problem *problem) {
    relaxation->model = model;
    relaxation->objective.sense = 0;
    if (!simplex_open(&relaxation->simplex, model, most_rows, problem) ||
        !RESERVE(relaxation->costs, model->variable_count, problem) ||
        !RESERVE(relaxation->least_costs, model->variable_count, problem) ||
        !RESERVE(relaxation->watched, most_rows, problem) ||
        !RESERVE(relaxation->sums, most_rows, problem))
        return false;
    memset(relaxation->sums.at, 0, (size_t)most_rows * sizeof(double));
    return true;
}

/* From 1 to 2, with no pattern that a model could share. */
static double scatter(int32_t variable) {
    uint64_t hash = (uint64_t)(variable + 1) * UINT64_C(0x9E3779B97F4A7C15);
    hash = (hash ^ hash >> 32) * UINT64_C(0x9E3779B97F4A7C15);
    return 1 + (double)(hash >> 40) * 0x1p-24;
}

bool relaxation_aim(Relaxation *relaxation, Objective objective, Effort *effort, Problem *problem) {
    const Model *model = relaxation->model;
    const Objective old = relaxation->objective;
    double *costs = relaxation->costs.at;
    relaxation->objective = objective;
    if (old.is_also_rule && !objective.is_also_rule)
        simplex_clear(&relaxation->simplex);
    if (old.row == objective.row && old.sense == objective.sense)
        return true;
    memset(costs, 0, (size_t)model->variable_count * sizeof *costs);
    if (objective.row != NO_ROW) {
        const Row *row = &model->rows.at[objective.row];
        const RowEntry *entries = model->entries.at + row->first_entry;
        for (int32_t i = 0; i < row->entry_count; i++)
            costs[entries[i].variable] = objective.sense * (double)entries[i].coefficient;
    }
    for (int32_t i = 0; i < model->variable_count; i++)
        relaxation->simplex.columns.at[i].cost =
            costs[i] + scatter(i) * (NUDGE + RELATIVE_NUDGE * fabs(costs[i]));
    simplex_clear(&relaxation->simplex);
    return simplex_refresh(&relaxation->simplex, effort, problem);
}

/* ---- Which rows to heed ---- */

void relaxation_watch(Relaxation *relaxation, int32_t row) {
    relaxation->watched.at[relaxation->watched_count++] = row;
}

void relaxation_focus(Relaxation *relaxation) {
    Model *model = relaxation->model;
    model_focus(model);
    relaxation->watched_count = 0;
    for (int32_t i = 0; i < model->row_count; i++) {
        const Row *row = &model->rows.at[i];
        const bool can_break =
            row->possible.low < row->allowed.low || row->possible.high > row->allowed.high;
        if (i == relaxation->objective.row ? relaxation->objective.is_also_rule : can_break)
            relaxation_watch(relaxation, i);
    }
}

static void add_to_sums(Relaxation *relaxation, bool clears) {
    Model *model = relaxation->model;
    const Link *links = model->links.at;
    for (int32_t place = 0; place < model->open_count; place++) {
        const int32_t variable = model->open.at[place];
        const double value = relaxation->simplex.columns.at[variable].value;
        if (value == 0)
            continue;
        for (int32_t i = model->variables.at[variable].first_link; i != NO_LINK;
             i = links[i].next) {
            double *sum = &relaxation->sums.at[links[i].row];
            *sum = clears ? 0 : *sum + value * links[i].coefficient;
            model->work += 2;
        }
    }
    model->work += model->open_count + relaxation->watched_count;
}

/* A few at first, since the first rows often mend the rest. */
static bool heed_broken_rows(Relaxation *relaxation, bool *found_any, Problem *problem) {
    Basis *basis = &relaxation->simplex.basis;
    const int old_size = basis->size;
    const int most = LESSER(old_size + GREATER(old_size, FEWEST_NEW_SLOTS), MAX_RELAXED_ROWS);
    bool is_summed = false;
    bool ok = true;
    for (int32_t i = 0; ok && i < relaxation->watched_count && basis->size < most; i++) {
        const int32_t index = relaxation->watched.at[i];
        if (basis->slots.at[index] != NOWHERE)
            continue;
        if (!is_summed)
            add_to_sums(relaxation, false);
        is_summed = true;
        const Row *row = &relaxation->model->rows.at[index];
        const Span window = row_window(row);
        const double sum = relaxation->sums.at[index];
        const double tolerance = BREACH_TOLERANCE * (double)row->largest;
        if (sum < (double)window.low - tolerance || sum > (double)window.high + tolerance)
            ok = basis_add_row(basis, index, problem);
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
    Model *model = relaxation->model;
    const Basis *basis = &relaxation->simplex.basis;
    const Link *links = model->links.at;
    const double rounding = (basis->size + 4) * DBL_EPSILON;
    double bound = 0;
    double magnitudes = 0;
    for (int slot = 0; slot < basis->size; slot++) {
        const double multiplier = multipliers[basis->rows.at[slot]];
        const Span window = row_window(&model->rows.at[basis->rows.at[slot]]);
        const double term = multiplier * (double)(multiplier > 0 ? window.low : window.high);
        bound += term;
        magnitudes += fabs(term);
    }
    int64_t work = 0;
    int32_t terms = basis->size + 4;
    for (int32_t place = 0; place < model->open_count; place++) {
        const int32_t index = model->open.at[place];
        const Variable *variable = &model->variables.at[index];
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
    model->work += work + 4 * model->open_count;
    return bound - terms * DBL_EPSILON * magnitudes;
}

/* The most that the open variables may cost, rounded up. */
static double budget_of(const Relaxation *relaxation) {
    if (relaxation->objective.row == NO_ROW)
        return 0;
    const Span window = row_window(&relaxation->model->rows.at[relaxation->objective.row]);
    const double budget = (double)(relaxation->objective.sense > 0 ? window.high : -window.low);
    return budget + DBL_EPSILON * fabs(budget);
}

bool relaxation_solve(Relaxation *relaxation, Effort *effort, Problem *problem) {
    Simplex *simplex = &relaxation->simplex;
    Model *model = relaxation->model;
    const double budget = budget_of(relaxation);
    double cutoff = relaxation->objective.row == NO_ROW ? HUGE_VAL : budget + 0.02;
    Verdict verdict = VERDICT_UNFINISHED;
    for (int round = 0; round < MOST_ROUNDS && verdict == VERDICT_UNFINISHED; round++) {
        bool has_new_rows = false;
        if (!simplex_solve(simplex, cutoff, effort, &verdict, problem) ||
            (verdict == VERDICT_OPTIMAL && !heed_broken_rows(relaxation, &has_new_rows, problem)))
            return false;
        if (verdict == VERDICT_INFEASIBLE)
            model->is_broken = prove_bound(relaxation, simplex->ray.at, NULL) > 0;
        if (verdict == VERDICT_TOO_COSTLY) {
            model->is_broken =
                prove_bound(relaxation, simplex->duals.at, relaxation->costs.at) > budget;
            cutoff = HUGE_VAL;
        }
        if (model->is_broken)
            return true;
        if (has_new_rows || verdict == VERDICT_TOO_COSTLY)
            verdict = VERDICT_UNFINISHED;
    }
    relaxation->is_solved = verdict == VERDICT_OPTIMAL;
    relaxation->bound = prove_bound(relaxation, simplex->duals.at, relaxation->costs.at);
    model->is_broken = relaxation->bound > budget;
    if (!isfinite(relaxation->bound)) {
        model->is_broken = relaxation->is_solved = false;
        relaxation->bound = -HUGE_VAL;
        simplex_clear(simplex);
    }
    return true;
}

/* Backwards, because fixing a variable moves the last open one into its place. */
void relaxation_tighten(Relaxation *relaxation) {
    Model *model = relaxation->model;
    const double spare = (budget_of(relaxation) - relaxation->bound) * (1 + 8 * DBL_EPSILON);
    for (int32_t place = model->open_count - 1; place >= 0; place--) {
        const int32_t variable = model->open.at[place];
        const Range bounds = model->variables.at[variable].bounds;
        const double cost = relaxation->least_costs.at[variable];
        if (!(fabs(cost) * (bounds.high - bounds.low) > spare))
            continue;
        const Element reach = (Element)(spare / fabs(cost));
        if (model->trail_length > LONG_TRAIL && reach > 0)
            continue;
        model_tighten(model, variable,
                      cost > 0 ? (Range){bounds.low, bounds.low + reach}
                               : (Range){bounds.high - reach, bounds.high});
    }
}

int64_t relaxation_best_sum(const Relaxation *relaxation) {
    const Row *row = &relaxation->model->rows.at[relaxation->objective.row];
    const int64_t cost = (int64_t)ceil(fmax(relaxation->bound, -2.0 * (double)MAX_ROW_SUM));
    return relaxation->objective.sense > 0 ? GREATER(row->base + cost, row->possible.low)
                                           : LESSER(row->base - cost, row->possible.high);
}

void relaxation_free(Relaxation *relaxation) {
    simplex_free(&relaxation->simplex);
    RELEASE(relaxation->costs);
    RELEASE(relaxation->least_costs);
    RELEASE(relaxation->watched);
    RELEASE(relaxation->sums);
}
