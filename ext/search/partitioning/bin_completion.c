#include "search/partitioning/bin_completion.h"

#include "core/limits.h"
#include "families/subsets/ksubsets.h"

enum {
    WORK_PER_COMPLETION = 200,
    WORK_PER_FREE_ITEM = 8,
    WORK_PER_COPIED_ENTRY = 10,
    LONGEST_COMPLETION_TURN = 50000,
    NOT_FREE = -1
};

static const PartitionItem *item_at(const BinCompletion *completion, Element place) {
    return &completion->instance->items.at[completion->items.at[place]];
}

static void find_equivalents(BinCompletion *completion) {
    Element *latest = completion->scratch.at;
    for (Element place = 1; place < completion->count; place++)
        latest[item_at(completion, place)->kind] = 0;
    for (Element i = 1; i < completion->count; i++) {
        const Element place = completion->backwards ? completion->count - i : i;
        const Element kind = item_at(completion, place)->kind;
        completion->equivalents.at[place] = latest[kind];
        latest[kind] = place;
    }
}

bool completion_open(BinCompletion *completion, const Element *order, const Element *group_of,
                     Error *error) {
    const PartitionInstance *instance = completion->instance;
    const Element n = instance->shape->n;
    if (!RESERVE(completion->items, n, error) || !RESERVE(completion->equivalents, n, error) ||
        !RESERVE(completion->scratch, n, error))
        return false;
    Element count = 0;
    for (Element i = 0; i < n; i++) {
        completion->items.at[count] = order[i];
        count += group_of[order[i]] == GROUP_NONE;
    }
    completion->count = count;
    if (instance->kinds < n)
        find_equivalents(completion);
    return work_spend(completion->clock, n, error);
}

/* ---- The companions' model ---- */

static bool set_companion_weights(BinCompletion *completion, Error *error) {
    Weights *weights = &completion->model.totals.at[0].weights;
    int64_t largest = 0;
    if (!RESERVE(weights->stored, completion->count, error) || !RESERVE(weights->axes, 0, error))
        return false;
    for (Element place = 1; place < completion->count; place++) {
        const int64_t units = item_at(completion, place)->units;
        weights->stored.at[place - 1].exact = units;
        largest = GREATER(largest, GREATER(units, -units));
    }
    weights->axes.at[0] = (WeightAxis){.count = completion->count - 1};
    weights->one = 1;
    weights->largest = (double)largest;
    return true;
}

/* What the companions may add to a row, so that this group and the others can all meet it. Returns
 * whether that rules anything out. */
static bool find_share(const BinCompletion *completion, const LinearRow *row, SparseVector entries,
                       Element other_groups, Range64 *share) {
    int64_t leader = 0;
    Range64 possible = {0, 0};
    for (const SparseEntry *entry = entries.at; entry < entries.at + entries.count; entry++) {
        const Element place = completion->scratch.at[entry->index];
        if (place == 0)
            leader = entry->coefficient;
        else if (place != NOT_FREE)
            *(entry->coefficient < 0 ? &possible.low : &possible.high) += entry->coefficient;
    }
    const int64_t all = leader + possible.low + possible.high;
    const Range64 each =
        range64_overlap(row->allowed, (Range64){possible.low + LESSER(leader, 0),
                                                possible.high + GREATER(leader, 0)});
    const int64_t most = (int64_t)row->largest * completion->space.shape.k;
    *share = (Range64){GREATER(each.low, all - other_groups * each.high) - leader,
                       LESSER(each.high, all - other_groups * each.low) - leader};
    return share->low > GREATER(possible.low, -most) || share->high < LESSER(possible.high, most);
}

static bool set_companion_rows(BinCompletion *completion, Element other_groups, Error *error) {
    const LinearRows *all = completion->instance->rows;
    LinearRows *own = &completion->model.rows;
    Element *places = completion->scratch.at;
    for (int32_t item = 0; item < all->item_count; item++)
        places[item] = NOT_FREE;
    for (Element place = 0; place < completion->count; place++)
        places[completion->items.at[place]] = place;
    bool ok = rows_open(own, &completion->space, error);
    for (int32_t i = 0; ok && i < all->count; i++) {
        const SparseVector entries = rows_row(all, i);
        Range64 share;
        if (i == completion->instance->capacity_row ||
            !find_share(completion, &all->rows.at[i], entries, other_groups, &share))
            continue;
        own->block_count = all->rows.at[i].block + 1;
        ok = rows_add_row(own, share, error);
        for (const SparseEntry *entry = entries.at; ok && entry < entries.at + entries.count;
             entry++)
            ok = places[entry->index] <= 0 ||
                 rows_add_entry(own, places[entry->index] - 1, entry->coefficient, error);
    }
    own->block_count = all->block_count;
    return ok && (own->count == 0 || rows_close(own, error)) &&
           work_spend(completion->clock,
                      WORK_PER_COPIED_ENTRY * ((int64_t)all->count + all->entry_count), error);
}

bool completion_set_size(BinCompletion *completion, Element size, Element other_groups,
                         Error *error) {
    const Shape shape = {.n = completion->count - 1, .k = size - 1};
    completion->has_end[0] = completion->has_end[1] = false;
    if (!space_open(&completion->space, &ksubsets_family, ksubsets_family.orderings[0], shape,
                    error) ||
        !model_open(&completion->model, &completion->space, 1, error) ||
        !set_companion_weights(completion, error) ||
        !object_reserve(&completion->picks, size, error) ||
        !object_reserve(&completion->ends[0], size, error) ||
        !object_reserve(&completion->ends[1], size, error) ||
        (completion->instance->rows && !set_companion_rows(completion, other_groups, error)))
        return false;
    model_reset(&completion->model);
    const int64_t cells =
        LESSER((int64_t)completion->count * (size + WORK_PER_FREE_ITEM), MAX_EXTENT_CELLS);
    return model_ready(&completion->model, true, error) &&
           work_spend(completion->clock, WORK_PER_COMPLETION + cells, error);
}

void completion_bound(BinCompletion *completion, int end, const Object *grouping, Element group) {
    Object *bound = &completion->ends[end].object;
    completion->has_end[end] = true;
    bound->size = 0;
    for (Element place = 1; place < completion->count; place++)
        if (grouping->at[completion->items.at[place]] == group)
            bound->at[bound->size++] = place;
}

bool completion_want(BinCompletion *completion, const Range64 *totals, int count, Error *error) {
    const int64_t leader = item_at(completion, 0)->units;
    Range64 ranges[2] = {{0, 0}, {0, 0}};
    for (int i = 0; i < count; i++)
        ranges[i] = (Range64){totals[i].low - leader, totals[i].high - leader};
    return total_want(completion->model.totals.at, completion->model.sizes, ranges, count, error);
}

/* ---- Searching ---- */

/* Moves the near end of the interval, which need not be a candidate itself. */
static void start_after(BinCompletion *completion, const Element *places, int length) {
    Object *from = &completion->ends[completion->backwards].object;
    completion->has_end[completion->backwards] = true;
    from->size = completion->space.shape.k;
    for (int i = 0; i < from->size; i++)
        from->at[i] = i < length ? places[i] : completion->backwards ? completion->count : 0;
    from->at[length - 1] += completion->backwards ? -1 : 1;
}

bool completion_start(BinCompletion *completion, const Element *places, int length, Error *error) {
    Model *model = &completion->model;
    completion->is_over =
        length == 0 || model->is_infeasible || model->totals.at[0].wanted.count == 0;
    if (completion->is_over)
        return true;
    completion->turn = 0;
    if (length > 0)
        start_after(completion, places, length);
    const LexInterval interval = {
        .backwards = completion->backwards,
        .low = completion->has_end[0] ? &completion->ends[0].object : NULL,
        .high = completion->has_end[1] ? &completion->ends[1].object : NULL};
    if (!backtracking_start(&completion->backtracking, model, interval, completion->clock, error))
        return false;
    completion->backtracking.tables.largest_sparse =
        LESSER(completion->backtracking.tables.largest_sparse, completion->largest_table);
    return work_spend(completion->clock, model->rows.count, error);
}

/* Each turn is twice as long as the last, until a pause leads to a new start. */
Progress completion_advance(BinCompletion *completion, Error *error) {
    Backtracking *backtracking = &completion->backtracking;
    int kept = 0;
    if (completion->is_over)
        return PROGRESS_OVER;
    completion->clock->pause_at = completion->clock->spent + completion->turn;
    const Progress progress =
        backtracking_advance(backtracking, &completion->picks.object, &kept, error);
    if (progress == PROGRESS_PAUSED) {
        completion->turn =
            LESSER(2 * completion->turn + completion->count, LONGEST_COMPLETION_TURN);
        const int size = GREATER(LESSER(backtracking->depth, completion->space.shape.k - 1), 0);
        object_copy(&completion->picks.object,
                    &(Object){.at = backtracking->path.at, .size = size});
    }
    return progress;
}

void completion_assign(const BinCompletion *completion, int picks, Element group,
                       Element *group_of) {
    ASSERT(picks <= completion->picks.object.size);
    group_of[completion->items.at[0]] = group;
    for (int i = 0; i < picks; i++)
        group_of[completion->items.at[completion->picks.object.at[i]]] = group;
}

static int picks_below(const Object *picks, Element place) {
    int below = 0;
    for (int span = picks->size + 1; span > 1; span -= span / 2)
        if (picks->at[below + span / 2 - 1] < place)
            below += span / 2;
    return below;
}

/* Going backwards, a pick does not show by itself whether its equivalent will be left out. */
void completion_skip_symmetric(BinCompletion *completion, int length, int common) {
    const Object before = {.at = completion->picks.object.at, .size = length - 1};
    if (completion->backwards || length == 0 ||
        completion->instance->kinds == completion->instance->shape->n)
        return;
    for (Element *last = &before.at[length - 1]; *last + 1 < completion->count; ++*last) {
        const Element equivalent = completion->equivalents.at[*last + 1];
        const int at = picks_below(&before, equivalent);
        if (!equivalent || at <= common || (at < before.size && before.at[at] == equivalent))
            return;
    }
}

int completion_symmetric_length(const BinCompletion *completion, int common) {
    const Object *picks = &completion->picks.object;
    int shortest = picks->size + 1;
    if (completion->instance->kinds == completion->instance->shape->n)
        return shortest;
    for (int i = 0; i < picks->size && i < shortest; i++) {
        const Element equivalent = completion->equivalents.at[picks->at[i]];
        const int at = equivalent ? picks_below(picks, equivalent) : 0;
        if (equivalent &&
            (at < picks->size ? picks->at[at] != equivalent : at == completion->space.shape.k) &&
            LESSER(at, i) > common)
            shortest = LESSER(shortest, LESSER(GREATER(at, i) + 1, picks->size));
    }
    return shortest;
}

size_t completion_bytes(const PartitionInstance *instance) {
    enum { PER_ITEM = 160, PER_ROW = 80, PER_ENTRY = 24 };
    const Runs sizes = instance->shape->group_sizes;
    const size_t n = (size_t)instance->shape->n;
    const size_t cells = LESSER(n * (size_t)sizes.at[sizes.count - 1].value, MAX_EXTENT_CELLS);
    const LinearRows *rows = instance->rows;
    return n * PER_ITEM + cells * sizeof(Range64) +
           (rows ? (size_t)rows->count * PER_ROW + (size_t)rows->entry_count * PER_ENTRY : 0);
}

void completion_free(BinCompletion *completion) {
    RELEASE(completion->items);
    RELEASE(completion->equivalents);
    RELEASE(completion->scratch);
    space_free(&completion->space);
    model_free(&completion->model);
    backtracking_free(&completion->backtracking);
    RELEASE(completion->picks.memory);
    RELEASE(completion->ends[0].memory);
    RELEASE(completion->ends[1].memory);
}
