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
    encoding->is_tour = false;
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

int32_t encoding_arc(const Encoding *tour, Element from, Element to) {
    Range range = {tour->axis_starts.at[from], tour->axis_starts.at[from + 1]};
    while (range.low < range.high) {
        const int32_t middle = range.low + (range.high - range.low) / 2;
        if (tour->arcs.at[middle].to < to)
            range.low = middle + 1;
        else
            range.high = middle;
    }
    return range.low < tour->axis_starts.at[from + 1] && tour->arcs.at[range.low].to == to
               ? range.low
               : NO_ARC;
}

static void write_tour(const Encoding *tour, const Object *sequence, Element *values) {
    Element from = tour->depot;
    for (int i = tour->depot == 0; i <= sequence->size; i++) {
        const Element to = i < sequence->size ? sequence->at[i] - 1 : tour->depot;
        const int32_t arc = encoding_arc(tour, from, to);
        ASSERT(arc != NO_ARC);
        values[arc] = 1;
        from = to;
    }
}

static bool read_tour(const Encoding *tour, Object *sequence) {
    const Variable *variables = tour->program->variables.at;
    sequence->at[0] = 1;
    sequence->size = tour->depot == 0;
    for (int32_t i = encoding_first(tour); i < encoding_end(tour);
         i = encoding_next(tour, i, variables[i].bounds.low))
        if (variables[i].bounds.low > 0 && tour->arcs.at[i].to != tour->depot)
            sequence->at[sequence->size++] = tour->arcs.at[i].to + 1;
    return sequence->size == tour->sizes.high;
}

void encoding_write(const Encoding *encoding, const Object *object, Element *values) {
    const Element *starts = encoding->axis_starts.at;
    memset(values, 0, (size_t)starts[encoding->axes] * sizeof *values);
    values[SIZE_VARIABLE] = object->size;
    if (encoding->is_tour)
        write_tour(encoding, object, values);
    else
        for (int i = 0; i < object->size; i++)
            values[starts[picks_per_axis(encoding) ? i : 0] + object->at[i] - 1]++;
}

bool encoding_read(const Encoding *encoding, const Element *values, Object *object) {
    const Element *starts = encoding->axis_starts.at;
    const Variable *variables = encoding->program->variables.at;
    ASSERT(values || encoding->program->open_count == 0);
    if (encoding->is_tour)
        return read_tour(encoding, object);
    object->size = 0;
    for (int axis = 0; axis < encoding->axes; axis++)
        for (int32_t variable = starts[axis]; variable < starts[axis + 1]; variable++)
            for (Element left = values ? values[variable] : variables[variable].bounds.low;
                 left > 0; left--)
                object->at[object->size++] = variable - starts[axis] + 1;
    return true;
}

void encoding_free(Encoding *encoding) {
    RELEASE(encoding->axis_starts);
    RELEASE(encoding->later);
    RELEASE(encoding->arcs);
}
