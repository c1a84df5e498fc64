#include "count/supersets/sweep_counting.h"

#include "core/number/estimate.h"
#include "count/diagrams/path_counts.h"
#include "count/supersets/sequence_machine.h"
#include "count/supersets/set_machine.h"
#include "count/supersets/split_machine.h"
#include "families/coding/wide_pascal.h"

enum { WIDEST_DENSE_BITS = 28, WORK_PER_DRAWN_ELEMENT = 60, BYTES_PER_LISTED_TOTAL = 56 };

typedef struct SweptSuperset {
    Superset base;
    Detail detail;
    Sweep sweep;
    Diagram diagram;
    int culprit; /* the part that made it too large */
} SweptSuperset;

typedef struct MachineKind {
    bool (*open)(Sweep *sweep, Allowance *allowance, Error *error);
    void (*read_path)(Sweep *sweep, PathStep *path, Object *object);
} MachineKind;

static bool is_of_sequences(const Model *model) {
    return family_is_sequence(model->space->family);
}

static MachineKind machine_kind(const Model *model) {
    if (model->is_split)
        return (MachineKind){split_machine_open, split_of_path};
    return is_of_sequences(model) ? (MachineKind){sequence_machine_open, sequence_of_path}
                                  : (MachineKind){set_machine_open, set_of_path};
}

static int64_t unrank_swept(Superset *superset, Number *rank, Object *object) {
    SweptSuperset *own = (SweptSuperset *)superset;
    Sweep *sweep = &own->sweep;
    const int64_t work = diagram_unrank(&own->diagram, rank);
    machine_kind(sweep->model).read_path(sweep, own->diagram.path.at, object);
    return work + object->size * (WORK_PER_DRAWN_ELEMENT + (int64_t)sweep->machine.count_bits / 4);
}

static void release_swept(Superset *superset) {
    SweptSuperset *own = (SweptSuperset *)superset;
    Sweep *sweep = &own->sweep;
    counted_rows_free(&sweep->counted);
    kinds_free(&sweep->kinds);
    frontier_free(&sweep->frontier);
    RELEASE(sweep->states);
    number_free(&sweep->ways);
    RELEASE(sweep->scratch);
    RELEASE(sweep->singles);
    way_reader_free(&sweep->reader);
    sequence_kinds_free(&sweep->sequence);
    diagram_free(&own->diagram);
    number_free(&superset->count);
    memory_free(own);
}

static const SupersetKind swept_superset_kind = {unrank_swept, release_swept};

static SweptSuperset *new_swept_superset(const Model *model, const Detail *detail, Error *error) {
    SweptSuperset *own = memory_new(sizeof *own);
    if (!own) {
        (void)OUT_OF_MEMORY(error);
        return NULL;
    }
    own->base.kind = &swept_superset_kind;
    own->detail = *detail;
    own->detail.of[PART_AXES] = own->detail.of[PART_ELEMENTS] = FULL_DETAIL;
    own->sweep.model = model;
    own->culprit = PART_AXES;
    return own;
}

/* ---- Building ---- */

/* The family's own count may be past our limits, and yet not that of its small members. */
static bool bound_count_bits(CountingTask *task, const CountedRows *counted, size_t *bits,
                             Error *error) {
    const uint64_t by_size = ((uint64_t)counted->sizes.high + 1) *
                             number_bit_length(NUMBER((uint64_t)counted->item_count + 1));
    const bool is_counted = space_count(task->space, error);
    if (!is_counted && (error->kind != ERROR_LIMIT || task->model->is_split ||
                        !check_estimated_bits((double)by_size, &(Error){0})))
        return false;
    *bits = is_counted ? number_bit_length(&task->space->count) : (size_t)by_size;
    *bits = task->model->is_split ? *bits : (size_t)LESSER(*bits, by_size);
    return true;
}

/* The total with the most sums, if the members are enough to make most of them. */
static int32_t choose_wide_row(const CountedRows *counted, size_t count_bits) {
    int32_t widest = NO_COUNTED_ROW;
    int64_t most = 0;
    for (int32_t i = 0; i < counted->count; i++) {
        const CountedRow *row = &counted->rows.at[i];
        const int64_t sums = row->sums.high - row->sums.low;
        if (row->part >= PART_FIRST_TOTAL && sums > most &&
            sums >> LESSER(count_bits + 4, WIDEST_DENSE_BITS) == 0) {
            widest = i;
            most = sums;
        }
    }
    return widest;
}

/* The rules on order are listed with those that tell most items apart first. */
static int widest_sequence_part(const CountedRows *counted) {
    const unsigned rules = order_rules_given(&counted->order);
    const CountedRow *widest = counted->rows.at;
    for (int32_t i = 1; i < counted->count; i++)
        if (counted_row_bits(&counted->rows.at[i]) > counted_row_bits(widest))
            widest = &counted->rows.at[i];
    return counted->count > 0 ? widest->part
           : rules            ? PART_FIRST_ORDER_RULE + bit_set_least(0, rules)
                              : PART_AXES;
}

static bool count_paths(SweptSuperset *own, bool will_unrank, Allowance *allowance, Error *error) {
    Sweep *sweep = &own->sweep;
    diagram_free(&own->diagram);
    frontier_free(&sweep->frontier);
    if (is_of_sequences(sweep->model))
        own->culprit = widest_sequence_part(&sweep->counted);
    if (!machine_kind(sweep->model).open(sweep, allowance, error))
        return false;
    const bool is_built = diagram_build(&own->diagram, &sweep->machine, allowance, error);
    if (is_built && diagram_count(&own->diagram, will_unrank, allowance, &own->base.count, error))
        return true;
    if (error->kind == ERROR_LIMIT && !is_of_sequences(sweep->model))
        own->culprit = frontier_widest_part(
            &sweep->frontier,
            LESSER(own->diagram.widest_layer,
                   sweep->model->is_split ? sweep->single_count : sweep->kinds.count),
            is_built || sweep->counted.count == 1 ? sweep->wide_row : NO_COUNTED_ROW);
    return false;
}

/* Sums that are too far apart for dense runs may yet be few enough to be states. */
static bool build_swept(SweptSuperset *own, CountingTask *task, bool will_unrank, Error *error) {
    Sweep *sweep = &own->sweep;
    Allowance *allowance = &task->allowance;
    if (sweep->counted.is_infeasible)
        return true;
    if (!kinds_open(&sweep->kinds, &sweep->counted, allowance, error))
        return false;
    const int64_t bytes = allowance->bytes;
    sweep->wide_row = choose_wide_row(&sweep->counted, sweep->machine.count_bits);
    if (count_paths(own, will_unrank, allowance, error))
        return true;
    if (will_unrank || error->kind != ERROR_LIMIT || sweep->wide_row == NO_COUNTED_ROW ||
        allowance->work < 0 || allowance->bytes < 0)
        return false;
    sweep->wide_row = NO_COUNTED_ROW;
    allowance->bytes = bytes;
    return count_paths(own, will_unrank, allowance, error);
}

/* ---- Counting ---- */

static bool list_path_sums(SweptSuperset *own, TotalList *list, Allowance *allowance,
                           Error *error) {
    const Sweep *sweep = &own->sweep;
    const CountedRows *counted = &sweep->counted;
    const Diagram *diagram = &own->diagram;
    const Range last = diagram_layer(diagram, diagram->layers);
    for (int32_t i = last.low; i <= last.high; i++) {
        const DiagramNode *node = &diagram->nodes.at[i];
        const int64_t held = field_read(&sweep->frontier.fields.at[counted->total_row],
                                        diagram_state(diagram, diagram->layers, i));
        for (int32_t sum = node->sums.low; sum <= node->sums.high; sum++) {
            const int64_t steps = sweep->wide_row == counted->total_row ? sum : held;
            const bool occurs = !number_is_zero(diagram_paths(diagram, node, sum, &(Number){0}));
            const int64_t bytes = BYTES_PER_LISTED_TOTAL + (int64_t)diagram->count_bits / 7;
            if (!allowance_spend(allowance, 2, occurs * bytes, error) ||
                (occurs && !total_list_add(list, wide_of(counted->origin + steps * counted->step),
                                           node->cell + (sum - node->sums.low), error)))
                return false;
        }
    }
    return true;
}

static const RuleOrigin *origin_of_part(const Model *model, int part) {
    static const RuleOrigin none = {0};
    return part < MAX_RULES           ? &model->block_origins[part]
           : part >= PART_FIRST_TOTAL ? &model->total_origins[part - PART_FIRST_TOTAL]
                                      : &none;
}

static bool refuse_part(const Model *model, int part, const char *cause, Error *error) {
    static const char *const order_names[ORDER_RULE_COUNT] = {
        "steps", "requires", "only_at or never_at", "together", "apart"};
    if (part >= PART_FIRST_ORDER_RULE && part < PART_FIRST_TOTAL)
        return REFUSE(error, "%s: %s; use fewer items, or fewer kinds of rule",
                      order_names[part - PART_FIRST_ORDER_RULE], cause);
    const RuleOrigin *origin = origin_of_part(model, part);
    const bool is_sum = origin->is_sum || part >= PART_FIRST_TOTAL;
    const char *remedy = is_sum ? "round the weights to a larger unit"
                                : "give fewer items a label, or fewer labels to each";
    if (origin->name)
        return REFUSE(error, "rule %d, %s: %s; %s, or estimate the count from a sample",
                      origin->number, origin->name, cause, remedy);
    return REFUSE(error, "%s%s; %s", is_sum ? "total: " : "", cause,
                  is_sum ? remedy : "use fewer items");
}

/* The only other constraints are sums that have no exact rows. */
static bool check_exact(const Model *model, const CountedRows *counted, Error *error) {
    for (int part = 0; part < PART_COUNT; part++)
        if (!counted->is_exact[part] ||
            (part < model->rows.block_count && model->block_origins[part].is_relaxed))
            return refuse_part(model, part,
                               "the weights have too many digits to be counted exactly", error);
    return true;
}

bool count_by_sweep(CountingTask *task, Number *count, Distribution *totals, Error *error) {
    const Model *model = task->model;
    Detail detail;
    TotalList list = {0};
    memset(&detail, FULL_DETAIL, sizeof detail);
    SweptSuperset *own = new_swept_superset(model, &detail, error);
    if (!own)
        return false;
    CountedRows *counted = &own->sweep.counted;
    bool ok = counted_rows_open(counted, task, &own->detail, totals, error);
    const bool is_countable =
        !ok || (check_exact(model, counted, error) &&
                bound_count_bits(task, counted, &own->sweep.machine.count_bits, error));
    ok = ok && is_countable && build_swept(own, task, false, error);
    if (ok && totals && !number_is_zero(&own->base.count)) {
        own->culprit = PART_FIRST_TOTAL;
        ok = list_path_sums(own, &list, &task->allowance, error) &&
             distribution_of_list(totals, &model->totals.at[0].weights, &own->base.count, &list,
                                  &own->diagram.counts, task->allowance.clock->poll, error);
    }
    if (!ok && is_countable && error->kind == ERROR_LIMIT)
        refuse_part(model, own->culprit,
                    "counting has more partial results than fit the limits of memory and work",
                    error);
    number_copy(count, &own->base.count);
    RELEASE(list.entries);
    release_swept(&own->base);
    return ok;
}

/* ---- Supersets ---- */

static bool try_detail(CountingTask *task, const Detail *detail, Superset **superset,
                       Error *error) {
    SweptSuperset *own = new_swept_superset(task->model, detail, error);
    if (!own)
        return false;
    Sweep *sweep = &own->sweep;
    const CountedRows *counted = &sweep->counted;
    const bool ok =
        counted_rows_open(&sweep->counted, task, &own->detail, false, error) &&
        bound_count_bits(task, counted, &sweep->machine.count_bits, error) &&
        build_swept(own, task, true, error) &&
        (counted->is_infeasible || is_of_sequences(task->model) ||
         wide_pascal_prepare(&sweep->reader.binomials,
                             LESSER(counted->item_count, MAX_ITEMS) + counted->sizes.high,
                             counted->sizes.high, error));
    if (ok)
        *superset = &own->base;
    else
        release_swept(&own->base);
    return ok;
}

/* With half of the work, so that the rest can go to one rule at a time. */
static bool try_all_order_rules(CountingTask *task, Superset **superset, Error *error) {
    const Allowance given = task->allowance;
    Detail detail = {{0}};
    memset(detail.of + PART_FIRST_ORDER_RULE, FULL_DETAIL, ORDER_RULE_COUNT);
    task->allowance.work /= 2;
    const bool ok = try_detail(task, &detail, superset, error);
    task->allowance.work = GREATER(task->allowance.work, 0) + given.work / 2;
    return ok;
}

/* Sizes and order come first. Then each part that a fair share of the draws break is tried, the
 * worst first. */
bool tighten_by_sweep(CountingTask *task, const Rejections *rejections, Superset **superset,
                      Error *error) {
    const SweptSuperset *present =
        rejections->present && rejections->present->kind == &swept_superset_kind
            ? (const SweptSuperset *)rejections->present
            : NULL;
    const int64_t bytes = task->allowance.bytes;
    int tallies[PART_COUNT] = {0};
    if (!present && order_has_rules(&task->model->order)) {
        const bool ok = try_all_order_rules(task, superset, error);
        if (ok || error->kind != ERROR_LIMIT)
            return ok;
    }
    for (int i = 0; i < rejections->count; i++)
        if (!tally_broken_parts(task->model, &rejections->objects[i], tallies, error))
            return false;
    for (int part = 0; present && part < PART_COUNT; part++)
        tallies[part] *= !present->sweep.counted.is_whole[part];
    for (bool is_first = true; task->allowance.work > 0; is_first = false) {
        Detail detail = present ? present->detail : (Detail){{0}};
        int worst = 0;
        for (int part = 0; part < PART_COUNT; part++)
            worst = tallies[part] > tallies[worst] ? part : worst;
        const bool is_broken = tallies[worst] > (is_first ? 0 : rejections->count / 4);
        if (!is_broken && rejections->present)
            break;
        if (is_broken && detail.of[worst] < FULL_DETAIL)
            detail.of[worst]++;
        tallies[worst] = 0;
        task->allowance.bytes = bytes;
        if (try_detail(task, &detail, superset, error))
            return true;
        if (error->kind != ERROR_LIMIT || !is_broken)
            return false;
    }
    return REFUSE(error, "no more rules can be counted");
}
