#include "model/encoding.h"

#include "core/limits.h"

#include <math.h>
#include <string.h>

static bool picks_per_axis(const Model *model) {
    return model->space->family->picking == PICKING_PER_AXIS;
}

static int axis_count(const Model *model) {
    return picks_per_axis(model) ? model->space->longest : 1;
}

static Element axis_length(const Model *model, int axis) {
    const Shape *shape = &model->space->shape;
    return shape->axes ? shape->axes[axis] : shape->multiset ? shape->multiset->kinds : shape->n;
}

static Element most_picks(const Model *model, Element element) {
    const Multiset *multiset = model->space->shape.multiset;
    if (multiset)
        return LESSER(multiset->ends[element] - multiset->ends[element - 1], model->sizes.high);
    return model->space->family->picking == PICKING_AGAIN ? model->sizes.high : 1;
}

/* Where one source serves every position, each position has its own variable for an item. */
static int64_t label_entries(const Model *model) {
    const Quotas *quotas = &model->quotas;
    const int64_t copies = quotas->per_position ? 1 : axis_count(model);
    return quotas->count > 0 ? copies * (int64_t)quotas->carrying_count : 0;
}

int64_t encoding_size(const Model *model) {
    int64_t variables = 1;
    for (int axis = 0; axis < axis_count(model); axis++)
        variables += axis_length(model, axis);
    const int64_t entries = variables * (1 + model->pruning_count) + label_entries(model);
    const bool fits = variables <= MAX_PROGRAM_VARIABLES && entries <= MAX_PROGRAM_ENTRIES &&
                      (model->quotas.count == 0 || model->quotas.label_count <= MAX_PROGRAM_ROWS);
    return fits ? entries : 0;
}

static bool add_variables(Encoding *encoding, IntegerProgram *program, Error *error) {
    const Model *model = encoding->model;
    if (!RESERVE(encoding->axis_starts, encoding->axes, error))
        return false;
    Element *starts = encoding->axis_starts.at;
    starts[0] = SIZE_VARIABLE + 1;
    for (int axis = 0; axis < encoding->axes; axis++)
        starts[axis + 1] = starts[axis] + axis_length(model, axis);
    if (!program_open(program, starts[encoding->axes], error))
        return false;
    program_set_bounds(program, SIZE_VARIABLE, model->sizes);
    for (int axis = 0; axis < encoding->axes; axis++)
        for (Element e = 1; e <= axis_length(model, axis); e++)
            program_set_bounds(program, starts[axis] + e - 1, (Range){0, most_picks(model, e)});
    return true;
}

/* Each axis takes one pick, or else the picks add up to the size. */
static bool add_size_rows(const Encoding *encoding, IntegerProgram *program, Error *error) {
    const bool per_axis = picks_per_axis(encoding->model);
    const Element *starts = encoding->axis_starts.at;
    for (int axis = 0; axis < encoding->axes; axis++) {
        if (!program_add_row(program, (Range64){per_axis, per_axis}, per_axis, error))
            return false;
        for (int32_t variable = starts[axis]; variable < starts[axis + 1]; variable++)
            if (!program_add_entry(program, variable, 1, error))
                return false;
    }
    return per_axis || program_add_entry(program, SIZE_VARIABLE, -1, error);
}

/* ---- Totals ---- */

static int64_t divide_down(int64_t a, int64_t b) {
    return a / b - (a % b < 0);
}

Range64 scale_to_row(const RowScale *scale, Range64 units) {
    return (Range64){-divide_down(scale->offset - units.low, scale->stride) - scale->blur,
                     divide_down(units.high - scale->offset, scale->stride)};
}

static int64_t sum_in_units(const RowScale *scale, int64_t sum) {
    const int64_t limit = 2 * UNITS_CEILING / scale->stride;
    const int64_t units = scale->offset + GREATER(-limit, LESSER(sum, limit)) * scale->stride;
    return GREATER(-UNITS_CEILING, LESSER(units, UNITS_CEILING));
}

Range64 scale_to_units(const RowScale *scale, Range64 sums) {
    return (Range64){sum_in_units(scale, sums.low), sum_in_units(scale, sums.high + scale->blur)};
}

static int64_t axis_offset(const Model *model, const SuffixBounds *suffixes, int axis) {
    return model->sizes.low == model->sizes.high ? suffixes_unit_range(suffixes, axis).low : 0;
}

static RowScale choose_scale(const Encoding *encoding, const IntegerProgram *program,
                             const SuffixBounds *suffixes) {
    const Model *model = encoding->model;
    RowScale scale = {program->row_count, 0, suffixes_stride(suffixes, model->sizes), 0};
    double largest = 0;
    double magnitudes = 0;
    for (int axis = 0; axis < encoding->axes; axis++) {
        const int64_t offset = axis_offset(model, suffixes, axis);
        scale.offset += offset * (picks_per_axis(model) ? 1 : model->sizes.low);
        for (Element e = 1; e <= axis_length(model, axis); e++) {
            const double magnitude = fabs((double)(suffixes_unit(suffixes, axis, e) - offset));
            largest = fmax(largest, magnitude);
            magnitudes += magnitude * most_picks(model, e);
        }
    }
    while (largest / (double)scale.stride >= (double)MAX_COEFFICIENT ||
           magnitudes / (double)scale.stride >= (double)MAX_ROW_SUM) {
        scale.stride *= 2;
        scale.blur = model->sizes.high;
    }
    return scale;
}

static bool add_total_row(Encoding *encoding, IntegerProgram *program, int index, Error *error) {
    const Model *model = encoding->model;
    const TotalConstraint *measure = &model->measures.at[index];
    RowScale *scale = &encoding->scales[index];
    scale->row = NO_ROW;
    if (!measure->prunes)
        return true;
    *scale = choose_scale(encoding, program, &measure->suffixes);
    if (!program_add_row(program, scale_to_row(scale, spans_hull(&measure->allowed)), false, error))
        return false;
    for (int axis = 0; axis < encoding->axes; axis++) {
        const int64_t offset = axis_offset(model, &measure->suffixes, axis);
        for (Element e = 1; e <= axis_length(model, axis); e++) {
            const int64_t unit = suffixes_unit(&measure->suffixes, axis, e) - offset;
            if (!program_add_entry(program, encoding->axis_starts.at[axis] + e - 1,
                                   divide_down(unit, scale->stride), error))
                return false;
        }
    }
    return true;
}

/* ---- Labels ---- */

/* Lists the carriers label by label, and leaves `ends` at the end of each label's. */
static void list_carriers(const Quotas *quotas, Element *ends, Element *carriers) {
    for (int32_t label = 0, used = 0; label < quotas->label_count; label++) {
        ends[label] = used;
        used += quotas->labels.at[label].carriers;
    }
    for (int32_t item = 0; item < quotas->item_count; item++) {
        const Labels labels = quotas_labels(quotas, item);
        for (int32_t i = 0; i < labels.count; i++)
            carriers[ends[labels.at[i]]++] = item;
    }
}

static bool add_label_rows(Encoding *encoding, IntegerProgram *program, Error *error) {
    const Quotas *quotas = &encoding->model->quotas;
    if (!RESERVE(encoding->scratch, (size_t)quotas->label_count + quotas->carrying_count, error))
        return false;
    Element *ends = encoding->scratch.at;
    Element *carriers = ends + quotas->label_count;
    list_carriers(quotas, ends, carriers);
    const int copies = quotas->per_position ? 1 : encoding->axes;
    for (int32_t i = 0; i < quotas->label_count; i++) {
        const QuotaLabel *label = &quotas->labels.at[i];
        if (!program_add_row(program, (Range64){label->picks.low, label->picks.high}, true, error))
            return false;
        for (int copy = 0; copy < copies; copy++)
            for (int32_t at = ends[i] - label->carriers; at < ends[i]; at++)
                if (!program_add_entry(program, encoding->axis_starts.at[copy] + carriers[at], 1,
                                       error))
                    return false;
    }
    return true;
}

bool encoding_build(Encoding *encoding, const Model *model, IntegerProgram *program, Error *error) {
    encoding->model = model;
    encoding->axes = axis_count(model);
    if (!add_variables(encoding, program, error) || !add_size_rows(encoding, program, error))
        return false;
    for (int i = 0; i < model->measure_count; i++)
        if (!add_total_row(encoding, program, i, error))
            return false;
    return model->quotas.count == 0 || add_label_rows(encoding, program, error);
}

/* ---- Objects ---- */

void encoding_write(const Encoding *encoding, const Object *object, Element *values) {
    const Element *starts = encoding->axis_starts.at;
    memset(values, 0, (size_t)starts[encoding->axes] * sizeof *values);
    values[SIZE_VARIABLE] = object->size;
    for (int i = 0; i < object->size; i++)
        values[starts[picks_per_axis(encoding->model) ? i : 0] + object->at[i] - 1]++;
}

void encoding_read(const Encoding *encoding, const IntegerProgram *program, Object *object) {
    const Element *starts = encoding->axis_starts.at;
    object->size = 0;
    for (int axis = 0; axis < encoding->axes; axis++)
        for (int32_t variable = starts[axis]; variable < starts[axis + 1]; variable++)
            for (Element left = program->variables.at[variable].bounds.low; left > 0; left--)
                object->at[object->size++] = variable - starts[axis] + 1;
}

void encoding_free(Encoding *encoding) {
    RELEASE(encoding->axis_starts);
    RELEASE(encoding->scratch);
}
