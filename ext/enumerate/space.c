#include "enumerate/space.h"

#include "core/limits.h"
#include "core/number/estimate.h"

#include <stdio.h>

static Range member_sizes(const Family *family, Shape shape, Element longest) {
    if (shape.k != NO_K)
        return (Range){shape.k, shape.k};
    if (family->source == SOURCE_BRACKETS)
        return (Range){longest, longest};
    if (!(family->features & FEATURE_ANY_SIZE))
        return (Range){shape.n, shape.n};
    const bool may_pick_none = family->picking != PICKING_NONE;
    return (Range){may_pick_none || shape.n == 0 ? 0 : 1, longest};
}

/* What a shape borrows may have changed where it lies. */
static bool borrows(Shape shape) {
    return shape.axes || shape.multiset || shape.group_sizes.at || shape.parts.at;
}

static bool is_same_shape(Shape a, Shape b) {
    return a.n == b.n && a.k == b.k && a.parts.count == b.parts.count && !borrows(a) && !borrows(b);
}

bool space_open(Space *space, const Family *family, const Ordering *ordering, Shape shape,
                Error *error) {
    const Ordering *chosen = ordering->for_shape ? ordering->for_shape(&shape) : ordering;
    if (!chosen)
        return FAIL(error, "the ordering %s needs all %d elements, but k is %d", ordering->name,
                    shape.n, shape.k);
    if (space->family == family && space->ordering == chosen && is_same_shape(space->shape, shape))
        return true;
    space->shape = shape;
    space->family = family;
    space->ordering = chosen;
    space->longest = family->longest(&shape);
    space->sizes = member_sizes(family, shape, space->longest);
    space->is_counted = false;
    space->is_prepared = false;
    space->has_table = false;
    space->are_steps_prepared = false;
    return true;
}

static void release_own(Space *space) {
    if (space->own)
        space->own_type->release(space->own);
    memory_free(space->own);
    space->own = NULL;
}

void *space_own(Space *space, const OwnType *type, Error *error) {
    if (space->own && space->own_type == type)
        return space->own;
    release_own(space);
    space->own_type = type;
    space->own = memory_new(type->size);
    if (!space->own)
        (void)OUT_OF_MEMORY(error);
    return space->own;
}

/* A refusal comes from deep inside, where nothing knows how to name the shape. */
static bool blame_shape(const Space *space, Error *error) {
    char shape[48];
    if (space->shape.axes)
        (void)snprintf(shape, sizeof shape, "%d axes", space->shape.k);
    else if (space->shape.group_sizes.at)
        (void)snprintf(shape, sizeof shape, "n = %d, %d groups", space->shape.n, space->shape.k);
    else if (space->shape.k == NO_K)
        (void)snprintf(shape, sizeof shape, "n = %d", space->shape.n);
    else
        (void)snprintf(shape, sizeof shape, "n = %d, k = %d", space->shape.n, space->shape.k);
    error_add_context(error, shape);
    return false;
}

bool check_element_count(int count, Error *error) {
    return count <= MAX_ELEMENTS ||
           REFUSE(error, "an object of %s%d elements exceeds the limit of %d elements",
                  count == INT32_MAX ? "over " : "", count, MAX_ELEMENTS);
}

bool space_hold(Space *space, ObjectStore *store, Error *error) {
    if (!check_element_count(space->longest, error))
        return false;
    const bool needs_preparing =
        space->family->prepare_steps && !space->are_steps_prepared && !space_is_empty(space);
    if (needs_preparing && !space->family->prepare_steps(space, error))
        return blame_shape(space, error);
    space->are_steps_prepared = true;
    const int room = GREATER(space->longest, 0) + 4;
    if (!RESERVE(store->memory, room * (1 + NOTES_PER_ELEMENT), error) ||
        !RESERVE(space->scratch, room * SCRATCH_PER_ELEMENT, error))
        return false;
    store->object.at = store->memory.at;
    store->object.notes = store->memory.at + room;
    return true;
}

bool space_count(Space *space, Error *error) {
    const Family *family = space->family;
    if (space->is_counted)
        return true;
    if (space_is_empty(space))
        number_set(&space->count, 0);
    else if (!check_estimated_bits(family->estimate_bits(&space->shape), error) ||
             !family->count(space, &space->count, error))
        return blame_shape(space, error);
    space->is_counted = true;
    return true;
}

bool space_build_tables(Space *space, Error *error) {
    /* Tables first: their refusal is quick, and counting may not be. */
    const Ordering *ordering = space->ordering;
    const bool needs_table = ordering->prepare && !space->has_table && !space_is_empty(space);
    if (needs_table && !ordering->prepare(space, error))
        return blame_shape(space, error);
    space->is_prepared = space_count(space, error);
    return space->is_prepared;
}

size_t space_bytes(const Space *space) {
    return number_table_bytes(&space->table) +
           (space->own ? space->own_type->bytes(space->own) : 0);
}

void space_free(Space *space) {
    release_own(space);
    number_table_free(&space->table);
    RELEASE(space->words);
    number_free(&space->count);
    RELEASE(space->scratch);
}
