/* Lexicographic successors, by backtracking without dead ends.
 *
 * first, last, resume, next and prev for any ordering that has a Tree. A step changes the last
 * element that has another choice, then completes the object with the nearest choices, so it never
 * makes an object that is not a member. */
#ifndef COMBINATORICS_FAMILIES_CODING_TREE_H
#define COMBINATORICS_FAMILIES_CODING_TREE_H

#include "enumerate/space.h"

#define NO_CHOICES ((Range){1, 0})

void tree_first(const Space *space, Object *object);
void tree_last(const Space *space, Object *object);
void tree_resume(const Space *space, Object *object);

/* Tree.carry for trees that keep the sum of the elements. */
static inline Element tree_carry_sum(const Shape *shape, Element carried, Element chosen) {
    (void)shape;
    return carried + chosen;
}

/* The notes hold one of these for each position. */
typedef struct TreeNote {
    Element carried; /* before this position */
    Range choices;
} TreeNote;

_Static_assert(sizeof(TreeNote) <= NOTES_PER_ELEMENT * sizeof(Element), "notes must fit");

/* Extends the prefix to a member, always by the lowest choice or always by the highest. */
static ALWAYS_INLINE void tree_complete(const Space *space, Object *object, const Tree *tree,
                                        Prefix prefix, bool lowest) {
    TreeNote *notes = (TreeNote *)object->notes;
    Element *at = object->at;
    const Shape shape = space->shape;
    const Range sizes = space->sizes;
    for (;;) {
        const Range choices = tree->choices(&shape, prefix, sizes);
        if (choices.low > choices.high)
            break;
        notes[prefix.length] = (TreeNote){prefix.carried, choices};
        prefix.last = at[prefix.length++] = lowest ? choices.low : choices.high;
        prefix.carried = tree->carry(&shape, prefix.carried, prefix.last);
    }
    object->size = prefix.length;
}

/* Inline, so that each family's steps are compiled around its own tree. */
static ALWAYS_INLINE Change tree_step(const Space *space, Object *object, const Tree *tree,
                                      bool forwards) {
    const TreeNote *notes = (const TreeNote *)object->notes;
    int from = object->size - 1;
    while (from >= 0 &&
           object->at[from] == (forwards ? notes[from].choices.high : notes[from].choices.low))
        from--;
    if (from < 0)
        return NO_STEP;
    const Element chosen = object->at[from] += forwards ? 1 : -1;
    const Element carried = tree->carry(&space->shape, notes[from].carried, chosen);
    tree_complete(space, object, tree, (Prefix){from + 1, chosen, carried}, forwards);
    return (Change){from, TO_END};
}

/* Defines NAME_tree, NAME_next and NAME_prev. */
#define DEFINE_TREE(name, choices, carry)                                                          \
    static const Tree name##_tree = {choices, carry, NULL};                                        \
    static Change name##_next(const Space *space, Object *object) {                                \
        return tree_step(space, object, &name##_tree, true);                                       \
    }                                                                                              \
    static Change name##_prev(const Space *space, Object *object) {                                \
        return tree_step(space, object, &name##_tree, false);                                      \
    }

/* The fields of an Ordering that come from DEFINE_TREE. */
#define TREE_VERBS(name)                                                                           \
    .traits = TRAIT_DICTIONARY, .tree = &name##_tree, .first = tree_first, .last = tree_last,      \
    .resume = tree_resume, .next = name##_next, .prev = name##_prev

#endif
