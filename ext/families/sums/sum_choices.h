/* The parts that may come next in a sum. From 1..m they form a range. For a list, one look-up says
 * whether the remainder can be made. Neither holds where used parts leave holes anywhere in the
 * list, and there limited_compositions.c takes over. */
#ifndef COMBINATORICS_FAMILIES_SUMS_SUM_CHOICES_H
#define COMBINATORICS_FAMILIES_SUMS_SUM_CHOICES_H

#include "families/sums/sum_state.h"

#include <math.h>

enum { NO_KIND = -1, UNREACHABLE = INT32_MAX };

/* The steps are compiled once for each combination. */
typedef struct SumStyle {
    bool is_listed;
    bool is_limited;
    bool is_ordered;
    bool has_k;
} SumStyle;

static inline SumStyle style_of(const Summands *summands) {
    return (SumStyle){summands->runs != NULL, summands->is_limited, summands->is_ordered,
                      summands->k != NO_K};
}

static inline bool is_limited_composition(const Summands *summands) {
    return summands->is_ordered && summands->is_limited;
}

static inline SumNote first_note(const Sums *sums) {
    return (SumNote){0, sums->summands.n, sums_end(sums, sums->summands.kinds)};
}

/* Here and below, `picks` counts a part and those after it, and means nothing without k. */
static ALWAYS_INLINE Element items_needed(const Sums *sums, SumStyle style, Element picks,
                                          Element rest) {
    if (!style.has_k)
        return sums->needs.at[rest];
    const CountRow *row = &sums->rows.at[picks];
    return row_has(row, rest) ? sums->needs.at[row_cell(row, rest)] : UNREACHABLE;
}

static ALWAYS_INLINE Element value_of(const Sums *sums, SumStyle style, Element kind) {
    return style.is_listed ? sums->summands.runs[kind].value : kind + 1;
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
    const Summands *summands = &sums->summands;
    if (style.is_listed && (!style.is_ordered || (style.has_k && picks == 1)))
        return last_kind(sums, style, items_needed(sums, style, picks, rest));
    if (style.is_ordered && style.has_k) {
        const int64_t least =
            rest - (int64_t)(picks - 1) * value_of(sums, style, summands->kinds - 1);
        return least <= value_of(sums, style, 0) ? 0 : summands_find(summands, least);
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
        note.kind = summands_find(&sums->summands, highest + 1) - 1;
    return style.is_listed ? choice_downwards(sums, style, note, picks) : note.kind;
}

#endif
