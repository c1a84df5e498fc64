#include "search/heuristics/set_neighbourhood.h"

#include "core/work_meter.h"
#include "search/branch_and_cut/branch_and_cut.h"
#include "search/heuristics/constraint_weighting.h"
#include <stdlib.h>

enum {
    SET_PATIENCE = 2000000,
    WORK_PER_ENCODED_ENTRY = 40,
    WORK_PER_FREED_VARIABLE = 20,
    SAMPLED_SCORES = 256,
    RANDOM_GRAIN = 1 << 20
};

typedef enum Strategy {
    STRATEGY_WEIGHTING,
    STRATEGY_DIVE,          /* fixes nothing; until there is a centre and the root is solved */
    STRATEGY_CORE,          /* frees the variables that are cheap to change, by reduced cost */
    STRATEGY_RANDOM_PICKS,  /* frees some picks, and all that is not picked */
    STRATEGY_RELATED_PICKS, /* the same, for picks that could give way to each other's rivals */
    STRATEGY_COUNT
} Strategy;

typedef struct StrategyRecord {
    double freedom;
    double success; /* from 0 to 1; the latest improvements count most */
    double used;    /* its work, counted less while it has success */
    int64_t spent;
} StrategyRecord;

typedef struct SetNeighbourhood {
    Neighbourhood base;
    unsigned edition; /* of the model, whose units the program has */
    BranchAndCut tree;
    int32_t root_trail_length;
    RangeSet wanted;
    Wide wanted_key; /* the highest */
    WorkMeter meter; /* since a relaxation does not pause */
    ConstraintWeighting weighting;

    Elements centre_values;
    bool has_reduced_costs;
    ARRAY(double) reduced_costs; /* at the root */
    ARRAY(double) scores;        /* by variable; the lowest are freed */

    Strategy strategy;
    StrategyRecord records[STRATEGY_COUNT];
    int64_t spent_before; /* this round */
    Wide key_before;
    bool had_centre;
    bool is_tree_started;
} SetNeighbourhood;

static bool open_sets(Neighbourhood *base, Error *error) {
    static const Sides sides[] = {
        [SENSE_LOWEST] = SIDES_LOW, [SENSE_HIGHEST] = SIDES_HIGH, [SENSE_NEAREST] = SIDES_BOTH};
    SetNeighbourhood *sets = (SetNeighbourhood *)base;
    BranchAndCut *tree = &sets->tree;
    const IntegerProgram *program = &tree->program;
    const Sides side = sides[base->objective->sense];
    const int64_t size = model_encoded_size(base->model);
    sets->edition = base->model->edition;
    sets->has_reduced_costs = sets->had_centre = false;
    sets->strategy = STRATEGY_WEIGHTING;
    sets->spent_before = base->clock->spent;
    for (int i = 0; i < STRATEGY_COUNT; i++)
        sets->records[i] = (StrategyRecord){.freedom = base->freedom};
    base->has_moved = base->centre;
    base->is_idle = size == 0 || base->model->is_infeasible;
    if (base->is_idle)
        return true;
    if (!work_spend(base->clock, WORK_PER_ENCODED_ENTRY * size, error) ||
        !branch_and_cut_open(tree, base->model, SIDES_NONE, base->clock, error) ||
        !RESERVE(sets->wanted.list, 0, error) ||
        !RESERVE(sets->centre_values, program->variable_count, error) ||
        !RESERVE(sets->reduced_costs, program->variable_count, error) ||
        !RESERVE(sets->scores, program->variable_count, error))
        return false;
    tree->sides = side;
    tree->wanted = &sets->wanted;
    sets->wanted.count = 1;
    sets->root_trail_length = tree->root_trail_length;
    base->is_idle = program->is_infeasible;
    return weighting_open(&sets->weighting, base, program, tree->costed->scale.row,
                          (side == SIDES_LOW) - (side == SIDES_HIGH), error);
}

/* Ties with the centre are not wanted, since there may be no end of them. */
static void follow_ceiling(SetNeighbourhood *sets, bool is_new_round) {
    const Neighbourhood *base = &sets->base;
    const TotalConstraint *total = sets->tree.costed;
    const Wide key =
        wide_plus(base->ceiling, -(base->centre && wide_equal(base->ceiling, base->centre_key)));
    if (!is_new_round && !wide_less(key, sets->wanted_key))
        return;
    sets->wanted_key = key;
    sets->wanted.list.at[0] =
        range64_overlap(objective_units_up_to(base->objective, key), ranges_hull(&total->allowed));
    branch_and_cut_narrow(&sets->tree);
    sets->weighting.rows.at[total->scale.row].allowed =
        sets->tree.program.rows.at[total->scale.row].allowed;
}

/* ---- Which variables to free ---- */

static double random_share(SetNeighbourhood *sets) {
    return (neighbourhood_random(&sets->base, RANDOM_GRAIN) + 1) / (double)RANDOM_GRAIN;
}

/* A variable on which the centre and the relaxation disagree scores 0 or less, so this includes the
 * relaxation-induced neighbourhood of Danna, Rothberg and Le Pape (2005). */
static void score_by_reduced_cost(SetNeighbourhood *sets) {
    const IntegerProgram *program = &sets->tree.program;
    for (int32_t i = SIZE_VARIABLE + 1; i < program->variable_count; i++) {
        const Range bounds = program->variables.at[i].bounds;
        const Element value = sets->centre_values.at[i];
        const double cost = sets->reduced_costs.at[i];
        const double change =
            fmin(value < bounds.high ? cost : HUGE_VAL, value > bounds.low ? -cost : HUGE_VAL);
        const double share = random_share(sets);
        sets->scores.at[i] = (fmax(change, 0) + 1e-3) * share * share;
    }
}

static void score_picks_at_random(SetNeighbourhood *sets) {
    for (int32_t i = SIZE_VARIABLE + 1; i < sets->tree.program.variable_count; i++)
        sets->scores.at[i] = sets->centre_values.at[i] > 0 ? random_share(sets) : HUGE_VAL;
}

/* Each row gets a random score, and each pick the least of its rows'. A row with few picks or with
 * nearly all tells nothing of which belong together. */
static void score_picks_by_row(SetNeighbourhood *sets) {
    IntegerProgram *program = &sets->tree.program;
    score_picks_at_random(sets);
    for (int32_t index = 0; index < sets->weighting.row_count; index++) {
        const Row *row = &program->rows.at[index];
        const RowEntry *entries = program->entries.at + row->first_entry;
        const double score = random_share(sets) - 1;
        int picks = 0;
        for (int32_t i = 0; i < row->entry_count; i++)
            picks += sets->centre_values.at[entries[i].variable] > 0;
        if (picks < 2 || 2 * row->entry_count > program->variable_count)
            continue;
        for (int32_t i = 0; i < row->entry_count; i++) {
            double *own = &sets->scores.at[entries[i].variable];
            if (*own < HUGE_VAL)
                *own = fmin(*own, score + random_share(sets) / sets->weighting.row_count);
        }
    }
    program->work += 3 * program->entry_count;
}

static int compare_scores(const void *a, const void *b) {
    return THREE_WAY(*(const double *)a, *(const double *)b);
}

/* About the score below which that share of the finite scores lies, by reservoir sampling. */
static double score_at_share(SetNeighbourhood *sets, double share) {
    double sample[SAMPLED_SCORES];
    int32_t count = 0;
    for (int32_t i = SIZE_VARIABLE + 1; i < sets->tree.program.variable_count; i++) {
        if (sets->scores.at[i] == HUGE_VAL)
            continue;
        const int32_t place =
            count < SAMPLED_SCORES ? count : neighbourhood_random(&sets->base, count + 1);
        count++;
        if (place < SAMPLED_SCORES)
            sample[place] = sets->scores.at[i];
    }
    count = LESSER(count, SAMPLED_SCORES);
    qsort(sample, (size_t)count, sizeof *sample, compare_scores);
    sets->tree.program.work += 60 * count;
    return count == 0 ? 0 : sample[LESSER((int32_t)(share * count), count - 1)];
}

static bool fix_variables(SetNeighbourhood *sets, Error *error) {
    IntegerProgram *program = &sets->tree.program;
    const bool is_core = sets->strategy == STRATEGY_CORE;
    if (is_core)
        score_by_reduced_cost(sets);
    else if (sets->strategy == STRATEGY_RANDOM_PICKS)
        score_picks_at_random(sets);
    else
        score_picks_by_row(sets);
    const double highest = score_at_share(sets, sets->base.freedom);
    if (!program_make_room(program, error))
        return false;
    for (int32_t i = SIZE_VARIABLE + 1; i < program->variable_count; i++) {
        const Element value = sets->centre_values.at[i];
        if (sets->scores.at[i] > highest && program_is_open(program, i))
            program_tighten(program, i, (Range){value, is_core ? value : INT32_MAX});
    }
    program->work += WORK_PER_FREED_VARIABLE * (int64_t)program->variable_count;
    return true;
}

/* ---- Rounds ---- */

static void record_round(SetNeighbourhood *sets) {
    const Neighbourhood *base = &sets->base;
    StrategyRecord *record = &sets->records[sets->strategy];
    const int64_t work = base->clock->spent - sets->spent_before;
    if (sets->had_centre && wide_less(base->centre_key, sets->key_before)) {
        for (int i = 0; i < STRATEGY_COUNT; i++)
            sets->records[i].success *= 0.75;
        record->success += 0.25;
    }
    record->freedom = base->freedom;
    record->spent += work;
    record->used += (double)work / (0.15 + record->success);
    sets->spent_before = base->clock->spent;
    sets->key_before = base->centre_key;
    sets->had_centre = base->centre;
}

static bool is_strategy_ready(const SetNeighbourhood *sets, Strategy strategy) {
    if (strategy == STRATEGY_DIVE)
        return !sets->base.centre || !sets->has_reduced_costs;
    return strategy == STRATEGY_WEIGHTING ||
           (sets->base.centre && (strategy != STRATEGY_CORE || sets->has_reduced_costs));
}

/* One that is not ready keeps pace, so that it has no arrears to make up. */
static Strategy choose_strategy(SetNeighbourhood *sets) {
    Strategy best = STRATEGY_COUNT;
    for (Strategy each = 0; each < STRATEGY_COUNT; each++)
        if (is_strategy_ready(sets, each) &&
            (best == STRATEGY_COUNT || sets->records[each].used < sets->records[best].used))
            best = each;
    for (Strategy each = 0; each < STRATEGY_COUNT; each++)
        sets->records[each].used = fmax(sets->records[each].used, sets->records[best].used);
    return best;
}

static bool start_sets(Neighbourhood *base, Error *error) {
    SetNeighbourhood *sets = (SetNeighbourhood *)base;
    if (sets->edition != base->model->edition && !open_sets(base, error))
        return false;
    if (base->is_idle)
        return true;
    const Strategy last = sets->strategy;
    record_round(sets);
    sets->strategy = choose_strategy(sets);
    base->freedom = sets->records[sets->strategy].freedom;
    program_undo(&sets->tree.program, sets->root_trail_length);
    if (base->has_moved) {
        encoding_write(&sets->tree.encoding, base->centre, sets->centre_values.at);
        if (last != STRATEGY_WEIGHTING || sets->weighting.steps == 0)
            weighting_move_to(&sets->weighting, sets->centre_values.at);
    }
    base->has_moved = sets->is_tree_started = false;
    follow_ceiling(sets, true);
    return sets->strategy <= STRATEGY_DIVE || fix_variables(sets, error);
}

static void keep_reduced_costs(SetNeighbourhood *sets) {
    const IntegerProgram *program = &sets->tree.program;
    const Relaxation *relaxation = &sets->tree.relaxation;
    for (int32_t i = 0; i < program->variable_count; i++) {
        double cost = relaxation->costs.at[i];
        for (int32_t j = program->variables.at[i].first_link; j != NO_LINK;
             j = program->links.at[j].next)
            cost -= relaxation->simplex.duals.at[program->links.at[j].row] *
                    program->links.at[j].coefficient;
        sets->reduced_costs.at[i] = cost;
    }
    sets->has_reduced_costs = true;
}

static Progress advance_tree(SetNeighbourhood *sets, Error *error) {
    BranchAndCut *tree = &sets->tree;
    if (sets->is_tree_started)
        return branch_and_cut_advance(tree, sets->base.candidate, error);
    if (tree->program.is_infeasible)
        return PROGRESS_OVER;
    sets->is_tree_started = true;
    tree->root_trail_length = tree->program.trail_length;
    if (sets->strategy != STRATEGY_DIVE)
        simplex_clear(&tree->relaxation.simplex);
    if (!branch_and_cut_start(tree, &(LexInterval){0}, error))
        return PROGRESS_FAILED;
    if (sets->strategy == STRATEGY_DIVE)
        keep_reduced_costs(sets);
    return PROGRESS_PAUSED;
}

/* A step that outlasts the strategy's allowance ends the round. Dives are allowed more and more. */
static Progress advance_metered_tree(SetNeighbourhood *sets, Error *error) {
    WorkClock *clock = sets->base.clock;
    InterruptPoll *poll = clock->poll;
    clock->poll = meter_open(&sets->meter, poll);
    sets->meter.limit = 2 * SET_PATIENCE +
                        (sets->strategy == STRATEGY_DIVE ? sets->records[STRATEGY_DIVE].spent : 0);
    const Progress progress = advance_tree(sets, error);
    clock->poll = poll;
    return sets->meter.has_run_out ? PROGRESS_OVER : progress;
}

static Progress advance_sets(Neighbourhood *base, Error *error) {
    SetNeighbourhood *sets = (SetNeighbourhood *)base;
    if (sets->edition != base->model->edition)
        return PROGRESS_OVER;
    follow_ceiling(sets, false);
    if (sets->strategy != STRATEGY_WEIGHTING)
        return advance_metered_tree(sets, error);
    const Progress progress = weighting_advance(&sets->weighting, error);
    if (progress != PROGRESS_FOUND)
        return progress;
    encoding_read(&sets->tree.encoding, sets->weighting.values.at, base->candidate);
    sets->weighting.work += sets->tree.program.variable_count;
    return progress;
}

static void release_sets(Neighbourhood *base) {
    SetNeighbourhood *sets = (SetNeighbourhood *)base;
    branch_and_cut_free(&sets->tree);
    weighting_free(&sets->weighting);
    RELEASE(sets->wanted.list);
    RELEASE(sets->centre_values);
    RELEASE(sets->reduced_costs);
    RELEASE(sets->scores);
}

const NeighbourhoodKind set_neighbourhood_kind = {
    sizeof(SetNeighbourhood), open_sets, start_sets, advance_sets, release_sets, SET_PATIENCE};
