/* Lexicographic successors of the partitions of a multiset, here called splits.
 *
 * Each block starts with the least kind left, and is no lower than the block before. The steps
 * build blocks item by item, and never enter a dead end, because split_can_close says exactly
 * whether the items left can follow a block. Two exchange arguments save trying every block. If a
 * block can be followed, so can the same block with a lower last item; and so can the block without
 * its last item, unless nothing at all follows. */
#include "families/partitions/split_steps.h"

#include "families/coding/multisets.h"
#include "families/coding/steps.h"

#include <string.h>

/* The blocks so far. The last of them is open. */
typedef struct Split {
    Element *word;        /* the kinds, block by block */
    Element *block_at;    /* each place in the word */
    Element *starts;      /* of each block in the word, from 1 */
    Element *copies_left; /* the copies left of each kind */
    Element *block_of;
    const Multiset *multiset;
    Element kinds;
    Element n;
    Element k;
    Element placed;
    Element blocks;
} Split;

/* Of a whole object, whose number of blocks is kept in `pivot`. */
static ALWAYS_INLINE Split split_of(const Space *space, const Object *object) {
    const Shape *shape = &space->shape;
    Element *notes = object->notes;
    const Element n = shape->n;
    return (Split){notes,
                   notes + n,
                   notes + n + n,
                   notes + 3 * (ptrdiff_t)n + 1,
                   object->at,
                   shape->multiset,
                   shape_kinds(shape),
                   n,
                   shape->k,
                   n,
                   object->pivot};
}

/* Equal items go to the blocks in order. */
static ALWAYS_INLINE void split_push(Split *split, Element kind) {
    ASSERT(split->placed < split->n && split->copies_left[kind] > 0);
    const Element end = split->multiset ? split->multiset->ends[kind] : kind;
    split->block_of[end - split->copies_left[kind]--] = split->blocks;
    split->block_at[split->placed] = split->blocks;
    split->word[split->placed++] = kind;
}

static ALWAYS_INLINE Element split_pop(Split *split) {
    ASSERT(split->placed > 0);
    const Element kind = split->word[--split->placed];
    split->copies_left[kind]++;
    return kind;
}

static ALWAYS_INLINE Element split_top(const Split *split) {
    return split->word[split->placed - 1];
}

static ALWAYS_INLINE Element open_size(const Split *split) {
    return split->placed - split->starts[split->blocks];
}

/* The first kind left from this one up, or one past the last. */
static ALWAYS_INLINE Element left_from(const Split *split, Element kind) {
    while (kind <= split->kinds && split->copies_left[kind] == 0)
        kind++;
    return kind;
}

/* The first kind left from this one down to `least`, or one below that. */
static ALWAYS_INLINE Element left_down_to(const Split *split, Element kind, Element least) {
    while (kind >= least && split->copies_left[kind] == 0)
        kind--;
    return kind;
}

/* ---- What can follow a block ---- */

static ALWAYS_INLINE Element run_length(const Split *split, Element place) {
    Element length = 1;
    while (place + length < split->placed && split->word[place + length] == split->word[place])
        length++;
    return length;
}

/* A block starts with p copies of a kind and then s of a second. The blocks that share out the c
 * copies left of the first kind hold at most p each, and something more. In a full one, that must
 * be a greater item than the second kind, or else all s of that, if the block ends there. */
typedef struct Followers {
    Element c, p, s;
    Element greater; /* items left above the second kind */
    Element equal;   /* full blocks that the second kind can supply */
} Followers;

/* How many more items than one each it takes to make so many such blocks, or more than there are.
 */
static Element followers_surplus(Followers followers, Element blocks) {
    const Element full = followers.c - blocks * (followers.p - 1);
    const Element short_of = GREATER(full - followers.greater, 0);
    return full > blocks || short_of > followers.equal ? INT32_MAX / 2
                                                       : short_of * (followers.s - 1);
}

/* split_can_close, with `owed` blocks to come and some of the open block's first kind left. */
static NEVER_INLINE bool split_can_follow(const Split *split, Element owed) {
    Element others = split->n - split->placed;
    for (Element place = split->starts[split->blocks];;) {
        Followers followers = {.c = split->copies_left[split->word[place]],
                               .p = run_length(split, place)};
        const Element c = followers.c;
        others -= c;
        place += followers.p;
        if (c == 0 || place == split->placed)
            return GREATER(owed, 1) <= others + c / followers.p;

        const Element second = split->word[place];
        followers.s = run_length(split, place);
        followers.equal =
            place + followers.s == split->placed ? split->copies_left[second] / followers.s : 0;
        for (Element kind = second + 1; kind <= split->kinds; kind++)
            followers.greater += split->copies_left[kind];
        for (Element blocks = LESSER(c, others); owed == NO_K && blocks > 0; blocks--)
            if (blocks + followers_surplus(followers, blocks) <= others)
                return true;
        if (owed == NO_K)
            return false;
        /* Spare items make blocks of their own, or join one that is not full. */
        if (owed * followers.p != c)
            return owed + followers_surplus(followers, LESSER(c, owed)) <= others;
        if (others != followers.greater + split->copies_left[second])
            return false;
        /* Every block ties on the first kind, so the rest of each must follow the rest of this. */
    }
}

/* Whether the open block can end here. */
static ALWAYS_INLINE bool split_can_close(const Split *split) {
    const Element left = split->n - split->placed;
    const Element owed = split->k == NO_K ? NO_K : split->k - split->blocks;
    if (left == 0 || owed == 0 || owed > left)
        return left == 0 && owed <= 0;
    if (split->copies_left[split->word[split->starts[split->blocks]]] == 0 ||
        (owed == NO_K && open_size(split) == 1))
        return true;
    const Split copy = *split; /* so that the steps may keep their own in registers */
    return split_can_follow(&copy, owed);
}

/* Whether the open block can take all that is left. */
static ALWAYS_INLINE bool split_can_finish(const Split *split) {
    return (split->k == NO_K || split->k == split->blocks) &&
           left_from(split, split->word[split->starts[split->blocks]]) >= split_top(split);
}

static ALWAYS_INLINE void split_finish(Split *split) {
    for (Element kind = split_top(split); split->placed < split->n; split_push(split, kind))
        kind = left_from(split, kind);
}

/* ---- The lowest blocks ---- */

/* Makes the open block the lowest that starts as it does, if there is any. */
static ALWAYS_INLINE bool split_close_lowest(Split *split) {
    if (split_can_close(split))
        return true;
    if (!split_can_finish(split))
        return false;
    split_finish(split);
    return true;
}

/* Makes the open block the lowest that goes on with this kind or a higher one, or else is higher in
 * an earlier place. If there is none, leaves only its first item. */
static ALWAYS_INLINE bool split_raise(Split *split, Element kind) {
    for (;; kind = split_pop(split) + 1) {
        kind = left_from(split, kind);
        if (kind <= split->kinds) {
            split_push(split, kind);
            if (split_close_lowest(split))
                return true;
            split_pop(split);
        }
        if (open_size(split) == 1)
            return false;
    }
}

static ALWAYS_INLINE void split_open_block(Split *split) {
    const Element least = split->blocks > 0 ? split->word[split->starts[split->blocks]] : 1;
    split->starts[++split->blocks] = split->placed;
    split_push(split, left_from(split, least));
}

static ALWAYS_INLINE void split_complete_lowest(Split *split) {
    while (split->placed < split->n) {
        const Element *before =
            split->word + (split->blocks > 0 ? split->starts[split->blocks] : 0);
        const Element *end = split->word + split->placed;
        split_open_block(split);
        if (split->blocks == split->k) {
            split_finish(split);
            return;
        }
        if (before == end || *before < split_top(split)) {
            (void)split_close_lowest(split);
            continue;
        }
        for (before++; before < end && split->copies_left[*before] > 0; before++)
            split_push(split, *before);
        if (before < end || !split_close_lowest(split))
            (void)split_raise(split, (before < end ? *before : split_pop(split)) + 1);
    }
}

/* ---- The highest blocks ---- */

static bool split_can_take(Split *split, Element kind) {
    split_push(split, kind);
    const bool can = split_can_close(split) || split_can_finish(split);
    split_pop(split);
    return can;
}

/* Makes the open block the highest that starts as it does. The highest kind left is the usual
 * next item, so it is tried before bisecting. */
static void split_extend_highest(Split *split) {
    if (split->blocks == split->k)
        split_finish(split);
    while (split->placed < split->n) {
        Element best = 0;
        Range kinds = {split_top(split), split->kinds};
        for (Element probe = kinds.high; kinds.low <= kinds.high;
             probe = kinds.low + (kinds.high - kinds.low) / 2) {
            const Element kind = left_down_to(split, probe, kinds.low);
            if (kind >= kinds.low && !split_can_take(split, kind)) {
                kinds.high = kind - 1;
                continue;
            }
            best = kind >= kinds.low ? kind : best;
            kinds.low = probe + 1;
        }
        if (best == 0)
            return;
        split_push(split, best);
    }
}

static void split_complete_highest(Split *split) {
    while (split->placed < split->n) {
        split_open_block(split);
        split_extend_highest(split);
    }
}

static bool split_is_in_order(const Split *split) {
    if (split->blocks == 1)
        return true;
    const Element *start = split->starts + split->blocks;
    return elements_compare(split->word + start[-1], start[0] - start[-1], split->word + start[0],
                            open_size(split)) <= 0;
}

/* Makes the open block the next lower one, if there is any. */
static bool split_lower(Split *split) {
    while (open_size(split) > 1) {
        const Element dropped = split_pop(split);
        const Element kind = left_down_to(split, dropped - 1, split_top(split));
        const bool has_lower = kind >= split_top(split);
        if (has_lower) {
            split_push(split, kind);
            split_extend_highest(split);
        }
        if (has_lower || split_can_close(split))
            return split_is_in_order(split);
    }
    return false;
}

/* ---- The verbs ---- */

static void split_end(const Space *space, Object *object, bool is_last) {
    object->pivot = 0;
    Split split = split_of(space, object);
    split.placed = 0;
    for (Element kind = 1; kind <= split.kinds; kind++)
        split.copies_left[kind] = shape_copies(&space->shape, kind);
    if (is_last)
        split_complete_highest(&split);
    else
        split_complete_lowest(&split);
    object->size = split.n;
    object->pivot = split.blocks;
}

DEFINE_ENDS(extern, split)

void split_resume(const Space *space, Object *object) {
    object->pivot = object_entries(space->family, object);
    const Split split = split_of(space, object);
    blocks_list(object, split.blocks, split.word, split.starts + 1);
    memset(split.copies_left + 1, 0, (size_t)split.kinds * sizeof(Element));
    for (Element place = 0; place < split.n; place++) {
        const Element item = split.word[place];
        split.block_at[place] = object->at[item - 1];
        split.word[place] = split.multiset ? split.multiset->sorted[item - 1] : item;
    }
}

static ALWAYS_INLINE Change split_step(const Space *space, Object *object, bool forwards) {
    Split split = split_of(space, object);
    for (; split.blocks > 0; split.blocks--) {
        if (split.blocks != split.k &&
            (forwards ? split_raise(&split, split_top(&split)) : split_lower(&split))) {
            const Change change = {split.starts[split.blocks] + 1, split.n};
            if (forwards)
                split_complete_lowest(&split);
            else
                split_complete_highest(&split);
            object->pivot = split.blocks;
            return change;
        }
        while (open_size(&split) > 0)
            split_pop(&split);
    }
    split_end(space, object, forwards);
    return NO_STEP;
}

DEFINE_STEPS(extern, split)
