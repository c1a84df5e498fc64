#include "model/integer_program.h"

#include "core/number/divisors.h"

#include <stdlib.h>

enum { WORK_PER_LINK = 4, WORK_PER_SCANNED_ENTRY = 2 };

bool program_open(IntegerProgram *program, int32_t variable_count, Error *error) {
    if (!RESERVE(program->variables, variable_count, error) ||
        !RESERVE(program->open, variable_count, error))
        return false;
    program->variable_count = variable_count;
    program->open_count = program->row_count = program->entry_count = 0;
    program->trail_length = program->queued_count = 0;
    program->is_infeasible = false;
    for (int32_t i = 0; i < variable_count; i++)
        program->variables.at[i] = (Variable){{0, 0}, NO_LINK, 0};
    return true;
}

static void mark_open(IntegerProgram *program, int32_t variable) {
    program->variables.at[variable].place = program->open_count;
    program->open.at[program->open_count++] = variable;
}

static void mark_fixed(IntegerProgram *program, int32_t variable) {
    const int32_t place = program->variables.at[variable].place;
    const int32_t moved = program->open.at[--program->open_count];
    program->open.at[place] = moved;
    program->variables.at[moved].place = place;
}

void program_set_bounds(IntegerProgram *program, int32_t variable, Range bounds) {
    program->variables.at[variable].bounds = bounds;
    if (bounds.low < bounds.high)
        mark_open(program, variable);
}

void program_queue(IntegerProgram *program, int32_t row) {
    if (program->rows.at[row].is_queued)
        return;
    program->rows.at[row].is_queued = true;
    program->queue.at[program->queued_count++] = row;
}

static void empty_queue(IntegerProgram *program) {
    while (program->queued_count > 0)
        program->rows.at[program->queue.at[--program->queued_count]].is_queued = false;
}

/* ---- Rows ---- */

bool program_add_row(IntegerProgram *program, Range64 allowed, bool is_cardinality, Error *error) {
    if (!RESERVE(program->rows, program->row_count, error) ||
        !RESERVE(program->queue, program->row_count, error))
        return false;
    program->rows.at[program->row_count++] = (Row){
        .allowed = allowed, .first_entry = program->entry_count, .is_cardinality = is_cardinality};
    return true;
}

/* A variable's bounds have risen by these amounts. */
static inline void shift_row(Row *row, int64_t coefficient, int64_t low_rise, int64_t high_rise) {
    row->base += coefficient * low_rise;
    row->possible.low += coefficient * (coefficient > 0 ? low_rise : high_rise);
    row->possible.high += coefficient * (coefficient > 0 ? high_rise : low_rise);
}

static void count_as_live(Row *row, int64_t coefficient, Range bounds) {
    row->live_count++;
    row->largest = GREATER(row->largest, llabs(coefficient));
    row->widest = GREATER(row->widest, llabs(coefficient) * GREATER(bounds.high - bounds.low, 1));
}

bool program_add_entry(IntegerProgram *program, int32_t variable, int64_t coefficient,
                       Error *error) {
    ASSERT(llabs(coefficient) <= MAX_COEFFICIENT && variable < program->variable_count);
    if (coefficient == 0)
        return true;
    if (!RESERVE(program->entries, program->entry_count, error) ||
        !RESERVE(program->links, program->entry_count, error))
        return false;
    Variable *own = &program->variables.at[variable];
    Row *row = &program->rows.at[program->row_count - 1];
    program->entries.at[program->entry_count] = (RowEntry){coefficient, variable};
    program->links.at[program->entry_count] =
        (Link){(double)coefficient, program->row_count - 1, own->first_link};
    own->first_link = program->entry_count++;
    row->entry_count++;
    shift_row(row, coefficient, own->bounds.low, own->bounds.high);
    count_as_live(row, coefficient, own->bounds);
    return true;
}

/* Later rows come first in a variable's links. */
void program_drop_rows(IntegerProgram *program, int32_t first) {
    empty_queue(program);
    for (; program->row_count > first; program->row_count--) {
        const Row *row = &program->rows.at[program->row_count - 1];
        for (; program->entry_count > row->first_entry; program->entry_count--) {
            Variable *own =
                &program->variables.at[program->entries.at[program->entry_count - 1].variable];
            own->first_link = program->links.at[own->first_link].next;
        }
    }
}

/* Whether the live coefficients have a common divisor that steps over all that is allowed. */
static bool steps_over_allowed(const Row *row, const RowEntry *entries) {
    uint64_t divisor = 0;
    for (int32_t i = 0; i < row->live_count && divisor != 1; i++)
        divisor = gcd_of((uint64_t)llabs(entries[i].coefficient), divisor);
    const Range64 window = range64_overlap(row->allowed, row->possible);
    return divisor > 1 && window.low <= window.high &&
           residue_of(row->base - window.low, divisor) > (uint64_t)(window.high - window.low);
}

void program_focus(IntegerProgram *program) {
    for (Row *row = program->rows.at; row < program->rows.at + program->row_count; row++) {
        RowEntry *entries = program->entries.at + row->first_entry;
        row->live_count = 0;
        row->largest = row->widest = 0;
        for (int32_t i = 0; i < row->entry_count; i++) {
            const RowEntry entry = entries[i];
            if (!program_is_open(program, entry.variable))
                continue;
            entries[i] = entries[row->live_count];
            entries[row->live_count] = entry;
            count_as_live(row, entry.coefficient, program->variables.at[entry.variable].bounds);
        }
        program->is_infeasible |= steps_over_allowed(row, entries);
    }
    program->work += WORK_PER_LINK * (int64_t)program->entry_count;
}

/* ---- Bounds ---- */

/* How far a row's sum may lie from each end of what is possible. */
static inline Range64 room_in(const Row *row) {
    return (Range64){row->allowed.high - row->possible.low, row->possible.high - row->allowed.low};
}

static ALWAYS_INLINE void change_bounds(IntegerProgram *program, Variable *variable, Range bounds,
                                        bool is_tightening) {
    const int64_t low_rise = bounds.low - variable->bounds.low;
    const int64_t high_rise = bounds.high - variable->bounds.high;
    variable->bounds = bounds;
    for (int32_t i = variable->first_link; i != NO_LINK; i = program->links.at[i].next) {
        const Link *link = &program->links.at[i];
        Row *row = &program->rows.at[link->row];
        shift_row(row, (int64_t)link->coefficient, low_rise, high_rise);
        if (is_tightening && LESSER(room_in(row).low, room_in(row).high) < row->widest)
            program_queue(program, link->row);
        program->work += WORK_PER_LINK;
    }
}

void program_tighten(IntegerProgram *program, int32_t variable, Range bounds) {
    Variable *own = &program->variables.at[variable];
    const Range old = own->bounds;
    bounds = (Range){GREATER(bounds.low, old.low), LESSER(bounds.high, old.high)};
    program->is_infeasible |= bounds.low > bounds.high;
    if (bounds.low > bounds.high || (bounds.low == old.low && bounds.high == old.high))
        return;
    ASSERT((size_t)program->trail_length < program->trail.capacity);
    program->trail.at[program->trail_length++] = (Undo){variable, old};
    if (bounds.low == bounds.high)
        mark_fixed(program, variable);
    change_bounds(program, own, bounds, true);
}

void program_undo(IntegerProgram *program, int32_t trail_length) {
    empty_queue(program);
    ASSERT(trail_length <= program->trail_length);
    program->is_infeasible = false;
    while (program->trail_length > trail_length) {
        const Undo undo = program->trail.at[--program->trail_length];
        if (!program_is_open(program, undo.variable))
            mark_open(program, undo.variable);
        change_bounds(program, &program->variables.at[undo.variable], undo.bounds, false);
    }
}

/* `room` may be out of date, since it only shrinks and the row is then queued again. */
static void propagate_row(IntegerProgram *program, const Row *row) {
    const Range64 room = room_in(row);
    const int64_t least_room = LESSER(room.low, room.high);
    program->is_infeasible |= least_room < 0 || row->allowed.low > row->allowed.high;
    if (least_room >= row->widest || row->possible.low == row->possible.high)
        return;
    const RowEntry *entry = program->entries.at + row->first_entry;
    for (const RowEntry *end = entry + row->live_count; entry < end && !program->is_infeasible;
         entry++) {
        const Range bounds = program->variables.at[entry->variable].bounds;
        const int64_t size = llabs(entry->coefficient);
        const int64_t width = bounds.high - bounds.low;
        if (size * width <= least_room)
            continue;
        const int64_t rise = (entry->coefficient > 0 ? room.low : room.high) / size;
        const int64_t fall = (entry->coefficient > 0 ? room.high : room.low) / size;
        if (program->trail_length > MAX_NARROWING_TRAIL && rise > 0 && fall > 0)
            continue;
        program_tighten(program, entry->variable,
                        (Range){bounds.high - (Element)LESSER(fall, width),
                                bounds.low + (Element)LESSER(rise, width)});
    }
    program->work += WORK_PER_SCANNED_ENTRY * (int64_t)row->live_count;
}

bool program_propagate(IntegerProgram *program, WorkClock *clock, Error *error) {
    for (;;) {
        const int64_t work = program->work;
        program->work = WORK_PER_LINK;
        if (!work_spend(clock, work, error) || !program_make_room(program, error))
            return false;
        if (program->queued_count == 0 || program->is_infeasible)
            return true;
        Row *row = &program->rows.at[program->queue.at[--program->queued_count]];
        row->is_queued = false;
        propagate_row(program, row);
    }
}

void program_free(IntegerProgram *program) {
    RELEASE(program->variables);
    RELEASE(program->open);
    RELEASE(program->rows);
    RELEASE(program->entries);
    RELEASE(program->links);
    RELEASE(program->trail);
    RELEASE(program->queue);
}
