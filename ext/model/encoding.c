#include "model/encoding.h"

int64_t encoding_variable_count(const Space *space) {
    int64_t variables = 1;
    for (int axis = 0; axis < encoding_axes(space); axis++)
        variables += encoding_axis_length(space, axis);
    return variables;
}

static Element most_picks(const Encoding *encoding, Element element) {
    const Multiset *multiset = encoding->space->shape.multiset;
    if (multiset && !family_arranges(encoding->space->family))
        return LESSER(multiset->ends[element] - multiset->ends[element - 1], encoding->sizes.high);
    return encoding->space->family->picking == PICKING_AGAIN ? encoding->sizes.high : 1;
}

static bool picks_per_axis(const Encoding *encoding) {
    return family_picking(encoding->space->family) == PICKING_PER_AXIS;
}

/* Each axis takes one pick, or else the picks add up to the size. */
static bool add_variables(const Encoding *encoding, IntegerProgram *program, Error *error) {
    const bool per_axis = picks_per_axis(encoding);
    const Element *starts = encoding->axis_starts.at;
    program_set_bounds(program, SIZE_VARIABLE, encoding->sizes);
    for (int axis = 0; axis < encoding->axes; axis++) {
        if (!program_add_row(program, (Range64){per_axis, per_axis}, per_axis, error))
            return false;
        for (int32_t variable = starts[axis]; variable < starts[axis + 1]; variable++) {
            program_set_bounds(program, variable,
                               (Range){0, most_picks(encoding, variable - starts[axis] + 1)});
            if (!program_add_entry(program, variable, 1, error))
                return false;
        }
    }
    return per_axis || program_add_entry(program, SIZE_VARIABLE, -1, error);
}

bool encoding_open(Encoding *encoding, const Space *space, Range sizes, IntegerProgram *program,
                   Error *error) {
    encoding->space = space;
    encoding->sizes = sizes;
    encoding->program = program;
    encoding->axes = encoding_axes(space);
    if (!RESERVE(encoding->axis_starts, encoding->axes, error))
        return false;
    Element *starts = encoding->axis_starts.at;
    starts[0] = SIZE_VARIABLE + 1;
    for (int axis = 0; axis < encoding->axes; axis++)
        starts[axis + 1] = starts[axis] + encoding_axis_length(space, axis);
    return program_open(program, starts[encoding->axes], error) &&
           add_variables(encoding, program, error);
}

void encoding_write(const Encoding *encoding, const Object *object, Element *values) {
    const Element *starts = encoding->axis_starts.at;
    memset(values, 0, (size_t)starts[encoding->axes] * sizeof *values);
    values[SIZE_VARIABLE] = object->size;
    for (int i = 0; i < object->size; i++)
        values[starts[picks_per_axis(encoding) ? i : 0] + object->at[i] - 1]++;
}

void encoding_read(const Encoding *encoding, const Element *values, Object *object) {
    const Element *starts = encoding->axis_starts.at;
    const Variable *variables = encoding->program->variables.at;
    ASSERT(values || encoding->program->open_count == 0);
    object->size = 0;
    for (int axis = 0; axis < encoding->axes; axis++)
        for (int32_t variable = starts[axis]; variable < starts[axis + 1]; variable++)
            for (Element left = values ? values[variable] : variables[variable].bounds.low;
                 left > 0; left--)
                object->at[object->size++] = variable - starts[axis] + 1;
}
