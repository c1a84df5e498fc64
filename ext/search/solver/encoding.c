#include "search/solver/encoding.h"

#include "core/limits.h"

#include <math.h>
#include <string.h>

static bool picks_per_axis(const Goal *goal) {
    return goal->space->family->picking == PICKING_PER_AXIS;
}

static int axis_count(const Goal *goal) {
    return picks_per_axis(goal) ? goal->space->longest : 1;
}

static Element axis_length(const Goal *goal, int axis) {
    const Shape *shape = &goal->space->shape;
    return shape->axes ? shape->axes[axis] : shape->multiset ? shape->multiset->kinds : shape->n;
}

static Element most_picks(const Goal *goal, Element element) {
    const Multiset *multiset = goal->space->shape.multiset;
    if (multiset)
        return LESSER(multiset->ends[element] - multiset->ends[element - 1], goal->sizes.high);
    return goal->space->family->picking == PICKING_AGAIN ? goal->sizes.high : 1;
}

/* Where one source serves every position, each position has its own variable for an item. */
static int64_t label_entries(const Goal *goal) {
    const Quotas *quotas = &goal->quotas;
    const int64_t copies = quotas->per_position ? 1 : axis_count(goal);
    return quotas->count > 0 ? copies * (int64_t)quotas->carrying_count : 0;
}

int64_t encoding_size(const Goal *goal) {
    int64_t variables = 1;
    for (int axis = 0; axis < axis_count(goal); axis++)
        variables += axis_length(goal, axis);
    const int64_t entries = variables * (1 + goal->pruning_count) + label_entries(goal);
    const bool fits = variables <= MAX_MODEL_VARIABLES && entries <= MAX_MODEL_ENTRIES &&
                      (goal->quotas.count == 0 || goal->quotas.label_count <= MAX_MODEL_ROWS);
    return fits ? entries : 0;
}

static bool add_variables(Encoding *encoding, Model *model, Problem *problem) {
    const Goal *goal = encoding->goal;
    if (!RESERVE(encoding->axis_starts, encoding->axes, problem))
        return false;
    Element *starts = encoding->axis_starts.at;
    starts[0] = SIZE_VARIABLE + 1;
    for (int axis = 0; axis < encoding->axes; axis++)
        starts[axis + 1] = starts[axis] + axis_length(goal, axis);
    if (!model_open(model, starts[encoding->axes], problem))
        return false;
    model_set_bounds(model, SIZE_VARIABLE, goal->sizes);
    for (int axis = 0; axis < encoding->axes; axis++)
        for (Element e = 1; e <= axis_length(goal, axis); e++)
            model_set_bounds(model, starts[axis] + e - 1, (Range){0, most_picks(goal, e)});
    return true;
}

/* Each axis takes one pick, or else the picks add up to the size. */
static bool add_size_rows(const Encoding *encoding, Model *model, Problem *problem) {
    const bool per_axis = picks_per_axis(encoding->goal);
    const Element *starts = encoding->axis_starts.at;
    for (int axis = 0; axis < encoding->axes; axis++) {
        if (!model_add_row(model, (Span){per_axis, per_axis}, per_axis, problem))
            return false;
        for (int32_t variable = starts[axis]; variable < starts[axis + 1]; variable++)
            if (!model_add_entry(model, variable, 1, problem))
                return false;
    }
    return per_axis || model_add_entry(model, SIZE_VARIABLE, -1, problem);
}

/* ---- Totals ---- */

static int64_t divide_down(int64_t a, int64_t b) {
    return a / b - (a % b < 0);
}

Span scale_to_row(const Scale *scale, Span units) {
    return (Span){-divide_down(scale->offset - units.low, scale->stride) - scale->blur,
                  divide_down(units.high - scale->offset, scale->stride)};
}

static int64_t sum_in_units(const Scale *scale, int64_t sum) {
    const int64_t limit = 2 * UNITS_CEILING / scale->stride;
    const int64_t units = scale->offset + GREATER(-limit, LESSER(sum, limit)) * scale->stride;
    return GREATER(-UNITS_CEILING, LESSER(units, UNITS_CEILING));
}

Span scale_to_units(const Scale *scale, Span sums) {
    return (Span){sum_in_units(scale, sums.low), sum_in_units(scale, sums.high + scale->blur)};
}

static int64_t axis_offset(const Goal *goal, const Pool *pool, int axis) {
    return goal->sizes.low == goal->sizes.high ? pool_unit_range(pool, axis).low : 0;
}

static Scale choose_scale(const Encoding *encoding, const Model *model, const Pool *pool) {
    const Goal *goal = encoding->goal;
    Scale scale = {model->row_count, 0, pool_stride(pool, goal->sizes), 0};
    double largest = 0;
    double magnitudes = 0;
    for (int axis = 0; axis < encoding->axes; axis++) {
        const int64_t offset = axis_offset(goal, pool, axis);
        scale.offset += offset * (picks_per_axis(goal) ? 1 : goal->sizes.low);
        for (Element e = 1; e <= axis_length(goal, axis); e++) {
            const double magnitude = fabs((double)(pool_unit(pool, axis, e) - offset));
            largest = fmax(largest, magnitude);
            magnitudes += magnitude * most_picks(goal, e);
        }
    }
    while (largest / (double)scale.stride >= (double)MAX_COEFFICIENT ||
           magnitudes / (double)scale.stride >= (double)MAX_ROW_SUM) {
        scale.stride *= 2;
        scale.blur = goal->sizes.high;
    }
    return scale;
}

static bool add_total_row(Encoding *encoding, Model *model, int index, Problem *problem) {
    const Goal *goal = encoding->goal;
    const Measure *measure = &goal->measures.at[index];
    Scale *scale = &encoding->scales[index];
    scale->row = NO_ROW;
    if (!measure->prunes)
        return true;
    *scale = choose_scale(encoding, model, &measure->pool);
    if (!model_add_row(model, scale_to_row(scale, spans_hull(&measure->allowed)), false, problem))
        return false;
    for (int axis = 0; axis < encoding->axes; axis++) {
        const int64_t offset = axis_offset(goal, &measure->pool, axis);
        for (Element e = 1; e <= axis_length(goal, axis); e++) {
            const int64_t unit = pool_unit(&measure->pool, axis, e) - offset;
            if (!model_add_entry(model, encoding->axis_starts.at[axis] + e - 1,
                                 divide_down(unit, scale->stride), problem))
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

static bool add_label_rows(Encoding *encoding, Model *model, Problem *problem) {
    const Quotas *quotas = &encoding->goal->quotas;
    if (!RESERVE(encoding->scratch, (size_t)quotas->label_count + quotas->carrying_count, problem))
        return false;
    Element *ends = encoding->scratch.at;
    Element *carriers = ends + quotas->label_count;
    list_carriers(quotas, ends, carriers);
    const int copies = quotas->per_position ? 1 : encoding->axes;
    for (int32_t i = 0; i < quotas->label_count; i++) {
        const QuotaLabel *label = &quotas->labels.at[i];
        if (!model_add_row(model, (Span){label->picks.low, label->picks.high}, true, problem))
            return false;
        for (int copy = 0; copy < copies; copy++)
            for (int32_t at = ends[i] - label->carriers; at < ends[i]; at++)
                if (!model_add_entry(model, encoding->axis_starts.at[copy] + carriers[at], 1,
                                     problem))
                    return false;
    }
    return true;
}

bool encoding_build(Encoding *encoding, const Goal *goal, Model *model, Problem *problem) {
    encoding->goal = goal;
    encoding->axes = axis_count(goal);
    if (!add_variables(encoding, model, problem) || !add_size_rows(encoding, model, problem))
        return false;
    for (int i = 0; i < goal->measure_count; i++)
        if (!add_total_row(encoding, model, i, problem))
            return false;
    return goal->quotas.count == 0 || add_label_rows(encoding, model, problem);
}

/* ---- Objects ---- */

void encoding_write(const Encoding *encoding, const Object *object, Element *values) {
    const Element *starts = encoding->axis_starts.at;
    memset(values, 0, (size_t)starts[encoding->axes] * sizeof *values);
    values[SIZE_VARIABLE] = object->size;
    for (int i = 0; i < object->size; i++)
        values[starts[picks_per_axis(encoding->goal) ? i : 0] + object->at[i] - 1]++;
}

void encoding_read(const Encoding *encoding, const Model *model, Object *object) {
    const Element *starts = encoding->axis_starts.at;
    object->size = 0;
    for (int axis = 0; axis < encoding->axes; axis++)
        for (int32_t variable = starts[axis]; variable < starts[axis + 1]; variable++)
            for (Element left = model->variables.at[variable].bounds.low; left > 0; left--)
                object->at[object->size++] = variable - starts[axis] + 1;
}

void encoding_free(Encoding *encoding) {
    RELEASE(encoding->axis_starts);
    RELEASE(encoding->scratch);
}
