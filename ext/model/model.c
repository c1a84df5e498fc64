#include "model/model.h"

#include "model/tour_encoding.h"

#include "model/row_propagation.h"

enum { WORK_PER_SCALED_WEIGHT = 20, WORK_PER_CLOSED_ENTRY = 8 };

/* ---- From the arguments ---- */

#define ANY_SIZE ((Range){0, INT32_MAX})

static void release_others(Model *model) {
    for (int i = 0; i < model->others.count; i++)
        if (model->others.at[i]->kind->release)
            model->others.at[i]->kind->release(model->others.at[i]);
    model->others.count = 0;
}

static bool add_total(Model *model, Error *error) {
    ASSERT(model->total_count < MAX_TOTALS);
    if (!RESERVE_ZEROED(model->totals, model->total_count, error))
        return false;
    model->total_origins[model->total_count] = (RuleOrigin){0};
    TotalConstraint *total = &model->totals.at[model->total_count++];
    total->base.kind = &total_kind;
    total->groups = model->is_split ? &model->groups : NULL;
    total->order = NULL;
    total->measure = model->total_count == 1 ? SPLIT_SPREAD : SPLIT_HEAVIEST;
    total->has_suffixes = total->fixed[0].is_set = total->fixed[1].is_set = false;
    return true;
}

bool model_open(Model *model, const Space *space, int total_count, Error *error) {
    release_others(model);
    model->space = space;
    model->total_count = model->rows.count = model->rows.block_count = 0;
    model->fixed_sizes = ANY_SIZE;
    model->sharing.most = ANY_SHARING;
    model->edition++;
    order_open(&model->order, space);
    model->is_split = family_is_split(space->family);
    while (model->total_count < total_count)
        if (!add_total(model, error))
            return false;
    return !model->is_split || space_is_empty(space) ||
           (RESERVE(model->groups.members, space->shape.n, error) &&
            RESERVE(model->groups.starts, space->sizes.high, error));
}

LinearRows *model_add_block(Model *model, Error *error) {
    if (model->rows.block_count == 0 && !rows_open(&model->rows, model->space, error))
        return NULL;
    model->block_origins[model->rows.block_count++] = model->reading;
    return &model->rows;
}

static void tighten_bound(Bound *own, Bound bound, int end) {
    if (bound.is_set && bound_admits(own, end, bound.value))
        *own = bound;
}

bool model_add_sum(Model *model, int first, Weights *weights, const Bound bounds[2], Error *error) {
    const int axes = weights->per_position ? model->space->shape.k : 1;
    int index = first;
    ASSERT(!model->is_split);
    while (index < model->total_count &&
           !weights_equal(&model->totals.at[index].weights, weights, axes))
        index++;
    if (index == model->total_count) {
        if (!add_total(model, error))
            return false;
        weights_free(&model->totals.at[index].weights);
        model->totals.at[index].weights = *weights;
        *weights = (Weights){0};
    }
    model->total_origins[index] = model->reading;
    tighten_bound(&model->totals.at[index].fixed[0], bounds[0], -1);
    tighten_bound(&model->totals.at[index].fixed[1], bounds[1], 1);
    return true;
}

bool model_close(Model *model, Error *error) {
    model->sharing.fixed_rows = model->rows.count;
    if (model_limits_sharing(model) && model->sharing.size > 0)
        constraints_add(&model->others, &model->sharing.base);
    return order_close(&model->order, error) &&
           (model->rows.count == 0 || rows_close(&model->rows, error));
}

/* ---- For one scan ---- */

static bool has_allowed_group_sizes(const Model *model) {
    const Runs sizes = model->space->shape.group_sizes;
    return sizes.count == 0 || (sizes.at[0].value >= model->fixed_sizes.low &&
                                sizes.at[sizes.count - 1].value <= model->fixed_sizes.high);
}

void model_reset(Model *model) {
    model->sizes =
        range_overlap(model->space->sizes, model->is_split ? ANY_SIZE : model->fixed_sizes);
    model->is_infeasible = model->sizes.low > model->sizes.high || !has_allowed_group_sizes(model);
    model->tested.count = model->elements.count = model->sharing.count = 0;
    if (model_limits_sharing(model) && model->rows.count > model->sharing.fixed_rows)
        rows_truncate(&model->rows, model->sharing.fixed_rows);
    if (model->rows.count > 0) {
        constraints_add(&model->tested, rows_as_constraint(&model->rows));
        model->is_infeasible |= model->rows.is_infeasible;
    }
    if (order_has_rules(&model->order))
        constraints_add(&model->tested, &model->order.base);
    for (int i = 0; i < model->others.count; i++)
        constraints_add(&model->tested, model->others.at[i]);
    for (int i = 0; i < model->total_count; i++) {
        TotalConstraint *total = &model->totals.at[i];
        total->floor = total->fixed[0];
        total->ceiling = total->fixed[1];
        total->target_count = 0;
        if (total_is_bounded(total))
            constraints_add(&model->tested, &total->base);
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
    if (!total_is_bounded(total))
        constraints_add(&model->tested, &total->base);
    tighten_bound(end < 0 ? &total->floor : &total->ceiling, bound, end);
}

void model_bound_element(Model *model, int position, Range elements) {
    model->sizes.low = GREATER(model->sizes.low, position + 1);
    model->is_infeasible |= model->sizes.low > model->sizes.high;
    if (model->is_infeasible)
        return;
    if (model->elements.count == 0)
        constraints_add(&model->tested, &model->elements.base);
    model->is_infeasible = !element_bounds_add(&model->elements, model->space, position, elements);
}

/* Two different sets of one size share less than that size. */
bool model_exclude_similar(Model *model, const Object *row, bool *has_changed, Error *error) {
    const int32_t row_count = model->rows.count;
    const bool is_one_size =
        !model->is_split && model->space->sizes.low == model->space->sizes.high;
    if (model->is_split)
        groups_load(&model->groups, row);
    for (int i = 0; i < (model->is_split ? model->groups.count : 1); i++) {
        const Object set = model->is_split ? groups_at(&model->groups, i) : *row;
        if (set.size - is_one_size > model->sharing.most &&
            !sharing_exclude(&model->sharing, &model->rows, &set, error))
            return false;
    }
    *has_changed = model->rows.count > row_count;
    const int64_t work =
        WORK_PER_CLOSED_ENTRY * ((int64_t)model->rows.item_count + model->rows.entry_count);
    return !*has_changed ||
           (rows_close(&model->rows, error) && poll_if_any(model->poll, work, error));
}

bool model_admits(Model *model, const Object *object, bool *admits, Error *error) {
    *admits = model->is_split ||
              (object->size >= model->fixed_sizes.low && object->size <= model->fixed_sizes.high);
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

/* Where every member has all the items, a total of them is in range always or never. */
static void settle_total(Model *model, TotalConstraint *total) {
    int64_t sum = 0;
    for (Element item = 0; item < model->order.item_count; item++)
        sum += order_copies(&model->order, item) * suffixes_unit(&total->suffixes, 0, item + 1);
    const Range64 allowed = ranges_hull(&total->allowed);
    model->is_infeasible |= sum < allowed.low || sum > allowed.high;
    total->prunes = false;
}

bool model_test_all_items(Model *model, Constraint *constraint, Error *error) {
    const Shape *shape = &model->space->shape;
    bool holds = false;
    if (!RESERVE(model->all_items, shape->n, error))
        return false;
    for (int i = 0; i < shape->n; i++)
        model->all_items.at[i] = shape->multiset ? shape->multiset->sorted[i] : i + 1;
    if (!constraint->kind->test(constraint, &(Object){.at = model->all_items.at, .size = shape->n},
                                &holds, error))
        return false;
    model->is_infeasible |= !holds;
    return true;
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
    if (model->order.takes_all && !total->order)
        settle_total(model, total);
    else
        constraints_add(&model->pruning, &total->base);
    model->is_exact &= !total_is_bounded(total) || (scaling_is_exact(scaling) && !total->order);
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
    for (int i = 0; i < model->tested.count; i++) {
        Constraint *constraint = model->tested.at[i];
        const bool prunes = constraint->kind->push || constraint->kind->narrow;
        model->is_exact &= prunes || constraint == &model->order.base;
        if (constraint == &model->rows.base && model->order.takes_all) {
            if (!model_test_all_items(model, constraint, error))
                return false;
        } else if (prunes && constraint->kind != &total_kind) {
            constraints_add(&model->pruning, constraint);
        }
    }
    if (model_is_ordered(model))
        constraints_add(&model->pruning, &model->order.base);
    return true;
}

int64_t model_encoded_size(const Model *model) {
    const int64_t variables = encoding_variable_count(model->space);
    int64_t entries = variables;
    if (model_is_ordered(model))
        return order_is_tour(&model->order) ? tour_encoded_size(&model->order) : 0;
    for (int i = 0; i < model->pruning.count; i++)
        if (model->pruning.at[i]->kind->encode)
            entries += model->pruning.at[i]->kind->encoded_size(model->pruning.at[i], model->space);
    return variables <= MAX_PROGRAM_VARIABLES && entries <= MAX_PROGRAM_ENTRIES ? entries : 0;
}

bool model_encode(const Model *model, Encoding *encoding, IntegerProgram *program, Error *error) {
    if (model_is_ordered(model)) {
        TotalConstraint *costs =
            model->order.steps.have_costs && model->totals.at[0].prunes ? model->totals.at : NULL;
        return tour_encode(encoding, &model->order, &model->elements,
                           costs ? &costs->weights : NULL, program, error) &&
               (!costs || total_kind.encode(&costs->base, encoding, error));
    }
    bool ok = encoding_open(encoding, model->space, model->sizes, program, error);
    for (int i = 0; ok && i < model->pruning.count; i++)
        ok = !model->pruning.at[i]->kind->encode ||
             model->pruning.at[i]->kind->encode(model->pruning.at[i], encoding, error);
    return ok;
}

void model_free(Model *model) {
    for (size_t i = 0; i < model->totals.capacity; i++)
        total_free(&model->totals.at[i]);
    RELEASE(model->totals);
    release_others(model);
    rows_free(&model->rows);
    sharing_free(&model->sharing);
    order_free(&model->order);
    RELEASE(model->all_items);
    RELEASE(model->groups.members);
    RELEASE(model->groups.starts);
}
