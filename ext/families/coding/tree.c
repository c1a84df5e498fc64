#include "families/coding/tree.h"

#include "families/coding/steps.h"

static ALWAYS_INLINE void tree_end(const Space *space, Object *object, bool is_last) {
    tree_complete(space, object, space->ordering->tree, (Prefix){0}, !is_last);
}

DEFINE_ENDS(extern, tree)

void tree_resume(const Space *space, Object *object) {
    const Tree *tree = space->ordering->tree;
    TreeNote *notes = (TreeNote *)object->notes;
    for (Prefix prefix = {0}; prefix.length < object->size; prefix.length++) {
        notes[prefix.length] =
            (TreeNote){prefix.carried, tree->choices(&space->shape, prefix, space->sizes)};
        prefix.last = object->at[prefix.length];
        prefix.carried = tree->carry(&space->shape, prefix.carried, prefix.last);
    }
}
