#include "search/solver/model.h"

#include "core/divisors.h"

#include <stdlib.h>

enum { WORK_PER_LINK = 4, WORK_PER_SCANNED_ENTRY = 2 };

bool model_open(Model *model, int32_t variable_count, Problem *problem) {
    if (!RESERVE(model->variables, variable_count, problem) ||
        !RESERVE(model->open, variable_count, problem))
        return false;
    model->variable_count = variable_count;
    model->open_count = model->row_count = model->entry_count = 0;
    model->trail_length = model->queued_count = 0;
    model->is_broken = false;
    for (int32_t i = 0; i < variable_count; i++)
        model->variables.at[i] = (Variable){{0, 0}, NO_LINK, 0};
    return true;
}

static void mark_open(Model *model, int32_t variable) {
    model->variables.at[variable].place = model->open_count;
    model->open.at[model->open_count++] = variable;
}

static void mark_fixed(Model *model, int32_t variable) {
    const int32_t place = model->variables.at[variable].place;
    const int32_t moved = model->open.at[--model->open_count];
    model->open.at[place] = moved;
    model->variables.at[moved].place = place;
}

void model_set_bounds(Model *model, int32_t variable, Range bounds) {
    model->variables.at[variable].bounds = bounds;
    if (bounds.low < bounds.high)
        mark_open(model, variable);
}

void model_queue(Model *model, int32_t row) {
    if (model->rows.at[row].is_queued)
        return;
    model->rows.at[row].is_queued = true;
    model->queue.at[model->queued_count++] = row;
}

static void empty_queue(Model *model) {
    while (model->queued_count > 0)
        model->rows.at[model->queue.at[--model->queued_count]].is_queued = false;
}

/* ---- Rows ---- */

bool model_add_row(Model *model, Span allowed, bool counts_label, Problem *problem) {
    if (!RESERVE(model->rows, model->row_count, problem) ||
        !RESERVE(model->queue, model->row_count, problem))
        return false;
    model->rows.at[model->row_count++] =
        (Row){.allowed = allowed, .first_entry = model->entry_count, .counts_label = counts_label};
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

bool model_add_entry(Model *model, int32_t variable, int64_t coefficient, Problem *problem) {
    if (coefficient == 0)
        return true;
    if (!RESERVE(model->entries, model->entry_count, problem) ||
        !RESERVE(model->links, model->entry_count, problem))
        return false;
    Variable *own = &model->variables.at[variable];
    Row *row = &model->rows.at[model->row_count - 1];
    model->entries.at[model->entry_count] = (RowEntry){coefficient, variable};
    model->links.at[model->entry_count] =
        (Link){(double)coefficient, model->row_count - 1, own->first_link};
    own->first_link = model->entry_count++;
    row->entry_count++;
    shift_row(row, coefficient, own->bounds.low, own->bounds.high);
    count_as_live(row, coefficient, own->bounds);
    return true;
}

/* Later rows come first in a variable's links. */
void model_drop_rows(Model *model, int32_t first) {
    empty_queue(model);
    for (; model->row_count > first; model->row_count--) {
        const Row *row = &model->rows.at[model->row_count - 1];
        for (; model->entry_count > row->first_entry; model->entry_count--) {
            Variable *own =
                &model->variables.at[model->entries.at[model->entry_count - 1].variable];
            own->first_link = model->links.at[own->first_link].next;
        }
    }
}

/* Whether the live coefficients have a common divisor that steps over all that is allowed. */
static bool steps_over_allowed(const Row *row, const RowEntry *entries) {
    uint64_t divisor = 0;
    for (int32_t i = 0; i < row->live_count && divisor != 1; i++)
        divisor = common_divisor_of((uint64_t)llabs(entries[i].coefficient), divisor);
    const Span window = span_overlap(row->allowed, row->possible);
    return divisor > 1 && window.low <= window.high &&
           residue_of(row->base - window.low, divisor) > (uint64_t)(window.high - window.low);
}

void model_focus(Model *model) {
    for (Row *row = model->rows.at; row < model->rows.at + model->row_count; row++) {
        RowEntry *entries = model->entries.at + row->first_entry;
        row->live_count = 0;
        row->largest = row->widest = 0;
        for (int32_t i = 0; i < row->entry_count; i++) {
            const RowEntry entry = entries[i];
            if (!model_is_open(model, entry.variable))
                continue;
            entries[i] = entries[row->live_count];
            entries[row->live_count] = entry;
            count_as_live(row, entry.coefficient, model->variables.at[entry.variable].bounds);
        }
        model->is_broken |= steps_over_allowed(row, entries);
    }
    model->work += WORK_PER_LINK * (int64_t)model->entry_count;
}

/* ---- Bounds ---- */

/* How far a row's sum may lie from each end of what is possible. */
static inline Span room_in(const Row *row) {
    return (Span){row->allowed.high - row->possible.low, row->possible.high - row->allowed.low};
}

static ALWAYS_INLINE void change_bounds(Model *model, Variable *variable, Range bounds,
                                        bool is_tightening) {
    const int64_t low_rise = bounds.low - variable->bounds.low;
    const int64_t high_rise = bounds.high - variable->bounds.high;
    variable->bounds = bounds;
    for (int32_t i = variable->first_link; i != NO_LINK; i = model->links.at[i].next) {
        const Link *link = &model->links.at[i];
        Row *row = &model->rows.at[link->row];
        shift_row(row, (int64_t)link->coefficient, low_rise, high_rise);
        if (is_tightening && LESSER(room_in(row).low, room_in(row).high) < row->widest)
            model_queue(model, link->row);
        model->work += WORK_PER_LINK;
    }
}

void model_tighten(Model *model, int32_t variable, Range bounds) {
    Variable *own = &model->variables.at[variable];
    const Range old = own->bounds;
    bounds = (Range){GREATER(bounds.low, old.low), LESSER(bounds.high, old.high)};
    model->is_broken |= bounds.low > bounds.high;
    if (bounds.low > bounds.high || (bounds.low == old.low && bounds.high == old.high))
        return;
    model->trail.at[model->trail_length++] = (Undo){variable, old};
    if (bounds.low == bounds.high)
        mark_fixed(model, variable);
    change_bounds(model, own, bounds, true);
}

void model_undo(Model *model, int32_t trail_length) {
    empty_queue(model);
    model->is_broken = false;
    while (model->trail_length > trail_length) {
        const Undo undo = model->trail.at[--model->trail_length];
        if (!model_is_open(model, undo.variable))
            mark_open(model, undo.variable);
        change_bounds(model, &model->variables.at[undo.variable], undo.bounds, false);
    }
}

/* `room` may be out of date, since it only shrinks and the row is then queued again. */
static void propagate_row(Model *model, const Row *row) {
    const Span room = room_in(row);
    const int64_t least_room = LESSER(room.low, room.high);
    model->is_broken |= least_room < 0 || row->allowed.low > row->allowed.high;
    if (least_room >= row->widest || row->possible.low == row->possible.high)
        return;
    const RowEntry *entry = model->entries.at + row->first_entry;
    for (const RowEntry *end = entry + row->live_count; entry < end && !model->is_broken; entry++) {
        const Range bounds = model->variables.at[entry->variable].bounds;
        const int64_t size = llabs(entry->coefficient);
        const int64_t width = bounds.high - bounds.low;
        if (size * width <= least_room)
            continue;
        const int64_t rise = (entry->coefficient > 0 ? room.low : room.high) / size;
        const int64_t fall = (entry->coefficient > 0 ? room.high : room.low) / size;
        if (model->trail_length > LONG_TRAIL && rise > 0 && fall > 0)
            continue;
        model_tighten(model, entry->variable,
                      (Range){bounds.high - (Element)LESSER(fall, width),
                              bounds.low + (Element)LESSER(rise, width)});
    }
    model->work += WORK_PER_SCANNED_ENTRY * (int64_t)row->live_count;
}

bool model_propagate(Model *model, Effort *effort, Problem *problem) {
    for (;;) {
        const int64_t work = model->work;
        model->work = WORK_PER_LINK;
        if (!effort_spend(effort, work, problem) || !model_make_room(model, problem))
            return false;
        if (model->queued_count == 0 || model->is_broken)
            return true;
        Row *row = &model->rows.at[model->queue.at[--model->queued_count]];
        row->is_queued = false;
        propagate_row(model, row);
    }
}

void model_free(Model *model) {
    RELEASE(model->variables);
    RELEASE(model->open);
    RELEASE(model->rows);
    RELEASE(model->entries);
    RELEASE(model->links);
    RELEASE(model->trail);
    RELEASE(model->queue);
}
