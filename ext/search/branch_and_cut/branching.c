#include "search/branch_and_cut/branching.h"

#include <math.h>
#include <string.h>

#define WHOLE 1e-6
#define LEAST_RISE 1e-6

bool branching_open(Branching *branching, const IntegerProgram *program, Error *error) {
    if (!RESERVE(branching->pseudocosts, program->variable_count, error))
        return false;
    memset(branching->pseudocosts.at, 0, (size_t)program->variable_count * sizeof(Pseudocosts));
    for (int up = 0; up <= 1; up++)
        branching->all_costs[up] = branching->all_trials[up] = 1;
    return true;
}

/* For a column of the basis; 0 unless it is an open variable between two whole numbers. */
static double fraction_of(const Relaxation *relaxation, int32_t column) {
    if (column >= relaxation->program->variable_count ||
        !program_is_open(relaxation->program, column))
        return 0;
    const Range bounds = relaxation->program->variables.at[column].bounds;
    const double value = relaxation_value(relaxation, column);
    if (!(value > bounds.low && value < bounds.high))
        return 0;
    const double fraction = value - (Element)value;
    return fraction > WHOLE && fraction < 1 - WHOLE ? fraction : 0;
}

static double expected_rise(const Branching *branching, int32_t variable, int up, double distance) {
    const Pseudocosts *known = &branching->pseudocosts.at[variable];
    const double usual = branching->all_costs[up] / branching->all_trials[up];
    const double cost = known->trials[up] > 0 ? known->costs[up] / known->trials[up] : usual;
    return GREATER(cost * distance, LEAST_RISE);
}

/* Into values up to `last_low` and those above. */
static Decision split_at(const IntegerProgram *program, int32_t variable, Element last_low,
                         bool rises_first) {
    const Range bounds = program->variables.at[variable].bounds;
    const Range low = {bounds.low, last_low};
    const Range high = {last_low + 1, bounds.high};
    return (Decision){variable, rises_first ? high : low, rises_first ? low : high, -1};
}

static bool is_picked(const Relaxation *relaxation, int32_t variable) {
    return relaxation->is_solved &&
           relaxation_value(relaxation, variable) >
               relaxation->program->variables.at[variable].bounds.low + 0.5;
}

Decision branching_follow(const Relaxation *relaxation, int32_t variable) {
    const IntegerProgram *program = relaxation->program;
    const Range bounds = program->variables.at[variable].bounds;
    if (!is_picked(relaxation, variable))
        return split_at(program, variable, bounds.low, !relaxation->is_solved);
    const double value = fmin(relaxation_value(relaxation, variable) + 0.5, bounds.high);
    return split_at(program, variable, (Element)value - 1, true);
}

/* With no fraction to resolve, follows the relaxation's picks, so as to find that solution first.
 */
static Decision split_whole(const Relaxation *relaxation) {
    const IntegerProgram *program = relaxation->program;
    for (int32_t place = program->open_count - 1; relaxation->is_solved && place >= 0; place--)
        if (is_picked(relaxation, program->open.at[place]))
            return branching_follow(relaxation, program->open.at[place]);
    return branching_follow(relaxation, program->open.at[program->open_count - 1]);
}

/* The size comes first: both sides of a whole number of picks often bound far better than between.
 */
Decision branching_choose(const Branching *branching, const Relaxation *relaxation) {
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
    Decision decision =
        split_at(relaxation->program, best, (Element)value, fraction_of(relaxation, best) > 0.3);
    decision.value = value;
    return decision;
}

void branching_learn(Branching *branching, const Decision *decision, Range part, double rise) {
    if (decision->value < 0)
        return;
    const int up = part.low > decision->value;
    const double cost = fmin(fmax(rise, 0), 0x1p64) /
                        (up ? part.low - decision->value : decision->value - part.high);
    Pseudocosts *known = &branching->pseudocosts.at[decision->variable];
    known->costs[up] += (float)cost;
    known->trials[up]++;
    branching->all_costs[up] += cost;
    branching->all_trials[up]++;
}
