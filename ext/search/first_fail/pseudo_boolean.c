#include "search/first_fail/pseudo_boolean.h"

#include <stdlib.h>

enum { WORK_PER_LOSS = 2, WORK_PER_LITERAL = 6, WORK_PER_OPENED_ENTRY = 20 };

/* The value of an entry's variable that is bad for the floor (side 0) or the ceiling of its row. */
static inline Literal harmful_literal(RowEntry entry, int side) {
    return 2 * entry.variable + ((entry.coefficient < 0) ^ side);
}

/* One pass of a counting sort by literal: it counts the losses, or places them. */
static void list_losses(PseudoBoolean *formula, bool places) {
    const IntegerProgram *program = formula->program;
    for (int32_t index = 0; index < 2 * program->row_count; index++) {
        const Row *row = &program->rows.at[index / 2];
        const RowEntry *entries = program->entries.at + row->first_entry;
        const bool can_break = index % 2 == 0 ? row->possible.low < row->allowed.low
                                              : row->possible.high > row->allowed.high;
        for (int32_t i = 0; can_break && i < row->live_count; i++) {
            Element *start = &formula->starts.at[harmful_literal(entries[i], index % 2)];
            *start += places ? -1 : 1;
            if (!places)
                continue;
            formula->losers.at[*start] = index;
            formula->amounts.at[*start] = (int32_t)llabs(entries[i].coefficient);
        }
    }
}

bool boolean_open(PseudoBoolean *formula, IntegerProgram *program, Error *error) {
    const Literal literals = 2 * program->variable_count;
    const int32_t inequalities = 2 * program->row_count;
    formula->program = program;
    formula->trail_length = formula->propagated = formula->queued_count = 0;
    formula->has_conflict = false;
    formula->is_unit = true;
    if (!RESERVE(formula->margins, inequalities, error) ||
        !RESERVE(formula->queue, inequalities, error) ||
        !RESERVE(formula->is_queued, inequalities, error) ||
        !RESERVE(formula->starts, literals, error) ||
        !RESERVE(formula->losers, 2 * program->entry_count, error) ||
        !RESERVE(formula->amounts, 2 * program->entry_count, error) ||
        !RESERVE(formula->variables, program->entry_count, error) ||
        !RESERVE(formula->values, program->variable_count, error) ||
        !RESERVE(formula->trail, program->variable_count, error))
        return false;
    for (int32_t i = 0; i < program->variable_count; i++)
        formula->values.at[i] =
            program_is_open(program, i) ? UNASSIGNED : program->variables.at[i].bounds.low;
    for (int32_t i = 0; i < program->entry_count; i++)
        formula->variables.at[i] = program->entries.at[i].variable;
    int64_t *margin = formula->margins.at;
    for (const Row *row = program->rows.at; row < program->rows.at + program->row_count; row++) {
        *margin++ = row->possible.high - row->allowed.low - row->largest;
        *margin++ = row->allowed.high - row->possible.low - row->largest;
        formula->is_unit &= row->largest <= 1;
    }
    memset(formula->is_queued.at, 0, (size_t)inequalities * sizeof(bool));
    memset(formula->starts.at, 0, ((size_t)literals + 1) * sizeof(Element));
    list_losses(formula, false);
    for (Literal literal = 0; literal < literals; literal++)
        formula->starts.at[literal + 1] += formula->starts.at[literal];
    list_losses(formula, true);
    program->work += WORK_PER_OPENED_ENTRY * (int64_t)program->entry_count;
    return true;
}

/* Assigns each variable whose harmful value would cost more than the slack. The open ones are first
 * listed past the end of the trail, by a loop with no branch to mispredict. */
static void force_literals(PseudoBoolean *formula, int32_t index) {
    IntegerProgram *program = formula->program;
    const Row *row = &program->rows.at[index / 2];
    const int64_t slack = boolean_slack(formula, index);
    const Element *values = formula->values.at;
    const Element *variables = formula->variables.at;
    Element *const first = formula->trail.at + formula->trail_length;
    Element *last = first;
    formula->is_queued.at[index] = false;
    if (index % 2 == 0 && row->is_cardinality && row->base >= row->allowed.low)
        return;
    for (int32_t i = row->first_entry, end = i + row->live_count; i < end; i++) {
        *last = i;
        last += values[variables[i]] == UNASSIGNED;
    }
    for (const Element *open = first; open < last; open++)
        if (llabs(program->entries.at[*open].coefficient) > slack)
            boolean_assign(formula, harmful_literal(program->entries.at[*open], index % 2) ^ 1);
    program->work += row->live_count;
}

static void shift_bases(IntegerProgram *program, int32_t variable, int sign) {
    const Link *links = program->links.at;
    for (int32_t i = program->variables.at[variable].first_link; i != NO_LINK; i = links[i].next) {
        program->rows.at[links[i].row].base += sign * (int64_t)links[i].coefficient;
        program->work += WORK_PER_LOSS;
    }
}

static void note_tight(PseudoBoolean *formula, int32_t index) {
    formula->has_conflict |= boolean_slack(formula, index) < 0;
    formula->queue.at[formula->queued_count] = index;
    formula->queued_count += !formula->is_queued.at[index];
    formula->is_queued.at[index] = true;
}

/* With `sign` 1, the literals on this part of the trail take their losses, until there is a
 * conflict; with -1 they give them back. Returns where it stopped. */
static ALWAYS_INLINE int32_t apply_literals(PseudoBoolean *formula, int32_t place, int32_t end,
                                            int sign, bool is_unit) {
    int64_t *margins = formula->margins.at;
    const Element *starts = formula->starts.at;
    const Element *losers = formula->losers.at;
    int64_t work = 0;
    for (; place < end && (sign < 0 || !formula->has_conflict); place++) {
        const Literal literal = formula->trail.at[place];
        const ptrdiff_t last = starts[literal + 1];
        if (literal & 1)
            shift_bases(formula->program, literal >> 1, sign);
        work += WORK_PER_LITERAL + last - starts[literal];
        for (ptrdiff_t i = starts[literal]; i < last; i++)
            if ((margins[losers[i]] -= sign * (is_unit ? 1 : formula->amounts.at[i])) < 0 &&
                sign > 0)
                note_tight(formula, losers[i]);
    }
    formula->program->work += work;
    return place;
}

/* Rows are scanned last, since a conflict often comes first. */
bool boolean_propagate(PseudoBoolean *formula, WorkClock *clock, Error *error) {
    for (;;) {
        const int32_t end = formula->trail_length;
        if (formula->propagated < end)
            formula->propagated = formula->is_unit
                                      ? apply_literals(formula, formula->propagated, end, 1, true)
                                      : apply_literals(formula, formula->propagated, end, 1, false);
        if (!work_spend(clock, formula->program->work, error))
            return false;
        formula->program->work = 0;
        if (formula->has_conflict || formula->queued_count == 0)
            return true;
        force_literals(formula, formula->queue.at[--formula->queued_count]);
    }
}

void boolean_undo(PseudoBoolean *formula, int32_t trail_length) {
    Element *values = formula->values.at;
    ASSERT(trail_length <= formula->propagated);
    if (formula->is_unit)
        apply_literals(formula, trail_length, formula->propagated, -1, true);
    else
        apply_literals(formula, trail_length, formula->propagated, -1, false);
    for (const Literal *literal = formula->trail.at + trail_length,
                       *end = formula->trail.at + formula->trail_length;
         literal < end; literal++)
        values[*literal >> 1] = UNASSIGNED;
    while (formula->queued_count > 0)
        formula->is_queued.at[formula->queue.at[--formula->queued_count]] = false;
    formula->trail_length = formula->propagated = trail_length;
    formula->has_conflict = false;
}

void boolean_free(PseudoBoolean *formula) {
    RELEASE(formula->margins);
    RELEASE(formula->queue);
    RELEASE(formula->is_queued);
    RELEASE(formula->starts);
    RELEASE(formula->losers);
    RELEASE(formula->amounts);
    RELEASE(formula->variables);
    RELEASE(formula->values);
    RELEASE(formula->trail);
}
