#include "search/first_fail/first_fail.h"

#include "core/hash.h"

enum { WORK_PER_WEIGHED_ROW = 2, WORK_PER_PROBE_WORK = 8, FAILURES_PER_VARIABLE = 1 };

/* Totals are left to the search in rank order, which has suffix bounds and a relaxation. */
bool first_fail_suits(Model *model, bool *suits, Error *error) {
    const Space *space = model->space;
    const bool is_per_axis = space->family->picking == PICKING_PER_AXIS;
    const bool is_set = space->family->picking == PICKING_ONCE && !space->shape.multiset &&
                        space->family->layout == LAYOUT_ASCENDING;
    *suits = (is_set || is_per_axis) && !model->is_infeasible && !model_limits_sharing(model) &&
             model->tested.count == 1 + (model->elements.count > 0) && model->rows.count > 0 &&
             (is_per_axis || model->rows.violated_count > 0);
    if (*suits && !model_ready(model, false, error))
        return false;
    *suits = *suits && model_encoded_size(model) > 0;
    return true;
}

/* The size is no variable of 0 or 1, so its range moves to its row. */
static bool open_first_fail(Oracle *oracle, Error *error) {
    FirstFail *search = (FirstFail *)oracle;
    IntegerProgram *program = &search->program;
    Model *model = oracle->query.model;
    if (!model_encode(model, &search->encoding, program, error) ||
        !program_make_room(program, error) ||
        !RESERVE(search->decisions, program->variable_count, error))
        return false;
    if (program_is_open(program, SIZE_VARIABLE))
        program->rows.at[SIZE_ROW].allowed.high = model->sizes.high - model->sizes.low;
    program_tighten(program, SIZE_VARIABLE, (Range){0, model->sizes.low});
    for (int32_t row = 0; row < program->row_count; row++)
        program_queue(program, row);
    if (!program_propagate(program, oracle->query.clock, error))
        return false;
    program_focus(program);
    model->is_infeasible = program->is_infeasible;
    return model->is_infeasible || boolean_open(&search->formula, program, error);
}

static bool start_first_fail(Oracle *oracle, const Wide *key, Error *error) {
    FirstFail *search = (FirstFail *)oracle;
    (void)key, (void)error;
    search->draws = 0;
    search->failures = search->spent = search->depth = 0;
    search->patience = FAILURES_PER_VARIABLE * (int64_t)search->program.open_count + 1;
    search->probe.is_started = false;
    return true;
}

/* ---- Branching ---- */

static int32_t draw_place(FirstFail *search, int32_t count) {
    return hash_below(hash_word(++search->draws), count);
}

static bool is_too_low(const Row *row) {
    return row->base < row->allowed.low;
}

/* Of the rows that are broken unless more is picked; or NULL. Propagation has left each of them at
 * least one candidate to spare. */
static const Row *tightest_row(FirstFail *search) {
    IntegerProgram *program = &search->program;
    const Row *tightest = NULL;
    int64_t fewest = INT64_MAX;
    int32_t index = draw_place(search, program->row_count);
    int32_t seen = 0;
    for (; seen < program->row_count && fewest > 1; seen++) {
        index = index + 1 == program->row_count ? 0 : index + 1;
        const Row *row = &program->rows.at[index];
        if (!is_too_low(row) && row->base <= row->allowed.high)
            continue;
        const int64_t slack = boolean_slack(&search->formula, 2 * index + !is_too_low(row));
        const int64_t spare = row->largest > 1 ? slack / row->largest : slack;
        if (spare < fewest) {
            fewest = spare;
            tightest = row;
        }
    }
    program->work += WORK_PER_WEIGHED_ROW * (int64_t)seen;
    return tightest;
}

/* Picks an item that moves the tightest row towards what it allows. With no row to mend, it leaves
 * out the next item after the last decision's. */
static Literal choose_literal(FirstFail *search) {
    IntegerProgram *program = &search->program;
    const PseudoBoolean *formula = &search->formula;
    const Row *row = tightest_row(search);
    if (!row) {
        int32_t variable =
            search->depth > 0 ? formula->trail.at[search->decisions.at[search->depth - 1]] / 2 : 0;
        for (; formula->values.at[variable] != UNASSIGNED; program->work++)
            variable = variable + 1 == program->variable_count ? 0 : variable + 1;
        return 2 * variable;
    }
    const RowEntry *entries = program->entries.at + row->first_entry;
    int32_t i = draw_place(search, row->live_count);
    for (; formula->values.at[entries[i].variable] != UNASSIGNED ||
           (entries[i].coefficient > 0) != is_too_low(row);
         program->work++)
        i = i + 1 == row->live_count ? 0 : i + 1;
    return 2 * entries[i].variable + 1;
}

/* ---- The search ---- */

static void back_up_or_restart(FirstFail *search) {
    PseudoBoolean *formula = &search->formula;
    if (++search->failures > search->patience) {
        work_count(search->base.query.clock, "first_fail.restarts", 1);
        boolean_undo(formula, search->decisions.at[0]); /* what comes before is proved */
        search->failures = search->depth = 0;
        search->patience *= 2;
        return;
    }
    const int32_t place = search->decisions.at[--search->depth];
    const Literal tried = formula->trail.at[place];
    boolean_undo(formula, place);
    boolean_assign(formula, tried ^ 1);
}

static Progress next_first_fail(Oracle *oracle, int *kept, Error *error) {
    FirstFail *search = (FirstFail *)oracle;
    PseudoBoolean *formula = &search->formula;
    const Query *query = &oracle->query;
    const int64_t start = query->clock->spent;
    work_count(query->clock, "first_fail.nodes", 1);
    if (formula->has_conflict) {
        if (search->depth == 0)
            return PROGRESS_OVER;
        back_up_or_restart(search);
    } else if (formula->trail_length < search->program.open_count) {
        const Literal literal = choose_literal(search);
        search->decisions.at[search->depth++] = formula->trail_length;
        boolean_assign(formula, literal);
    } else {
        encoding_read(&search->encoding, formula->values.at, query->object);
        search->program.work += search->program.variable_count;
        formula->has_conflict = true; /* so that the next step backs up */
        search->patience = INT64_MAX;
        search->probe.oracle = NULL;
        *kept = 0;
        return PROGRESS_FOUND;
    }
    if (!boolean_propagate(formula, query->clock, error))
        return PROGRESS_FAILED;
    search->spent += query->clock->spent - start;
    return probe_run(&search->probe, query, search->spent / WORK_PER_PROBE_WORK, error);
}

const OracleKind first_fail_kind = {open_first_fail, start_first_fail,
                                    .next_in_order = next_first_fail};

void first_fail_free(FirstFail *search) {
    encoding_free(&search->encoding);
    program_free(&search->program);
    boolean_free(&search->formula);
    RELEASE(search->decisions);
    RELEASE(search->probe.found.memory);
}
