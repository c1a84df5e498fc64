#include "families/coding/tree.h"

void tree_first(const Space *space, Object *object) {
    tree_complete(space, object, space->ordering->tree, (Prefix){0}, true);
}

void tree_last(const Space *space, Object *object) {
    tree_complete(space, object, space->ordering->tree, (Prefix){0}, false);
}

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
