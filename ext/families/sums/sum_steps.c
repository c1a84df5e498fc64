/* A step changes the last part that has another choice, then completes the sum with the nearest
 * choices, so it never enters a dead end. */
#include "families/sums/sum_steps.h"

#include "core/limits.h"
#include "families/coding/steps.h"
#include "families/sums/limited_compositions.h"
#include "families/sums/sum_choices.h"

#include <string.h>

/* A sum that the earlier kinds cannot make needs one more copy of this one than the sum below it.
 */
static void admit_to_needs(const Sums *sums, Element kind) {
    const Summands *summands = &sums->summands;
    const Element value = summands_value(summands, kind);
    const Element start = sums->ends.at[kind];
    const Element end = sums->ends.at[kind + 1];
    const int drop = summands->k != NO_K;
    for (Element picks = drop; picks <= summands_last_row(summands); picks++) {
        const CountRow *row = &sums->rows.at[picks];
        const Range reached = range_reached(row->sums, row[-drop].sums, value);
        if (reached.low > reached.high)
            continue;
        Element *to = sums->needs.at + row_cell(row, reached.low);
        const Element *from = sums->needs.at + row_cell(row - drop, reached.low - value);
        for (Element i = 0; i <= reached.high - reached.low; i++)
            if (to[i] == UNREACHABLE && from[i] < end + !summands->is_limited)
                to[i] = LESSER(GREATER(from[i], start) + 1, end);
    }
}

static bool build_needs(Sums *sums, Error *error) {
    const Summands *summands = &sums->summands;
    const double cells = summands_cells(summands);
    if (cells > MAX_REACHABLE_SUMS)
        return REFUSE(error, "%.0f partial sums exceed the limit of %d", cells, MAX_REACHABLE_SUMS);
    if (!summands_rows(summands, &sums->rows, error))
        return false;
    double steps = summands->k == NO_K ? cells : 0;
    for (const CountRow *row = sums->rows.at; row < sums->rows.at + summands_last_row(summands);
         row++)
        steps += 8 + (double)LESSER(range_length(row[0].sums), range_length(row[1].sums));
    if (!check_sum_steps(steps * summands->kinds, "finding the partial sums", error) ||
        !RESERVE(sums->needs, cells, error))
        return false;
    for (size_t cell = 0; cell < (size_t)cells; cell++)
        sums->needs.at[cell] = cell == 0 ? 0 : UNREACHABLE;
    for (Element kind = 0; kind < summands->kinds; kind++)
        admit_to_needs(sums, kind);
    return true;
}

bool sums_prepare_steps(Sums *sums, bool *has_members, Error *error) {
    const Summands *summands = &sums->summands;
    *has_members = true;
    if (is_limited_composition(summands))
        return limited_prepare_steps(sums, has_members, error);
    if (!summands->runs || summands->longest == 0)
        return true;
    if (!build_needs(sums, error))
        return false;
    *has_members = items_needed(sums, style_of(summands), summands->k, summands->n) != UNREACHABLE;
    return true;
}

/* Once such a partition reaches its least part, the rest are copies, which no step can start at. So
 * only the parts before Object.pivot have notes. */
static ALWAYS_INLINE bool may_end_in_run(SumStyle style) {
    return !style.is_ordered && !style.is_limited && !style.has_k;
}

/* Writes the copies of a part that follow it to make `rest`, and returns how many they are. */
static inline int fill_run(Element *at, Element part, Element rest, Element value) {
    const int copies = (value == 1 ? rest : rest / value) - 1;
    const Element four[] = {part, part, part, part};
    for (int i = 0; i < copies; i += 4) /* an object has room to run over by three */
        memcpy(at + i, four, sizeof four);
    return copies;
}

static ALWAYS_INLINE void sum_complete(const Sums *sums, SumStyle style, Object *parts, int size,
                                       SumNote note, bool lowest) {
    SumNote *notes = (SumNote *)parts->notes;
    Element *at = parts->at;
    const Element k = sums->summands.k;
    const Element unit = style.is_listed ? sums->unit : 1;
    for (; style.has_k ? size < k : note.rest > 0; note = note_after(sums, style, note)) {
        note.kind = end_choice(sums, style, note, k - size, lowest);
        ASSERT(note.kind >= 0 && note.kind < sums->summands.kinds);
        notes[size] = note;
        at[size++] = value_of(sums, style, note.kind) * unit;
        if (may_end_in_run(style) && note.kind == 0) {
            parts->pivot = size;
            parts->size =
                size + fill_run(at + size, at[size - 1], note.rest, value_of(sums, style, 0));
            return;
        }
    }
    parts->pivot = parts->size = size;
}

static ALWAYS_INLINE Change sum_step_as(const Sums *sums, SumStyle style, Object *parts,
                                        bool forwards) {
    SumNote *notes = (SumNote *)parts->notes;
    const int last_free = parts->size - 1 - (style.has_k || forwards);
    for (int from = may_end_in_run(style) ? LESSER(last_free, parts->pivot - 1) : last_free;
         from >= 0; from--) {
        const Element picks = sums->summands.k - from;
        SumNote note = notes[from];
        note.kind += forwards ? 1 : -1;
        note.kind = forwards ? choice_upwards(sums, style, note, picks)
                             : choice_downwards(sums, style, note, picks);
        if (note.kind == NO_KIND)
            continue;
        notes[from].kind = note.kind;
        parts->at[from] = value_of(sums, style, note.kind) * (style.is_listed ? sums->unit : 1);
        sum_complete(sums, style, parts, from + 1, note_after(sums, style, note), forwards);
        return (Change){from, TO_END};
    }
    return NO_STEP;
}

static ALWAYS_INLINE Change sum_step_with(const Sums *sums, bool is_listed, bool has_k,
                                          Object *parts, bool forwards) {
    if (sums->summands.is_ordered)
        return sum_step_as(sums, (SumStyle){is_listed, false, true, has_k}, parts, forwards);
    if (sums->summands.is_limited)
        return sum_step_as(sums, (SumStyle){is_listed, true, false, has_k}, parts, forwards);
    return sum_step_as(sums, (SumStyle){is_listed, false, false, has_k}, parts, forwards);
}

static ALWAYS_INLINE Change sum_step(const Space *space, Object *parts, bool forwards) {
    Sums *sums = space->own;
    const bool has_k = sums->summands.k != NO_K;
    if (is_limited_composition(&sums->summands))
        return forwards ? limited_next(sums, parts) : limited_prev(sums, parts);
    if (sums->summands.runs)
        return has_k ? sum_step_with(sums, true, true, parts, forwards)
                     : sum_step_with(sums, true, false, parts, forwards);
    return has_k ? sum_step_with(sums, false, true, parts, forwards)
                 : sum_step_with(sums, false, false, parts, forwards);
}

DEFINE_STEPS(extern, sum)

static void sum_end(const Space *space, Object *parts, bool is_last) {
    Sums *sums = space->own;
    if (is_limited_composition(&sums->summands))
        (void)limited_end(sums, parts, !is_last);
    else
        sum_complete(sums, style_of(&sums->summands), parts, 0, first_note(sums), !is_last);
}

DEFINE_ENDS(extern, sum)

void sum_resume(const Space *space, Object *parts) {
    Sums *sums = space->own;
    SumNote *notes = (SumNote *)parts->notes;
    SumNote note = first_note(sums);
    parts->pivot = parts->size;
    for (int i = 0; i < parts->size; i++) {
        note.kind = summands_find(&sums->summands, parts->at[i] / sums->unit);
        notes[i] = note;
        note = note_after(sums, style_of(&sums->summands), note);
    }
    if (is_limited_composition(&sums->summands))
        limited_take_out(sums, parts->at, parts->size);
}
