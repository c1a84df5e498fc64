#include "model/model.h"

#include "model/row_propagation.h"

enum { WORK_PER_SCALED_WEIGHT = 20 };

bool model_open(Model *model, const Space *space, int total_count, Error *error) {
    ASSERT(total_count <= MAX_TOTALS);
    model->space = space;
    model->total_count = model->rows.count = 0;
    model->edition++;
    model->is_split = family_is_split(space->family);
    model->groups.count = space->shape.k;
    if ((total_count > 0 && !RESERVE_ZEROED(model->totals, total_count - 1, error)) ||
        (model->is_split && !space_is_empty(space) &&
         !(RESERVE(model->groups.members, space->shape.n, error) &&
           RESERVE(model->groups.starts, space->shape.k, error))))
        return false;
    model->total_count = total_count;
    for (TotalConstraint *total = model->totals.at; total_count-- > 0; total++) {
        total->base.kind = &total_kind;
        total->groups = model->is_split ? &model->groups : NULL;
        total->has_suffixes = false;
    }
    return true;
}

void model_reset(Model *model) {
    model->sizes = model->space->sizes;
    model->tested.count = 0;
    model->is_infeasible = model->rows.count > 0 && model->rows.is_infeasible;
    if (model->rows.count > 0)
        model->tested.at[model->tested.count++] = rows_as_constraint(&model->rows);
    for (int i = 0; i < model->total_count; i++) {
        TotalConstraint *total = &model->totals.at[i];
        total->floor.is_set = total->ceiling.is_set = false;
        total->target_count = 0;
    }
}

void model_bound_size(Model *model, Bound bound, int end) {
    const int32_t size = (int32_t)wide_clamp(bound_to_integer(bound, end), INT32_MAX);
    if (end < 0)
        model->sizes.low = GREATER(model->sizes.low, size);
    else
        model->sizes.high = LESSER(model->sizes.high, size);
    model->is_infeasible |= model->sizes.low > model->sizes.high;
}

void model_bound_total(Model *model, int index, Bound bound, int end) {
    TotalConstraint *total = &model->totals.at[index];
    Bound *own = end < 0 ? &total->floor : &total->ceiling;
    if (!total_is_bounded(total))
        model->tested.at[model->tested.count++] = &total->base;
    if (bound_admits(own, end, bound.value))
        *own = bound;
}

bool model_admits(Model *model, const Object *object, bool *admits, Error *error) {
    *admits = true;
    if (model->is_split)
        groups_load(&model->groups, object);
    for (int i = 0; *admits && i < model->tested.count; i++) {
        Constraint *constraint = model->tested.at[i];
        const bool is_per_group = model->is_split && constraint->kind != &total_kind;
        if (!is_per_group && !constraint->kind->test(constraint, object, admits, error))
            return false;
        for (int j = 0; is_per_group && *admits && j < model->groups.count; j++) {
            const Object group = groups_at(&model->groups, j);
            if (!constraint->kind->test(constraint, &group, admits, error))
                return false;
        }
    }
    return true;
}

/* ---- Getting ready for a search ---- */

bool model_clip(Model *model, TotalConstraint *total, int side, double bound, Error *error) {
    const Clipping *clipping = &total->suffixes.scaling.clipping;
    const bool was_clipped = clipping->side != 0;
    total->has_suffixes =
        suffixes_clip(&total->suffixes, model->space, side, bound, model->poll, error);
    model->edition += was_clipped || clipping->side != 0;
    return total->has_suffixes && total_find_ranges(total, model->sizes, error);
}

/* Keeps fine units at the end that a bound holds the totals near, if one does. */
static bool clip_at_bounds(Model *model, TotalConstraint *total, Error *error) {
    for (int side = 1; side >= -1; side -= 2) {
        const Bound *bound = side > 0 ? &total->ceiling : &total->floor;
        if (!bound->is_set)
            continue;
        if (!model_clip(model, total, side, total_to_double(bound->value), error))
            return false;
        if (total->suffixes.scaling.clipping.side != 0 && total_sees_wanted(total))
            return true;
    }
    return model_clip(model, total, 0, 0, error);
}

static bool ready_total(Model *model, TotalConstraint *total, Error *error) {
    const Scaling *scaling = &total->suffixes.scaling;
    if (!total->has_suffixes) {
        const int64_t work = WORK_PER_SCALED_WEIGHT * (int64_t)total->weights.stored.capacity;
        total->has_suffixes = suffixes_open(&total->suffixes, model->space, &total->weights, error);
        if (!total->has_suffixes || !poll_if_any(model->poll, work, error))
            return false;
    }
    if (!(scaling_is_exact(scaling) ? total_find_ranges(total, model->sizes, error)
                                    : clip_at_bounds(model, total, error)))
        return false;
    model->pruning.at[model->pruning.count++] = &total->base;
    model->is_exact &= !total_is_bounded(total) || scaling_is_exact(scaling);
    model->is_infeasible |= total->allowed.count == 0;
    return true;
}

bool model_ready(Model *model, bool has_objective, Error *error) {
    size_t scaled = 0;
    ASSERT(!model->is_split && model->sizes.low <= model->sizes.high);
    model->pruning.count = 0;
    model->is_exact = true;
    for (int i = 0; i < model->total_count; i++) {
        TotalConstraint *total = &model->totals.at[i];
        total->prunes = total_is_bounded(total) || (has_objective && i == 0);
        if (!total->prunes)
            continue;
        scaled += total->weights.stored.capacity;
        total->prunes = model->pruning.count == 0 || scaled <= MAX_SCALED_WEIGHTS;
        model->is_exact &= total->prunes;
        if (total->prunes && !ready_total(model, total, error))
            return false;
    }
    model->pruning_totals = model->pruning.count;
    if (model->rows.count > 0) {
        model->pruning.at[model->pruning.count++] = rows_as_constraint(&model->rows);
        model->is_infeasible |= model->rows.is_infeasible;
    }
    return true;
}

int64_t model_encoded_size(const Model *model) {
    const int64_t variables = encoding_variable_count(model->space);
    int64_t entries = variables;
    for (int i = 0; i < model->pruning.count; i++)
        entries += model->pruning.at[i]->kind->encoded_size(model->pruning.at[i], model->space);
    return variables <= MAX_PROGRAM_VARIABLES && entries <= MAX_PROGRAM_ENTRIES ? entries : 0;
}

bool model_encode(const Model *model, Encoding *encoding, IntegerProgram *program, Error *error) {
    bool ok = encoding_open(encoding, model->space, model->sizes, program, error);
    for (int i = 0; ok && i < model->pruning.count; i++)
        ok = model->pruning.at[i]->kind->encode(model->pruning.at[i], encoding, error);
    return ok;
}

void model_free(Model *model) {
    for (size_t i = 0; i < model->totals.capacity; i++)
        total_free(&model->totals.at[i]);
    RELEASE(model->totals);
    rows_free(&model->rows);
    RELEASE(model->groups.members);
    RELEASE(model->groups.starts);
}
