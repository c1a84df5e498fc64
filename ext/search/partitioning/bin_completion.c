#include "search/partitioning/bin_completion.h"

#include "core/limits.h"
#include "families/subsets/ksubsets.h"

enum {
    WORK_PER_DRAW = 200,
    WORK_PER_DRAWN_ITEM = 8,
    WORK_PER_DRAWN_LABEL = 10,
    LONGEST_DRAW_TURN = 50000,
    NO_LABEL = -1
};

static const PartitionItem *drawn_player(const BinCompletion *draw, Element place) {
    return &draw->squad->players.at[draw->items.at[place]];
}

static void find_twins(BinCompletion *draw) {
    Element *latest = draw->scratch.at;
    for (Element place = 1; place < draw->count; place++)
        latest[drawn_player(draw, place)->kind] = 0;
    for (Element i = 1; i < draw->count; i++) {
        const Element place = draw->backwards ? draw->count - i : i;
        const Element kind = drawn_player(draw, place)->kind;
        draw->twins.at[place] = latest[kind];
        latest[kind] = place;
    }
}

bool draw_open(BinCompletion *draw, const Element *lineup, const Element *seats, Error *error) {
    const PartitionInstance *squad = draw->squad;
    const Element n = squad->shape->n;
    if (!RESERVE(draw->items, n, error) || !RESERVE(draw->twins, n, error) ||
        !RESERVE(draw->scratch, GREATER(n, squad->quotas ? squad->quotas->label_count : 0), error))
        return false;
    Element count = 0;
    for (Element i = 0; i < n; i++) {
        draw->items.at[count] = lineup[i];
        count += seats[lineup[i]] == SEAT_FREE;
    }
    draw->count = count;
    if (squad->kinds < n)
        find_twins(draw);
    return work_spend(draw->clock, n, error);
}

/* ---- The companions' model ---- */

static bool weigh_companions(BinCompletion *draw, Error *error) {
    Weights *weights = &draw->model.measures.at[0].weights;
    int64_t largest = 0;
    if (!RESERVE(weights->stored, draw->count, error) || !RESERVE(weights->axes, 0, error))
        return false;
    for (Element place = 1; place < draw->count; place++) {
        const int64_t units = drawn_player(draw, place)->units;
        weights->stored.at[place - 1].exact = units;
        largest = GREATER(largest, GREATER(units, -units));
    }
    weights->axes.at[0] = (WeightAxis){.count = draw->count - 1};
    weights->one = 1;
    weights->largest = (double)largest;
    return true;
}

/* Leaves in `scratch` the new number of each label that still binds. */
static bool share_labels(BinCompletion *draw, Element other_groups, Error *error) {
    const Quotas *all = draw->squad->quotas;
    Quotas *own = &draw->model.quotas;
    Element *carriers = memset(draw->scratch.at, 0, (size_t)all->label_count * sizeof *carriers);
    Labels leaders = drawn_player(draw, 0)->labels;
    for (Element place = 0; place < draw->count; place++) {
        const Labels labels = drawn_player(draw, place)->labels;
        for (int32_t i = 0; i < labels.count; i++)
            carriers[labels.at[i]]++;
    }
    for (int32_t i = 0; i < all->label_count && !draw->model.is_infeasible; i++) {
        const Range each = all->labels.at[i].picks;
        const int led = leaders.count > 0 && leaders.at[0] == i;
        const int64_t low =
            GREATER(each.low, carriers[i] - (int64_t)other_groups * each.high) - led;
        const int64_t high =
            LESSER(each.high, carriers[i] - (int64_t)other_groups * each.low) - led;
        const bool binds = low > 0 || high < LESSER(carriers[i] - led, draw->space.shape.k);
        leaders = (Labels){leaders.at + led, leaders.count - led};
        draw->model.is_infeasible = high < GREATER(low, 0);
        carriers[i] = binds ? own->label_count : NO_LABEL;
        own->count = all->labels.at[i].quota;
        if (binds && !draw->model.is_infeasible &&
            !quotas_add_label(own, (Range){(Element)GREATER(low, 0), (Element)high}, error))
            return false;
    }
    own->count = own->label_count > 0 && !draw->model.is_infeasible ? all->count : 0;
    return true;
}

static bool label_companions(BinCompletion *draw, Element other_groups, Error *error) {
    const Quotas *all = draw->squad->quotas;
    Quotas *own = &draw->model.quotas;
    if (!quotas_open(own, &draw->space.shape, error) || !share_labels(draw, other_groups, error))
        return false;
    for (Element place = 1; own->count > 0 && place < draw->count; place++) {
        const Labels labels = drawn_player(draw, place)->labels;
        for (int32_t i = 0; i < labels.count; i++) {
            const Carrying carrying = {place - 1, draw->scratch.at[labels.at[i]]};
            if (carrying.label != NO_LABEL && !quotas_add_carrying(own, carrying, error))
                return false;
        }
    }
    const int64_t entries = all->label_count + (int64_t)all->carrying_count;
    return (own->count == 0 || quotas_close(own, error)) &&
           work_spend(draw->clock, WORK_PER_DRAWN_LABEL * entries, error);
}

bool draw_size(BinCompletion *draw, Element size, Element other_groups, Error *error) {
    const Shape shape = {.n = draw->count - 1, .k = size - 1};
    draw->has_end[0] = draw->has_end[1] = false;
    if (!space_open(&draw->space, &ksubsets_family, ksubsets_family.orderings[0], shape, error) ||
        !model_open(&draw->model, &draw->space, 1, error) || !weigh_companions(draw, error) ||
        !object_reserve(&draw->picks, size, error) ||
        !object_reserve(&draw->ends[0], size, error) ||
        !object_reserve(&draw->ends[1], size, error))
        return false;
    model_reset(&draw->model);
    const int64_t cells =
        LESSER((int64_t)draw->count * (size + WORK_PER_DRAWN_ITEM), MAX_EXTENT_CELLS);
    return (!draw->squad->quotas || label_companions(draw, other_groups, error)) &&
           model_ready(&draw->model, true, error) &&
           work_spend(draw->clock, WORK_PER_DRAW + cells, error);
}

void draw_bound(BinCompletion *draw, int end, const Object *grouping, Element group) {
    Object *bound = &draw->ends[end].object;
    draw->has_end[end] = true;
    bound->size = 0;
    for (Element place = 1; place < draw->count; place++)
        if (grouping->at[draw->items.at[place]] == group)
            bound->at[bound->size++] = place;
}

bool draw_want(BinCompletion *draw, const Range64 *totals, int count, Error *error) {
    const int64_t leader = drawn_player(draw, 0)->units;
    Range64 spans[2] = {{0, 0}, {0, 0}};
    for (int i = 0; i < count; i++)
        spans[i] = (Range64){totals[i].low - leader, totals[i].high - leader};
    return model_want(&draw->model, spans, count, error);
}

/* ---- Searching ---- */

/* The bound need not be a candidate itself. */
static void start_after(BinCompletion *draw, const Element *places, int length) {
    Object *from = &draw->ends[draw->backwards].object;
    draw->has_end[draw->backwards] = true;
    from->size = draw->space.shape.k;
    for (int i = 0; i < from->size; i++)
        from->at[i] = i < length ? places[i] : draw->backwards ? draw->count : 0;
    from->at[length - 1] += draw->backwards ? -1 : 1;
}

bool draw_start(BinCompletion *draw, const Element *places, int length, Error *error) {
    Model *model = &draw->model;
    draw->is_over = length == 0 || model->is_infeasible || model->measures.at[0].wanted.count == 0;
    if (draw->is_over)
        return true;
    draw->turn = 0;
    if (length > 0)
        start_after(draw, places, length);
    const LexInterval interval = {.backwards = draw->backwards,
                                  .low = draw->has_end[0] ? &draw->ends[0].object : NULL,
                                  .high = draw->has_end[1] ? &draw->ends[1].object : NULL};
    if (!backtracking_start(&draw->backtracking, model, interval, draw->clock, error))
        return false;
    draw->backtracking.tables.largest_sparse =
        LESSER(draw->backtracking.tables.largest_sparse, draw->largest_table);
    return work_spend(draw->clock, model->quotas.label_count, error);
}

/* Pauses come ever more seldom, until one of them leads to a new start. */
Progress draw_advance(BinCompletion *draw, Error *error) {
    Backtracking *backtracking = &draw->backtracking;
    int kept = 0;
    if (draw->is_over)
        return PROGRESS_OVER;
    draw->clock->pause_at = draw->clock->spent + draw->turn;
    const Progress progress = backtracking_advance(backtracking, &draw->picks.object, &kept, error);
    if (progress == PROGRESS_PAUSED) {
        draw->turn = LESSER(2 * draw->turn + draw->count, LONGEST_DRAW_TURN);
        object_copy(
            &draw->picks.object,
            &(Object){.at = backtracking->path.at,
                      .size = GREATER(LESSER(backtracking->depth, draw->space.shape.k - 1), 0)});
    }
    return progress;
}

static int picks_below(const Object *picks, Element place) {
    int below = 0;
    for (int span = picks->size + 1; span > 1; span -= span / 2)
        if (picks->at[below + span / 2 - 1] < place)
            below += span / 2;
    return below;
}

/* Only going forwards does a pick show by itself that it follows a twin that was passed over. */
void draw_pass_echoes(BinCompletion *draw, int length, int common) {
    const Object before = {.at = draw->picks.object.at, .size = length - 1};
    if (draw->backwards || length == 0 || draw->squad->kinds == draw->squad->shape->n)
        return;
    for (Element *last = &before.at[length - 1]; *last + 1 < draw->count; ++*last) {
        const Element twin = draw->twins.at[*last + 1];
        const int at = picks_below(&before, twin);
        if (!twin || at <= common || (at < before.size && before.at[at] == twin))
            return;
    }
}

int draw_echo(const BinCompletion *draw, int common) {
    const Object *picks = &draw->picks.object;
    int shortest = picks->size + 1;
    if (draw->squad->kinds == draw->squad->shape->n)
        return shortest;
    for (int i = 0; i < picks->size && i < shortest; i++) {
        const Element twin = draw->twins.at[picks->at[i]];
        const int at = twin ? picks_below(picks, twin) : 0;
        if (twin && (at < picks->size ? picks->at[at] != twin : at == draw->space.shape.k) &&
            LESSER(at, i) > common)
            shortest = LESSER(shortest, LESSER(GREATER(at, i) + 1, picks->size));
    }
    return shortest;
}

size_t draw_bytes(const PartitionInstance *squad) {
    enum { PER_ITEM = 160, PER_LABEL = 60, PER_CARRYING = 18 };
    const Runs sizes = squad->shape->group_sizes;
    const size_t n = (size_t)squad->shape->n;
    const size_t cells = LESSER(n * (size_t)sizes.at[sizes.count - 1].value, MAX_EXTENT_CELLS);
    const Quotas *quotas = squad->quotas;
    return n * PER_ITEM + cells * sizeof(Range64) +
           (quotas ? (size_t)quotas->label_count * PER_LABEL + quotas->carrying_count * PER_CARRYING
                   : 0);
}

void draw_free(BinCompletion *draw) {
    RELEASE(draw->items);
    RELEASE(draw->twins);
    RELEASE(draw->scratch);
    space_free(&draw->space);
    model_free(&draw->model);
    backtracking_free(&draw->backtracking);
    RELEASE(draw->picks.memory);
    RELEASE(draw->ends[0].memory);
    RELEASE(draw->ends[1].memory);
}
