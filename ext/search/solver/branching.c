#include "search/solver/branching.h"

#include <math.h>
#include <string.h>

#define WHOLE 1e-6
#define LEAST_RISE 1e-6

bool branching_open(Branching *branching, const Model *model, Problem *problem) {
    if (!RESERVE(branching->histories, model->variable_count, problem))
        return false;
    memset(branching->histories.at, 0, (size_t)model->variable_count * sizeof(History));
    for (int up = 0; up <= 1; up++)
        branching->all_costs[up] = branching->all_trials[up] = 1;
    return true;
}

/* For a column of the basis; 0 unless it is an open variable between two whole numbers. */
static double fraction_of(const Relaxation *relaxation, int32_t column) {
    if (column >= relaxation->model->variable_count || !model_is_open(relaxation->model, column))
        return 0;
    const Range bounds = relaxation->model->variables.at[column].bounds;
    const double value = relaxation_value(relaxation, column);
    if (!(value > bounds.low && value < bounds.high))
        return 0;
    const double fraction = value - (Element)value;
    return fraction > WHOLE && fraction < 1 - WHOLE ? fraction : 0;
}

bool has_fraction(const Relaxation *relaxation) {
    const Basis *basis = &relaxation->simplex.basis;
    for (int position = 0; position < basis->size; position++)
        if (fraction_of(relaxation, basis->columns.at[position]) > 0)
            return true;
    return false;
}

static double expected_rise(const Branching *branching, int32_t variable, int up, double distance) {
    const History *history = &branching->histories.at[variable];
    const double usual = branching->all_costs[up] / branching->all_trials[up];
    const double cost = history->trials[up] > 0 ? history->costs[up] / history->trials[up] : usual;
    return GREATER(cost * distance, LEAST_RISE);
}

/* Into values up to `last_low` and those above. */
static Fork split_at(const Model *model, int32_t variable, Element last_low, bool rises_first) {
    const Range bounds = model->variables.at[variable].bounds;
    const Range low = {bounds.low, last_low};
    const Range high = {last_low + 1, bounds.high};
    return (Fork){variable, rises_first ? high : low, rises_first ? low : high, -1};
}

/* With no fraction to resolve, follows the relaxation's picks, so as to find that solution first.
 */
static Fork split_whole(const Relaxation *relaxation) {
    const Model *model = relaxation->model;
    for (int32_t place = model->open_count - 1; relaxation->is_solved && place >= 0; place--) {
        const int32_t variable = model->open.at[place];
        const Range bounds = model->variables.at[variable].bounds;
        const double value = relaxation_value(relaxation, variable);
        if (value > bounds.low + 0.5)
            return split_at(model, variable, (Element)fmin(value + 0.5, bounds.high) - 1, true);
    }
    const int32_t variable = model->open.at[model->open_count - 1];
    return split_at(model, variable, model->variables.at[variable].bounds.low,
                    !relaxation->is_solved);
}

/* The size comes first: both sides of a whole number of picks often bound far better than between.
 */
Fork branching_choose(const Branching *branching, const Relaxation *relaxation) {
    const Basis *basis = &relaxation->simplex.basis;
    int32_t best = NOWHERE;
    double best_score = 0;
    for (int position = 0; relaxation->is_solved && position < basis->size; position++) {
        const int32_t variable = basis->columns.at[position];
        const double fraction = fraction_of(relaxation, variable);
        if (fraction == 0)
            continue;
        const double score = variable == SIZE_VARIABLE
                                 ? HUGE_VAL
                                 : expected_rise(branching, variable, 0, fraction) *
                                       expected_rise(branching, variable, 1, 1 - fraction);
        if (score > best_score) {
            best_score = score;
            best = variable;
        }
    }
    if (best == NOWHERE)
        return split_whole(relaxation);
    const double value = relaxation_value(relaxation, best);
    Fork fork =
        split_at(relaxation->model, best, (Element)value, fraction_of(relaxation, best) > 0.3);
    fork.value = value;
    return fork;
}

void branching_learn(Branching *branching, const Fork *fork, Range part, double rise) {
    if (fork->value < 0)
        return;
    const int up = part.low > fork->value;
    const double cost =
        fmin(fmax(rise, 0), 0x1p64) / (up ? part.low - fork->value : fork->value - part.high);
    History *history = &branching->histories.at[fork->variable];
    history->costs[up] += (float)cost;
    history->trials[up]++;
    branching->all_costs[up] += cost;
    branching->all_trials[up]++;
}

void branching_free(Branching *branching) {
    RELEASE(branching->histories);
}
