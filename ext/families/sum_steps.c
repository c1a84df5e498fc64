/* A step changes the last part that has another choice, then completes the sum with the nearest
 * choices. It never enters a dead end: from 1..m the choices form a range, and for a list one
 * look-up says whether the remainder can be made. Only where used parts leave holes anywhere in the
 * supply does that fail, and stock_steps.c takes over. */
#include "families/sum_steps.h"

#include "core/limits.h"
#include "families/stock_steps.h"
#include "families/tree.h"

#include <math.h>
#include <string.h>

enum { NO_KIND = -1, UNREACHABLE = INT32_MAX };

/* The steps are compiled once for each combination. */
typedef struct SumStyle {
    bool is_listed;
    bool is_limited;
    bool is_ordered;
    bool has_k;
} SumStyle;

static SumStyle style_of(const Supply *supply) {
    return (SumStyle){supply->lots != NULL, supply->is_limited, supply->is_ordered,
                      supply->k != NO_K};
}

static bool uses_stock(const Supply *supply) {
    return supply->is_ordered && supply->is_limited;
}

/* ---- The table for a list ---- */

static void admit_to_needs(const Sums *sums, Element kind) {
    const Supply *supply = &sums->supply;
    const Element value = supply_value(supply, kind);
    const Element start = sums->ends.at[kind];
    const Element end = sums->ends.at[kind + 1];
    const int drop = supply->k != NO_K;
    for (Element picks = drop; picks <= supply_last_row(supply); picks++) {
        const SheetRow *row = &sums->rows.at[picks];
        const Range reached = range_reached(row->sums, row[-drop].sums, value);
        if (reached.low > reached.high)
            continue;
        Element *to = sums->needs.at + row_cell(row, reached.low);
        const Element *from = sums->needs.at + row_cell(row - drop, reached.low - value);
        for (Element i = 0; i <= reached.high - reached.low; i++)
            if (to[i] == UNREACHABLE && from[i] < end + !supply->is_limited)
                to[i] = LESSER(GREATER(from[i], start) + 1, end);
    }
}

static bool build_needs(Sums *sums, Problem *problem) {
    const Supply *supply = &sums->supply;
    const double cells = supply_cells(supply);
    if (cells > MAX_REACHABLE_SUMS)
        return REFUSE(problem, "%.0f partial sums exceed the limit of %d", cells,
                      MAX_REACHABLE_SUMS);
    if (!supply_rows(supply, &sums->rows, problem))
        return false;
    double steps = supply->k == NO_K ? cells : 0;
    for (const SheetRow *row = sums->rows.at; row < sums->rows.at + supply_last_row(supply); row++)
        steps += 8 + (double)LESSER(range_length(row[0].sums), range_length(row[1].sums));
    if (!check_sum_steps(steps * supply->kinds, "finding the partial sums", problem) ||
        !RESERVE(sums->needs, cells, problem))
        return false;
    for (size_t cell = 0; cell < (size_t)cells; cell++)
        sums->needs.at[cell] = cell == 0 ? 0 : UNREACHABLE;
    for (Element kind = 0; kind < supply->kinds; kind++)
        admit_to_needs(sums, kind);
    return true;
}

static ALWAYS_INLINE Element items_needed(const Sums *sums, SumStyle style, Element picks,
                                          Element rest) {
    if (!style.has_k)
        return sums->needs.at[rest];
    const SheetRow *row = &sums->rows.at[picks];
    return row_has(row, rest) ? sums->needs.at[row_cell(row, rest)] : UNREACHABLE;
}

bool sums_guide(Sums *sums, bool *has_members, Problem *problem) {
    const Supply *supply = &sums->supply;
    *has_members = true;
    if (uses_stock(supply))
        return stock_guide(sums, has_members, problem);
    if (!supply->lots || supply->longest == 0)
        return true;
    if (!build_needs(sums, problem))
        return false;
    *has_members = items_needed(sums, style_of(supply), supply->k, supply->n) != UNREACHABLE;
    return true;
}

/* ---- Choices. `picks` counts this part and those after it, and means nothing without k. ---- */

static ALWAYS_INLINE Element value_of(const Sums *sums, SumStyle style, Element kind) {
    return style.is_listed ? sums->supply.lots[kind].value : kind + 1;
}

/* The note for the position after this one, but for its kind. */
static ALWAYS_INLINE SumNote note_after(const Sums *sums, SumStyle style, SumNote note) {
    note.rest -= value_of(sums, style, note.kind);
    if (!style.is_ordered && style.is_limited)
        note.items =
            style.is_listed ? LESSER(note.items, sums->ends.at[note.kind + 1]) - 1 : note.kind;
    else if (!style.is_ordered)
        note.items = note.kind + 1;
    return note;
}

static ALWAYS_INLINE bool can_finish(const Sums *sums, SumStyle style, SumNote note,
                                     Element picks) {
    if (!style.is_listed)
        return true;
    const SumNote next = note_after(sums, style, note);
    return items_needed(sums, style, picks - 1, next.rest) <= next.items;
}

static ALWAYS_INLINE Element last_kind(const Sums *sums, SumStyle style, Element items) {
    return style.is_listed && style.is_limited ? sums->item_kinds.at[items] : items - 1;
}

/* The greatest value that leaves enough for the other picks. */
static ALWAYS_INLINE int64_t highest_value(const Sums *sums, SumStyle style, Element rest,
                                           Element picks) {
    const int64_t others = style.has_k ? picks - 1 : 0;
    if (style.is_limited && style.has_k)
        return rest - sums_total(sums, others);
    return rest - others * value_of(sums, style, 0);
}

/* No lower kind will do. This one will, except in a composition from a list. */
static ALWAYS_INLINE Element lowest_kind(const Sums *sums, SumStyle style, Element rest,
                                         Element picks) {
    const Supply *supply = &sums->supply;
    if (style.is_listed && (!style.is_ordered || (style.has_k && picks == 1)))
        return last_kind(sums, style, items_needed(sums, style, picks, rest));
    if (style.is_ordered && style.has_k) {
        const int64_t least =
            rest - (int64_t)(picks - 1) * value_of(sums, style, supply->kinds - 1);
        return least <= value_of(sums, style, 0) ? 0 : supply_find(supply, least);
    }
    if (style.has_k && picks == 1)
        return rest - 1;
    if (style.has_k) /* the mean, and half the staircase that different parts must climb */
        return (Element)(((uint32_t)rest - 1 +
                          (style.is_limited ? (uint32_t)(picks * (picks - 1) / 2) : 0)) /
                         (uint32_t)picks);
    /* The least v with 1 + 2 + ... + v >= rest. The root is never near enough a half to mislead. */
    return style.is_limited ? (Element)(sqrt(2.0 * rest) - 0.5) : 0;
}

/* The lowest choice from the note's kind up. */
static ALWAYS_INLINE Element choice_upwards(const Sums *sums, SumStyle style, SumNote note,
                                            Element picks) {
    const Element last = last_kind(sums, style, note.items);
    const int64_t highest = highest_value(sums, style, note.rest, picks);
    for (; note.kind <= last && value_of(sums, style, note.kind) <= highest; note.kind++)
        if (can_finish(sums, style, note, picks))
            return note.kind;
    return NO_KIND;
}

static ALWAYS_INLINE Element choice_downwards(const Sums *sums, SumStyle style, SumNote note,
                                              Element picks) {
    for (const Element lowest = lowest_kind(sums, style, note.rest, picks); note.kind >= lowest;
         note.kind--)
        if (can_finish(sums, style, note, picks))
            return note.kind;
    return NO_KIND;
}

static ALWAYS_INLINE Element end_choice(const Sums *sums, SumStyle style, SumNote note,
                                        Element picks, bool lowest) {
    if (lowest) {
        note.kind = lowest_kind(sums, style, note.rest, picks);
        return style.is_listed && style.is_ordered ? choice_upwards(sums, style, note, picks)
                                                   : note.kind;
    }
    const int64_t highest = highest_value(sums, style, note.rest, picks);
    note.kind = last_kind(sums, style, note.items);
    if (value_of(sums, style, note.kind) > highest)
        note.kind = supply_find(&sums->supply, highest + 1) - 1;
    return style.is_listed ? choice_downwards(sums, style, note, picks) : note.kind;
}

/* ---- Steps ---- */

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
    const Element k = sums->supply.k;
    const Element unit = style.is_listed ? sums->unit : 1;
    for (; style.has_k ? size < k : note.rest > 0; note = note_after(sums, style, note)) {
        note.kind = end_choice(sums, style, note, k - size, lowest);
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
        const Element picks = sums->supply.k - from;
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
    if (sums->supply.is_ordered)
        return sum_step_as(sums, (SumStyle){is_listed, false, true, has_k}, parts, forwards);
    if (sums->supply.is_limited)
        return sum_step_as(sums, (SumStyle){is_listed, true, false, has_k}, parts, forwards);
    return sum_step_as(sums, (SumStyle){is_listed, false, false, has_k}, parts, forwards);
}

static ALWAYS_INLINE Change sum_step(const Space *space, Object *parts, bool forwards) {
    Sums *sums = space->own;
    const bool has_k = sums->supply.k != NO_K;
    if (uses_stock(&sums->supply))
        return forwards ? stock_next(sums, parts) : stock_prev(sums, parts);
    if (sums->supply.lots)
        return has_k ? sum_step_with(sums, true, true, parts, forwards)
                     : sum_step_with(sums, true, false, parts, forwards);
    return has_k ? sum_step_with(sums, false, true, parts, forwards)
                 : sum_step_with(sums, false, false, parts, forwards);
}

Change sum_next(const Space *space, Object *parts) {
    return sum_step(space, parts, true);
}

Change sum_prev(const Space *space, Object *parts) {
    return sum_step(space, parts, false);
}

static SumNote first_note(const Sums *sums) {
    return (SumNote){0, sums->supply.n, sums_end(sums, sums->supply.kinds)};
}

static void sum_end(const Space *space, Object *parts, bool lowest) {
    Sums *sums = space->own;
    if (uses_stock(&sums->supply))
        stock_end(sums, parts, lowest);
    else
        sum_complete(sums, style_of(&sums->supply), parts, 0, first_note(sums), lowest);
}

void sum_first(const Space *space, Object *parts) {
    sum_end(space, parts, true);
}

void sum_last(const Space *space, Object *parts) {
    sum_end(space, parts, false);
}

void sum_resume(const Space *space, Object *parts) {
    Sums *sums = space->own;
    SumNote *notes = (SumNote *)parts->notes;
    SumNote note = first_note(sums);
    parts->pivot = parts->size;
    for (int i = 0; i < parts->size; i++) {
        note.kind = supply_find(&sums->supply, parts->at[i] / sums->unit);
        notes[i] = note;
        note = note_after(sums, style_of(&sums->supply), note);
    }
    if (uses_stock(&sums->supply))
        stock_resume(sums, parts);
}

/* ---- For a search by size, which is never asked for with k ---- */

static Range sum_choices(const Shape *shape, Prefix prefix, Range sizes) {
    (void)sizes;
    return (Range){1, shape->n - prefix.carried};
}

/* -1 if the note's kind leaves too much for the sizes allowed, 1 if too little, otherwise 0. It
 * never falls as the kind rises. `more` counts the parts after this one. */
static int judge_size(const Sums *sums, SumNote note, Range more) {
    const Supply *supply = &sums->supply;
    const SumNote next = note_after(sums, style_of(supply), note);
    const Element owed = GREATER(more.low, 0);
    if (!supply->is_limited) {
        if (next.rest < (int64_t)owed * supply_value(supply, 0))
            return 1;
        return -(next.rest > (int64_t)more.high * supply_value(supply, next.items - 1));
    }
    if (next.rest < sums_total(sums, owed))
        return 1;
    const int64_t most =
        sums_total(sums, next.items) - sums_total(sums, GREATER(next.items - more.high, 0));
    return -(owed > next.items || next.rest > most);
}

/* The first of these kinds whose verdict is at least this, or one past the last. */
static Element first_judged(const Sums *sums, SumNote note, Range more, Range kinds, int verdict) {
    while (kinds.low <= kinds.high) {
        note.kind = kinds.low + (kinds.high - kinds.low) / 2;
        if (judge_size(sums, note, more) >= verdict)
            kinds.high = note.kind - 1;
        else
            kinds.low = note.kind + 1;
    }
    return kinds.low;
}

static bool has_copy_left(const Sums *sums, const Element *path, int length, Element kind) {
    Element copies = supply_copies(&sums->supply, kind);
    for (int i = 0; i < length; i++)
        copies -= path[i] == supply_value(&sums->supply, kind) * sums->unit;
    return copies > 0;
}

static Range sum_narrow(const Space *space, const Element *path, Prefix prefix, Range sizes,
                        Range untried, bool ascending) {
    const Sums *sums = space->own;
    const Supply *supply = &sums->supply;
    const SumStyle style = style_of(supply);
    SumNote note = first_note(sums);
    note.rest -= prefix.carried / sums->unit;
    if (!style.is_ordered && prefix.length > 0) {
        note.items = sums_end(sums, supply_find(supply, prefix.last / sums->unit) + 1);
        for (int i = prefix.length - 1; style.is_limited && i >= 0 && path[i] == prefix.last; i--)
            note.items--;
    }
    const Range more = {sizes.low - prefix.length - 1, sizes.high - prefix.length - 1};
    Range kinds = {supply_find(supply, ((int64_t)untried.low + sums->unit - 1) / sums->unit),
                   supply_find(supply, untried.high / sums->unit + 1) - 1};
    kinds.high = LESSER(kinds.high, last_kind(sums, style, note.items));
    kinds.low = first_judged(sums, note, more, kinds, 0);
    kinds.high = first_judged(sums, note, more, kinds, 1) - 1;
    for (; kinds.low <= kinds.high; ascending ? kinds.low++ : kinds.high--) {
        note.kind = ascending ? kinds.low : kinds.high;
        if (uses_stock(supply) ? has_copy_left(sums, path, prefix.length, note.kind)
                               : can_finish(sums, style, note, 0))
            return (Range){supply_value(supply, kinds.low) * sums->unit,
                           supply_value(supply, kinds.high) * sums->unit};
    }
    return NO_CHOICES;
}

const Tree sum_tree = {sum_choices, tree_carry_sum, sum_narrow};
