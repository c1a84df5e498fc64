#include "model/element_bounds.h"

static bool test_elements(Constraint *constraint, const Object *object, bool *holds, Error *error) {
    const ElementBounds *bounds = (ElementBounds *)constraint;
    (void)error;
    *holds = object->size >= bounds->count;
    for (int i = 0; *holds && i < bounds->count; i++)
        *holds =
            object->at[i] >= bounds->allowed[i].low && object->at[i] <= bounds->allowed[i].high;
    return true;
}

static Range narrow_elements(const Constraint *constraint, int depth, Range elements) {
    const ElementBounds *bounds = (const ElementBounds *)constraint;
    return depth < bounds->count ? range_overlap(elements, bounds->allowed[depth]) : elements;
}

/* The picks of the elements up to `last`, on this axis. */
static bool add_prefix_row(const Encoding *encoding, int axis, Element last, Range64 allowed,
                           Error *error) {
    bool ok = program_add_row(encoding->program, allowed, false, error);
    for (Element e = 1; ok && e <= LESSER(last, encoding_axis_length(encoding->space, axis)); e++)
        ok = program_add_entry(encoding->program, encoding->axis_starts.at[axis] + e - 1, 1, error);
    return ok;
}

/* If so many picks come before this one, then no more lie below its range, and one more is not
 * above it. */
static bool encode_elements(Constraint *constraint, const Encoding *encoding, Error *error) {
    const ElementBounds *bounds = (ElementBounds *)constraint;
    const bool per_axis = family_picking(encoding->space->family) == PICKING_PER_AXIS;
    for (int i = 0; i < bounds->count; i++) {
        const int axis = per_axis ? i : 0;
        const int before = per_axis ? 0 : i;
        if (!add_prefix_row(encoding, axis, bounds->allowed[i].low - 1, (Range64){0, before},
                            error) ||
            !add_prefix_row(encoding, axis, bounds->allowed[i].high,
                            (Range64){before + 1, UNITS_CEILING}, error))
            return false;
    }
    return true;
}

static int64_t encoded_elements_size(const Constraint *constraint, const Space *space) {
    const ElementBounds *bounds = (const ElementBounds *)constraint;
    int64_t entries = 0;
    for (int i = 0; i < bounds->count; i++)
        entries += (int64_t)bounds->allowed[i].low - 1 +
                   LESSER(bounds->allowed[i].high, encoding_axis_length(space, i));
    return entries;
}

bool element_bounds_add(ElementBounds *bounds, const Space *space, int position, Range elements) {
    static const ConstraintKind kind = {test_elements, .narrow = narrow_elements,
                                        .encode = encode_elements,
                                        .encoded_size = encoded_elements_size};
    Range *allowed = bounds->allowed;
    const bool ascends = space->family->layout == LAYOUT_ASCENDING;
    const int step = space->family->picking == PICKING_ONCE && !space->shape.multiset;
    ASSERT(position < LESSER(space->longest, BOUNDED_POSITIONS));
    bounds->base.kind = &kind;
    while (bounds->count <= position)
        allowed[bounds->count++] = (Range){1, MAX_N};
    allowed[position] = range_overlap(allowed[position], elements);
    bool has_elements = allowed[position].low <= allowed[position].high;
    for (int i = position - 1; ascends && has_elements && i >= 0; i--) {
        allowed[i].high = LESSER(allowed[i].high, allowed[i + 1].high - step);
        has_elements = allowed[i].low <= allowed[i].high;
    }
    return has_elements;
}
