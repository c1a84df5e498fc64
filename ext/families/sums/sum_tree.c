/* Sums as a tree of prefixes, for a search by size, which is never made when k is given. Every
 * choice leads to a sum, and bounds rule out most of those that lead only to sums of the wrong
 * size. */
#include "families/sums/sum_tree.h"

#include "families/coding/tree.h"
#include "families/sums/limited_compositions.h"
#include "families/sums/sum_choices.h"

static Range sum_outline(const Shape *shape, Prefix prefix, Range sizes) {
    (void)sizes;
    return (Range){1, shape->n - prefix.carried};
}

/* -1 if the note's kind leaves too much for the sizes allowed, 1 if too little, otherwise 0. It
 * never falls as the kind rises. `more` counts the parts after this one. */
static int compare_with_sizes(const Sums *sums, SumNote note, Range more) {
    const Summands *summands = &sums->summands;
    const SumNote next = note_after(sums, style_of(summands), note);
    const Element owed = GREATER(more.low, 0);
    if (!summands->is_limited) {
        if (next.rest < (int64_t)owed * summands_value(summands, 0))
            return 1;
        return -(next.rest > (int64_t)more.high * summands_value(summands, next.items - 1));
    }
    if (next.rest < sums_total(sums, owed))
        return 1;
    const int64_t most =
        sums_total(sums, next.items) - sums_total(sums, GREATER(next.items - more.high, 0));
    return -(owed > next.items || next.rest > most);
}

/* The first of these kinds for which compare_with_sizes gives at least `order`, or one past the
 * last. */
static Element first_comparing(const Sums *sums, SumNote note, Range more, Range kinds, int order) {
    while (kinds.low <= kinds.high) {
        note.kind = kinds.low + (kinds.high - kinds.low) / 2;
        if (compare_with_sizes(sums, note, more) >= order)
            kinds.high = note.kind - 1;
        else
            kinds.low = note.kind + 1;
    }
    return kinds.low;
}

static Range sum_narrow(const Space *space, const Element *path, Prefix prefix, Range sizes,
                        Range untried, bool ascending) {
    Sums *sums = space->own;
    const Summands *summands = &sums->summands;
    const SumStyle style = style_of(summands);
    SumNote note = first_note(sums);
    note.rest -= prefix.carried / sums->unit;
    if (!style.is_ordered && prefix.length > 0) {
        note.items = sums_end(sums, summands_find(summands, prefix.last / sums->unit) + 1);
        for (int i = prefix.length - 1; style.is_limited && i >= 0 && path[i] == prefix.last; i--)
            note.items--;
    }
    const Range more = {sizes.low - prefix.length - 1, sizes.high - prefix.length - 1};
    Range kinds = {summands_find(summands, ((int64_t)untried.low + sums->unit - 1) / sums->unit),
                   summands_find(summands, untried.high / sums->unit + 1) - 1};
    kinds.high = LESSER(kinds.high, last_kind(sums, style, note.items));
    kinds.low = first_comparing(sums, note, more, kinds, 0);
    kinds.high = first_comparing(sums, note, more, kinds, 1) - 1;
    if (is_limited_composition(summands))
        limited_take_out(sums, path, prefix.length);
    for (; kinds.low <= kinds.high; ascending ? kinds.low++ : kinds.high--) {
        note.kind = ascending ? kinds.low : kinds.high;
        if (is_limited_composition(summands) ? limited_allows(sums, note.kind, note.rest)
                                             : can_finish(sums, style, note, 0))
            return (Range){summands_value(summands, kinds.low) * sums->unit,
                           summands_value(summands, kinds.high) * sums->unit};
    }
    return NO_CHOICES;
}

const Tree sum_tree = {sum_outline, tree_carry_sum, sum_narrow};
