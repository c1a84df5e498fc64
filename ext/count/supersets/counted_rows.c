#include "count/supersets/counted_rows.h"

#include "core/number/divisors.h"

/* The bytes include those of the sweep. */
enum { WORK_PER_COUNTED_ENTRY = 60, BYTES_PER_COUNTED_ENTRY = 100, COUNTED_TOTAL_BITS = 57 };

/* The row that is being written. */
typedef struct RowWriter {
    CountedRows *counted;
    CountingTask *task;
    const Detail *detail;
    int32_t part;
    bool is_total_row;
} RowWriter;

static bool write_row_entry(const RowWriter *writer, int32_t item, int64_t coefficient,
                            Error *error) {
    CountedRows *counted = writer->counted;
    if (coefficient == 0)
        return true;
    if (!allowance_spend(&writer->task->allowance, WORK_PER_COUNTED_ENTRY, BYTES_PER_COUNTED_ENTRY,
                         error) ||
        !RESERVE(counted->entries, counted->entry_count, error))
        return false;
    counted->entries.at[counted->entry_count++] = (CountedEntry){item, coefficient};
    return true;
}

/* ---- Reducing a row ---- */

static CountedEntry *open_entries(const CountedRows *counted, int32_t *length) {
    const int32_t start = counted_row_start(counted, counted->count);
    *length = counted->entry_count - start;
    return counted->entries.at + start;
}

/* Bounds on the sum of the open row over any picks. */
static Range64 open_row_extent(const CountedRows *counted) {
    const int64_t picks = counted->sizes.high;
    int32_t length = 0;
    const CountedEntry *entries = open_entries(counted, &length);
    int64_t ends[2] = {0, 0};
    int64_t largest[2] = {0, 0};
    for (int32_t i = 0; i < length; i++) {
        const int side = entries[i].coefficient > 0;
        const int64_t size = side ? entries[i].coefficient : -entries[i].coefficient;
        largest[side] = GREATER(largest[side], size);
        ends[side] = counted->repeats ? largest[side] * picks
                                      : LESSER(ends[side] + size, largest[side] * picks);
    }
    return (Range64){-ends[0], ends[1]};
}

/* Rounds the coefficients down, and widens the range by all that this may lose. */
static Range64 divide_open_row(CountedRows *counted, Range64 allowed, int64_t divisor) {
    int32_t length = 0;
    CountedEntry *entries = open_entries(counted, &length);
    int64_t lost = 0;
    int32_t kept = 0;
    for (int32_t i = 0; i < length; i++) {
        const int64_t quotient = divide_down(entries[i].coefficient, divisor);
        lost = GREATER(lost, entries[i].coefficient - quotient * divisor);
        if (quotient != 0)
            entries[kept++] = (CountedEntry){entries[i].index, quotient};
    }
    counted->entry_count -= length - kept;
    lost = lost > UNITS_CEILING / (counted->sizes.high + INT64_C(1)) ? UNITS_CEILING
                                                                     : lost * counted->sizes.high;
    return (Range64){
        allowed.low <= -UNITS_CEILING ? -UNITS_CEILING : divide_up(allowed.low - lost, divisor),
        allowed.high >= UNITS_CEILING ? UNITS_CEILING : divide_down(allowed.high, divisor)};
}

/* Drops the ends that cannot be passed. With no negative coefficient, one that passes the only
 * other end by itself need be no larger than it takes to do so. */
static CountedRow bound_open_row(const RowWriter *writer, Range64 allowed) {
    const Range64 extent = open_row_extent(writer->counted);
    int32_t length = 0;
    CountedEntry *entries = open_entries(writer->counted, &length);
    const bool has_ceiling = allowed.high < extent.high;
    const int64_t enough = GREATER(has_ceiling ? allowed.high + 1 : allowed.low, 1);
    for (int32_t i = 0; extent.low == 0 && (has_ceiling || !writer->is_total_row) && i < length;
         i++)
        entries[i].coefficient = LESSER(entries[i].coefficient, enough);
    CountedRow row = {{allowed.low > extent.low ? allowed.low : -UNITS_CEILING,
                       has_ceiling ? allowed.high : UNITS_CEILING},
                      open_row_extent(writer->counted),
                      writer->part,
                      writer->counted->entry_count};
    row.sums.high = GREATER(LESSER(row.sums.high, row.allowed.high - row.sums.low), 0);
    writer->counted->is_infeasible |=
        GREATER(allowed.low, extent.low) > LESSER(allowed.high, extent.high);
    return row;
}

static int64_t open_row_divisor(const CountedRows *counted) {
    int32_t length = 0;
    const CountedEntry *entries = open_entries(counted, &length);
    uint64_t divisor = 0;
    for (int32_t i = 0; i < length && divisor != 1; i++)
        divisor = gcd_of(distance_between(entries[i].coefficient, 0), divisor);
    return (int64_t)GREATER(divisor, 1);
}

/* Ends the row whose entries were written. One that always holds is dropped. */
static bool finish_row(const RowWriter *writer, Range64 allowed, Error *error) {
    CountedRows *counted = writer->counted;
    const int level = writer->detail->of[writer->part];
    const int64_t steps = (counted->sizes.high + INT64_C(1)) << level;
    int64_t divisor = open_row_divisor(counted);
    if (writer->is_total_row) {
        counted->total_row = counted->count;
        counted->step = divisor;
    }
    CountedRow row = bound_open_row(writer, divide_open_row(counted, allowed, divisor));
    for (divisor = 1; level < FULL_DETAIL && (row.sums.high - row.sums.low) / divisor > steps;)
        divisor *= 2;
    if (divisor > 1) {
        row = bound_open_row(writer, divide_open_row(counted, row.allowed, divisor));
        counted->is_exact[writer->part] = counted->is_whole[writer->part] = false;
    }
    if (row.allowed.low == -UNITS_CEILING && row.allowed.high == UNITS_CEILING &&
        !writer->is_total_row) {
        counted->entry_count = counted_row_start(counted, counted->count);
        return true;
    }
    if (!allowance_spend(&writer->task->allowance, WORK_PER_COUNTED_ENTRY, BYTES_PER_COUNTED_ENTRY,
                         error) ||
        !RESERVE(counted->rows, counted->count, error))
        return false;
    counted->rows.at[counted->count++] = row;
    return true;
}

/* ---- The parts of a model ---- */

static bool write_row_blocks(RowWriter *writer, Error *error) {
    const LinearRows *rows = &writer->task->model->rows;
    int64_t written[MAX_RULES] = {0};
    for (int32_t row = 0; row < rows->count; row++) {
        const SparseVector entries = rows_row(rows, row);
        const int32_t part = writer->part = rows->rows.at[row].block;
        const int level = writer->detail->of[part];
        if (level == 0 || written[part]++ >= INT64_C(4) << level) {
            writer->counted->is_exact[part] = writer->counted->is_whole[part] = false;
            continue;
        }
        for (int32_t i = 0; i < entries.count; i++)
            if (!write_row_entry(writer, entries.at[i].index, entries.at[i].coefficient, error))
                return false;
        if (!finish_row(writer, rows->rows.at[row].allowed, error))
            return false;
    }
    return true;
}

static bool write_item_run(const RowWriter *writer, int32_t first, Element length, Range64 allowed,
                           Error *error) {
    for (int32_t item = first; item < first + length; item++)
        if (!write_row_entry(writer, item, 1, error))
            return false;
    return finish_row(writer, allowed, error);
}

/* One pick from each axis. Then, if so many picks come before a bounded one, no more lie below its
 * range, and one more is not above it. */
static bool write_positions(RowWriter *writer, Error *error) {
    const Space *space = writer->task->space;
    const ElementBounds *bounds = &writer->task->model->elements;
    const int bounded = writer->detail->of[PART_ELEMENTS] > 0 ? bounds->count : 0;
    const bool per_axis = space->shape.axes;
    writer->counted->is_whole[PART_ELEMENTS] = bounded == bounds->count;
    for (int i = 0, first = 0; i < (per_axis ? space->shape.k : bounded); i++) {
        const Element length = encoding_axis_length(space, i);
        const int before = per_axis ? 0 : i;
        writer->part = PART_AXES;
        if (per_axis && !write_item_run(writer, first, length, (Range64){1, 1}, error))
            return false;
        writer->part = PART_ELEMENTS;
        if (i < bounded &&
            !(write_item_run(writer, first, LESSER(bounds->allowed[i].low - 1, length),
                             (Range64){0, before}, error) &&
              write_item_run(writer, first, LESSER(bounds->allowed[i].high, length),
                             (Range64){before + 1, UNITS_CEILING}, error)))
            return false;
        first += per_axis ? length : 0;
    }
    return true;
}

/* Where the number of picks is fixed, weights count from the least, so that a sum only rises. */
static bool write_total_row(RowWriter *writer, const TotalConstraint *total, Error *error) {
    CountedRows *counted = writer->counted;
    const Space *space = writer->task->space;
    const Range sizes = counted->sizes;
    const bool per_axis = space->shape.axes;
    Scaling scaling = {.weights = &total->weights};
    int64_t origin = 0;
    scaling_choose(&scaling, sizes.high, COUNTED_TOTAL_BITS,
                   total->weights.largest * LESSER(sizes.high, MAX_N));
    counted->is_exact[writer->part] = scaling_is_exact(&scaling);
    for (int axis = 0, item = 0; axis < (per_axis ? space->shape.k : 1); axis++) {
        const Element length = encoding_axis_length(space, axis);
        int64_t least = sizes.low == sizes.high ? INT64_MAX : 0;
        for (Element e = 1; sizes.low == sizes.high && e <= length; e++)
            least =
                LESSER(least, scaling_unit(&scaling, axis, weights_at(&total->weights, axis, e)));
        origin += least * (per_axis ? 1 : sizes.low);
        for (Element e = 1; e <= length; e++)
            if (!write_row_entry(
                    writer, item++,
                    scaling_unit(&scaling, axis, weights_at(&total->weights, axis, e)) - least,
                    error))
                return false;
    }
    if (writer->is_total_row)
        counted->origin = origin;
    const Range64 allowed = {scaling_units_of_bound(&scaling, total->floor, -1) - origin,
                             scaling_units_of_bound(&scaling, total->ceiling, 1) - origin};
    return finish_row(writer, allowed, error);
}

static bool write_total_rows(RowWriter *writer, bool wants_totals, Error *error) {
    const Model *model = writer->task->model;
    for (int i = 0; i < model->total_count && !model->is_split; i++) {
        writer->part = PART_FIRST_TOTAL + i;
        writer->is_total_row = wants_totals && i == 0;
        if (!total_is_bounded(&model->totals.at[i]) && !writer->is_total_row)
            continue;
        if (model->totals.at[i].order)
            continue; /* the costs of steps are only ever tested */
        if (writer->detail->of[writer->part] == 0)
            writer->counted->is_whole[writer->part] = false;
        else if (writer->counted->item_count > MAX_ITEMS)
            return REFUSE(error, "too many items");
        else if (!write_total_row(writer, &model->totals.at[i], error))
            return false;
    }
    return true;
}

static Range counted_sizes(const Model *model) {
    const Shape *shape = &model->space->shape;
    const Runs groups = shape->group_sizes;
    if (!model->is_split)
        return model->sizes;
    return groups.count > 0 ? (Range){groups.at[0].value, groups.at[groups.count - 1].value}
                            : range_overlap(model->fixed_sizes, (Range){1, shape->n});
}

bool counted_rows_open(CountedRows *counted, CountingTask *task, const Detail *detail,
                       bool wants_totals, Error *error) {
    const Shape *shape = &task->space->shape;
    RowWriter writer = {counted, task, detail, 0, false};
    const OrderRules *order = &task->model->order;
    const bool is_sequence = family_is_sequence(task->space->family);
    unsigned order_rules = 0;
    int64_t items = is_sequence ? order->item_count : shape->axes ? 0 : shape->n;
    for (int axis = 0; shape->axes && axis < shape->k; axis++)
        items += shape->axes[axis];
    if (items > MAX_ITEMS && (shape->axes || detail->of[PART_ELEMENTS] > 0) &&
        (shape->axes || task->model->elements.count > 0))
        return REFUSE(error, "too many items");
    counted->item_count = (int32_t)items;
    counted->sizes = counted_sizes(task->model);
    counted->repeats = is_sequence || task->space->family->picking == PICKING_AGAIN;
    counted->is_infeasible = counted->sizes.low > counted->sizes.high;
    counted->total_row = NO_COUNTED_ROW;
    for (int part = 0; part < PART_COUNT; part++)
        counted->is_exact[part] = counted->is_whole[part] = true;
    for (int rule = 0; rule < ORDER_RULE_COUNT; rule++) {
        counted->is_whole[PART_FIRST_ORDER_RULE + rule] =
            detail->of[PART_FIRST_ORDER_RULE + rule] > 0;
        order_rules |= (unsigned)counted->is_whole[PART_FIRST_ORDER_RULE + rule] << rule;
    }
    counted->order = order_with_only(order, order_rules);
    if (order->takes_all) /* so every member has the same sums */
        return true;
    return RESERVE(counted->entries, 0, error) &&
           (is_sequence || write_positions(&writer, error)) && write_row_blocks(&writer, error) &&
           write_total_rows(&writer, wants_totals, error);
}

/* ---- Which parts an object breaks ---- */

static void mark_broken_blocks(const LinearRows *rows, const Object *set, bool *is_broken) {
    int64_t *sums = rows->scratch.at;
    for (int position = 0; position < set->size; position++) {
        const SparseVector column = rows_column(rows, rows_item(rows, position, set->at[position]));
        for (int32_t i = 0; i < column.count; i++)
            sums[column.at[i].index] += column.at[i].coefficient;
    }
    for (int32_t row = 0; row < rows->count; sums[row++] = 0) {
        const LinearRow *own = &rows->rows.at[row];
        is_broken[own->block] |= sums[row] < own->allowed.low || sums[row] > own->allowed.high;
    }
}

bool tally_broken_parts(Model *model, const Object *object, int *tallies, Error *error) {
    bool is_broken[PART_COUNT] = {false};
    if (model->is_split)
        groups_load(&model->groups, object);
    for (int i = 0; model->rows.count > 0 && i < (model->is_split ? model->groups.count : 1); i++) {
        const Object set = model->is_split ? groups_at(&model->groups, i) : *object;
        mark_broken_blocks(&model->rows, &set, is_broken);
        if (!poll_if_any(model->poll, model->rows.count, error))
            return false;
    }
    for (int i = -1; i < model->total_count && !model->is_split; i++) {
        Constraint *constraint = i < 0 ? &model->elements.base : &model->totals.at[i].base;
        bool holds = true;
        if ((i < 0 ? model->elements.count > 0 : total_is_bounded(&model->totals.at[i])) &&
            !constraint->kind->test(constraint, object, &holds, error))
            return false;
        is_broken[i < 0 ? PART_ELEMENTS : PART_FIRST_TOTAL + i] = !holds;
    }
    for (int rule = 0; rule < ORDER_RULE_COUNT; rule++) {
        OrderRules one = order_with_only(&model->order, 1U << rule);
        bool holds = true;
        if (order_has_rules(&one) && !one.base.kind->test(&one.base, object, &holds, error))
            return false;
        is_broken[PART_FIRST_ORDER_RULE + rule] = !holds;
    }
    for (int part = 0; part < PART_COUNT; part++)
        tallies[part] += is_broken[part];
    return true;
}

void counted_rows_free(CountedRows *counted) {
    RELEASE(counted->rows);
    RELEASE(counted->entries);
}
