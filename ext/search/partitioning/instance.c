#include "search/partitioning/instance.h"

#include "core/number/divisors.h"

#include <stdlib.h>

enum { INSTANCE_BITS = 57 }; /* in a weight times the number of items times the number of groups */

/* ---- Units ---- */

/* Groups of one size keep their spread if every weight is moved alike. */
static void reduce_weights(PartitionInstance *instance, const Weights *weights) {
    const Element n = instance->shape->n;
    const bool is_one_size = instance->shape->group_sizes.count == 1 && !instance->has_free_sizes;
    int64_t base = is_one_size ? weights_at(weights, 0, 1).exact : 0;
    uint64_t step = 0;
    for (Element e = 1; e <= n; e++)
        base = distance_between(weights_at(weights, 0, e).exact, base) > INT64_MAX ? 0 : base;
    for (Element e = 1; e <= n; e++)
        step = gcd_of(distance_between(weights_at(weights, 0, e).exact, base), step);
    instance->step = GREATER(step, 1);
    for (Element e = 1; e <= n; e++) {
        const int64_t weight = weights_at(weights, 0, e).exact;
        const uint64_t steps = distance_between(weight, base) / instance->step;
        instance->items.at[e - 1].units = (int64_t)(weight < base ? 0 - steps : steps);
        instance->reduced.largest = fmax(instance->reduced.largest, (double)steps);
    }
}

/* A spread is a difference of two totals. */
static void scale_weights(PartitionInstance *instance, const Weights *weights) {
    const Shape *shape = instance->shape;
    const bool is_real = weights->kind == WEIGHTS_REAL;
    const int picks = 2 * shape->group_sizes.at[shape->group_sizes.count - 1].value;
    if (is_real)
        instance->reduced = (Weights){WEIGHTS_REAL, .one = 1, .largest = weights->largest};
    else
        reduce_weights(instance, weights);
    const int bits = INSTANCE_BITS - bits_in((double)shape->n * shape->k) + bits_in(picks + 1.0);
    scaling_choose(&instance->scaling, picks, bits, 0);
    for (PartitionItem *item = instance->items.at; item < instance->items.at + shape->n; item++)
        item->units = scaling_unit(&instance->scaling, 0,
                                   is_real ? weights_at(weights, 0, item->item + 1)
                                           : (Weight){.exact = item->units});
}

/* ---- Kinds ---- */

static int compare_kinds(const PartitionItem *a, const PartitionItem *b) {
    return a->units != b->units ? THREE_WAY(a->units, b->units)
                                : sparse_compare(a->column, b->column);
}

static int compare_partition_items(const void *a, const void *b) {
    const int order = compare_kinds(a, b);
    return order ? order
                 : THREE_WAY(((const PartitionItem *)a)->item, ((const PartitionItem *)b)->item);
}

static void sort_into_kinds(PartitionInstance *instance) {
    const Element n = instance->shape->n;
    PartitionItem *sorted = instance->by_weight.at;
    memcpy(sorted, instance->items.at, (size_t)n * sizeof *sorted);
    qsort(sorted, (size_t)n, sizeof *sorted, compare_partition_items);
    instance->kinds = 0;
    instance->total = instance->widest = 0;
    for (Element i = 0; i < n; i++) {
        instance->kinds += i == 0 || compare_kinds(&sorted[i - 1], &sorted[i]) != 0;
        instance->items.at[sorted[i].item].kind = sorted[i].kind = instance->kinds - 1;
        instance->total += sorted[i].units;
        instance->widest += GREATER(sorted[i].units, -sorted[i].units);
    }
}

/* ---- Classes ---- */

static bool has_no_class(const PartitionInstance *instance, SparseVector row) {
    for (int32_t i = 0; i < row.count; i++)
        if (instance->items.at[row.at[i].index].class_index > 0)
            return false;
    return true;
}

static void find_classes(PartitionInstance *instance) {
    const LinearRows *rows = instance->rows;
    for (; instance->class_count < MAX_CLASSES; instance->class_count++) {
        SparseVector best = {NULL, 0};
        for (int32_t i = 0; i < rows->count; i++) {
            const LinearRow *row = &rows->rows.at[i];
            if (!row_is_cardinality(row) || rows_row(rows, i).count <= best.count ||
                !has_no_class(instance, rows_row(rows, i)))
                continue;
            best = rows_row(rows, i);
            instance->classes[instance->class_count] =
                (Range){(Element)GREATER(row->allowed.low, 0),
                        (Element)LESSER(row->allowed.high, ANY_PICKS)};
        }
        if (best.count == 0)
            return;
        for (int32_t i = 0; i < best.count; i++)
            instance->items.at[best.at[i].index].class_index = instance->class_count;
    }
}

/* ---- Free sizes ---- */

static bool is_capacity(const LinearRow *row) {
    return row->last[1] == NO_ITEM && row->allowed.low <= 0 && row->allowed.high > 0;
}

static int64_t row_total(const LinearRows *rows, int32_t row) {
    const SparseVector entries = rows_row(rows, row);
    int64_t total = 0;
    for (int32_t i = 0; i < entries.count; i++)
        total += entries.at[i].coefficient;
    return total;
}

/* The tightest is the capacity that needs the most groups. */
static void weigh_by_tightest_row(PartitionInstance *instance) {
    const LinearRows *rows = instance->rows;
    SparseVector tightest = {NULL, 0};
    int64_t most = 0;
    for (int32_t i = 0; i < rows->count; i++) {
        const LinearRow *row = &rows->rows.at[i];
        if (!is_capacity(row) || row_is_cardinality(row))
            continue;
        const int64_t needed = divide_up(row_total(rows, i), row->allowed.high);
        tightest = needed > most ? rows_row(rows, i) : tightest;
        most = GREATER(most, needed);
    }
    for (int32_t i = 0; i < tightest.count; i++)
        instance->items.at[tightest.at[i].index].units = tightest.at[i].coefficient;
}

/* Looks for a capacity whose coefficients are the weights themselves. */
static void find_capacity_row(PartitionInstance *instance) {
    const LinearRows *rows = instance->rows;
    const int64_t step = (int64_t)LESSER(instance->step, INT32_MAX);
    for (int32_t i = 0; i < rows->count; i++) {
        const SparseVector entries = rows_row(rows, i);
        const int64_t capacity = rows->rows.at[i].allowed.high / step;
        bool matches = is_capacity(&rows->rows.at[i]) && capacity < instance->capacity &&
                       row_total(rows, i) / step == instance->widest;
        for (const SparseEntry *entry = entries.at; matches && entry < entries.at + entries.count;
             entry++)
            matches = entry->coefficient % step == 0 &&
                      entry->coefficient / step == instance->items.at[entry->index].units;
        if (matches) {
            instance->capacity_row = i;
            instance->capacity = capacity;
        }
    }
}

/* The numbers of groups among which `total` can be shared, so that none has more than `most`. */
static Range groups_to_share(Range groups, int64_t total, int64_t most) {
    if (most > 0)
        groups.low = (Element)GREATER(groups.low, LESSER(divide_up(total, most), INT32_MAX));
    else if (most < 0 || total > 0)
        groups.high = total > most ? 0 : (Element)LESSER(groups.high, total / most);
    return groups;
}

/* No groups will do if an item breaks the row whatever joins it. */
static Range groups_for_row(const LinearRows *rows, int32_t row, Range groups) {
    const SparseVector entries = rows_row(rows, row);
    const Range64 allowed = rows->rows.at[row].allowed;
    Range64 sums = {0, 0};
    Range64 extremes = {0, 0};
    for (int32_t i = 0; i < entries.count; i++) {
        const int64_t coefficient = entries.at[i].coefficient;
        *(coefficient < 0 ? &sums.low : &sums.high) += coefficient;
        extremes = range64_union(extremes, (Range64){coefficient, coefficient});
    }
    if (extremes.high + sums.low > allowed.high || extremes.low + sums.high < allowed.low)
        return (Range){1, 0};
    groups = groups_to_share(groups, sums.low + sums.high, allowed.high);
    return groups_to_share(groups, -sums.low - sums.high, -allowed.low);
}

static void open_free_sizes(PartitionInstance *instance, const Model *model) {
    FreeSizes *own = &instance->free_sizes;
    const Element n = model->space->shape.n;
    own->groups = model->sizes;
    for (int32_t i = 0; i < model->rows.count; i++)
        own->groups = groups_for_row(&model->rows, i, own->groups);
    own->each = range_overlap(model->fixed_sizes, (Range){1, n});
    own->run.value = own->each.high;
    own->shape = (Shape){n, .group_sizes = {&own->run, 1}};
    instance_set_groups(instance, GREATER(own->groups.high, 2));
    instance->shape = &own->shape;
}

/* A search takes room in proportion to the largest group. */
static void limit_free_sizes(PartitionInstance *instance) {
    FreeSizes *own = &instance->free_sizes;
    Element fitting = 0;
    for (int64_t total = 0; fitting < own->each.high; fitting++) {
        total += instance->by_weight.at[fitting].units;
        if (total > instance->capacity)
            break;
    }
    own->run.value = own->each.high = fitting;
    own->groups = groups_to_share(own->groups, own->shape.n, fitting);
}

/* ---- Opening ---- */

bool instance_open(PartitionInstance *instance, const Model *model, bool is_weighed, Error *error) {
    static const SparseEntry no_entry = {0, 0};
    const Shape *shape = &model->space->shape;
    if (!RESERVE(instance->items, shape->n, error) ||
        !RESERVE(instance->by_weight, shape->n, error))
        return false;
    instance->shape = shape;
    instance->has_free_sizes = model_is_packing(model);
    if (instance->has_free_sizes)
        open_free_sizes(instance, model);
    instance->capacity_row = NO_CAPACITY_ROW;
    instance->capacity = UNITS_CEILING;
    instance->rows = model->rows.count > 0 ? &model->rows : NULL;
    instance->step = 1;
    instance->reduced = (Weights){WEIGHTS_INTEGER, .one = 1};
    instance->scaling = (Scaling){.weights = &instance->reduced};
    for (Element item = 0; item < shape->n; item++)
        instance->items.at[item] =
            (PartitionItem){.column = instance->rows ? rows_column(instance->rows, item)
                                                     : (SparseVector){&no_entry, 0},
                            .item = item};
    if (is_weighed)
        scale_weights(instance, &model->totals.at[0].weights);
    else if (instance->has_free_sizes && instance->rows)
        weigh_by_tightest_row(instance);
    instance->class_count = 1;
    instance->classes[0] = (Range){0, ANY_PICKS};
    if (instance->rows)
        find_classes(instance);
    sort_into_kinds(instance);
    if (instance->has_free_sizes && instance->rows && instance->widest > 0) {
        find_capacity_row(instance);
        limit_free_sizes(instance);
    }
    return true;
}

/* ---- Between units and keys ---- */

/* Past 2^53 a double's own rounding counts. */
static int64_t units_of_key(const PartitionInstance *instance, Wide key, int end) {
    if (instance->scaling.slack == 0 && key.high == 0)
        return (int64_t)LESSER(key.low / instance->step + (end < 0 && key.low % instance->step > 0),
                               (uint64_t)UNITS_CEILING);
    const double worth = instance->reduced.kind == WEIGHTS_REAL
                             ? fmin(key_to_real(key), end < 0 ? DBL_MAX : HUGE_VAL)
                             : wide_to_double(key) / (double)instance->step;
    const double units = ldexp(worth, instance->scaling.shift) * (1 + end * 4 * DBL_EPSILON);
    return (int64_t)fmin(units, (double)UNITS_CEILING) + end * (instance->scaling.slack + 1);
}

Range64 instance_spreads(const PartitionInstance *instance, WideRange keys) {
    if (wide_range_is_empty(keys))
        return NO_RANGE64;
    return range64_overlap(
        (Range64){units_of_key(instance, keys.low, -1), units_of_key(instance, keys.high, 1)},
        (Range64){0, instance->widest});
}

static Wide key_of_units(const PartitionInstance *instance, int64_t units, int end) {
    const double worth =
        instance_worth(instance, (double)GREATER(units + end * instance->scaling.slack, 0));
    if (instance->scaling.slack == 0 && worth < 0x1p62)
        return wide_of((int64_t)((uint64_t)units * instance->step));
    const double outer = worth * (1 + end * 4 * DBL_EPSILON);
    const Wide key =
        instance->reduced.kind == WEIGHTS_REAL ? key_of_real(outer) : wide_from_double(outer);
    return wide_max(wide_plus(key, end), wide_of(0));
}

WideRange instance_keys(const PartitionInstance *instance, Range64 spreads) {
    return (WideRange){key_of_units(instance, spreads.low, -1),
                       key_of_units(instance, spreads.high, 1)};
}

int64_t instance_capacity(const PartitionInstance *instance, Wide key) {
    return key.high < 0 ? -units_of_key(instance, wide_negate(key), -1)
                        : units_of_key(instance, key, 1);
}

Wide instance_heaviest_key(const PartitionInstance *instance, int64_t units) {
    return units < instance->scaling.slack ? wide_negate(key_of_units(instance, -units, 1))
                                           : key_of_units(instance, units, -1);
}
