/* steps: the directed graph in which a sequence is a walk. Its costs are the weights of the model's
 * first total. */
#include "core/sort.h"
#include "json/read/reader.h"
#include "json/read/weight_reader.h"
#include "json/rules/rule.h"

#include <math.h>

enum { STEP_FROM, STEP_TO, STEP_COST };

/* A key holds a step's two items and its place in the list, so that keys sort as the model needs.
 */
enum { STEP_FIELD_BITS = 20 };
_Static_assert(MAX_ITEMS <= 1 << STEP_FIELD_BITS, "an item fits a field");

typedef struct StepReader {
    const RuleCall *call;
    JsonList list;
    JsonList fields;
    Words keys;
    const uint64_t *sorted;
    bool has_costs;
    Buffer costs; /* a JSON array, as yet unclosed */
    size_t costs_length;
    Steps steps;
    Elements targets;
} StepReader;

static Element field_of_key(uint64_t key, int field) {
    return (Element)(key >> (STEP_COST - field) * STEP_FIELD_BITS & ((1U << STEP_FIELD_BITS) - 1));
}

static bool append_cost(StepReader *reader, Text separator, Text cost, Error *error) {
    if (!RESERVE(reader->costs, reader->costs_length + separator.length + cost.length, error))
        return false;
    memcpy(reader->costs.at + reader->costs_length, separator.at, separator.length);
    memcpy(reader->costs.at + reader->costs_length + separator.length, cost.at, cost.length);
    reader->costs_length += separator.length + cost.length;
    return true;
}

static bool read_cost(StepReader *reader, int index, Error *error) {
    const JsonList *fields = &reader->fields;
    Numeral cost;
    if (fields->items.at[STEP_COST].kind != ITEM_INTEGER &&
        (!list_numeral(fields, STEP_COST, &cost) || isinf(numeral_to_double(&cost))))
        return FAIL(error, "the cost in the step %s is not a finite number",
                    list_excerpt(&reader->list, index).chars);
    return append_cost(reader, text_of(","), list_json(fields, STEP_COST), error);
}

/* An array that passes through a subquery or a sort may be spelled in a string. */
static bool read_step(StepReader *reader, int index, Error *error) {
    const JsonList *list = &reader->list;
    JsonList *fields = &reader->fields;
    const Text json = text_trim(list_content(list, index));
    Element ends[2];
    fields->count = 0;
    if (text_starts_with(json, "[") && !list_scan(fields, json, error))
        return false;
    if (fields->count < 2 || fields->count > 3)
        return FAIL(error, "a step must be [from, to] or [from, to, cost], not %s",
                    list_excerpt(list, index).chars);
    if (index > 0 && reader->has_costs != (fields->count > STEP_COST))
        return FAIL(error, "only one of the steps %s and %s has a cost; give all a cost, or none",
                    list_excerpt(list, 0).chars, list_excerpt(list, index).chars);
    reader->has_costs = fields->count > STEP_COST;
    for (int end = STEP_FROM; end <= STEP_TO; end++)
        if (!read_element(reader->call->domain, 0, fields, end, &ends[end], error))
            return false;
    reader->keys.at[index] = (uint64_t)(ends[STEP_FROM] - 1) << 2 * STEP_FIELD_BITS |
                             (uint64_t)(ends[STEP_TO] - 1) << STEP_FIELD_BITS | (uint64_t)index;
    return !reader->has_costs || read_cost(reader, index, error);
}

static bool read_sorted_steps(StepReader *reader, Error *error) {
    JsonList *list = &reader->list;
    if (!list_scan(list, list_json(&reader->call->arguments, 0), error))
        return false;
    if (list->is_object)
        return FAIL(error, "the steps must be an array, not the object %s",
                    list_excerpt(&reader->call->arguments, 0).chars);
    if (!RESERVE(reader->keys, 2 * list->count, error) ||
        !append_cost(reader, text_of("["), text_of("0"), error))
        return false;
    for (int i = 0; i < list->count; i++)
        if (!poll_if_any(list->poll, 4 * WORK_PER_LISTED_ITEM, error) ||
            !read_step(reader, i, error))
            return false;
    reader->sorted = radix_sort(reader->keys.at, reader->keys.at + list->count, (size_t)list->count,
                                list->poll, error);
    for (int i = 1; reader->sorted && i < list->count; i++)
        if (reader->sorted[i] >> STEP_FIELD_BITS == reader->sorted[i - 1] >> STEP_FIELD_BITS)
            return FAIL(error, "the step %s is listed twice",
                        list_excerpt(list, field_of_key(reader->sorted[i], STEP_COST)).chars);
    return reader->sorted;
}

/* If the call has listed steps before, only those in both lists are kept. */
static bool store_steps(StepReader *reader, OrderRules *order, Error *error) {
    const uint64_t *key = reader->sorted;
    const uint64_t *end = key + reader->list.count;
    Steps *steps = &reader->steps;
    if (!RESERVE(steps->costs, reader->list.count, error) ||
        !RESERVE(reader->targets, reader->list.count, error))
        return false;
    for (Element from = 0, kept = 0; key < end; from++) {
        int32_t count = 0;
        for (; key < end && field_of_key(*key, STEP_FROM) == from; key++) {
            const Element to = field_of_key(*key, STEP_TO);
            const int32_t earlier = order->steps.are_listed ? order_step(order, from, to) : 0;
            if (earlier == NOT_LISTED)
                continue;
            reader->targets.at[count++] = to;
            steps->costs.at[kept++] = order->steps.have_costs
                                          ? order->steps.costs.at[earlier]
                                          : NO_STEP_COST + 1 + field_of_key(*key, STEP_COST);
        }
        if (!lists_append(&steps->successors, (List){reader->targets.at, count}, error))
            return false;
    }
    const Steps spare = order->steps;
    steps->are_listed = true;
    steps->have_costs = reader->has_costs || spare.have_costs;
    order->steps = *steps;
    *steps = spare;
    return true;
}

static bool store_costs(StepReader *reader, Model *model, Error *error) {
    Domain numbered = {.poll = reader->call->domain->poll};
    WeightReader weights = {0};
    domain_set_number(&numbered, SOURCE_ITEMS, reader->list.count + 1);
    list_free(&reader->list);
    const bool ok =
        append_cost(reader, text_of("]"), text_of(""), error) &&
        read_weights(&weights, &numbered, &(Text){reader->costs.at, reader->costs_length},
                     &model->totals.at[0].weights, error);
    weight_reader_free(&weights);
    model->totals.at[0].order = &model->order;
    return ok;
}

static bool read_steps(StepReader *reader, Model *model, Error *error) {
    const bool takes_costs = model->space->family->features & FEATURE_STEP_COSTS;
    if (model->order.item_count > MAX_ITEMS)
        return REFUSE(error, "a rule on %d items exceeds the limit of %d items",
                      model->order.item_count, MAX_ITEMS);
    if (!read_sorted_steps(reader, error))
        return false;
    if (reader->has_costs && (!takes_costs || model->order.steps.have_costs))
        return FAIL(error, "the step %s has a cost, but %s", list_excerpt(&reader->list, 0).chars,
                    takes_costs ? "an earlier list of steps has the costs"
                                : "costs are for permutations and circular_permutations");
    /* An empty list, as for a tour of one town, may be meant either way. */
    reader->has_costs |= reader->list.count == 0 && takes_costs && !model->order.steps.have_costs;
    return store_steps(reader, &model->order, error) &&
           (!reader->has_costs || store_costs(reader, model, error));
}

static bool lower_steps(RuleCall *call, Error *error) {
    StepReader reader = {call, .list.poll = call->poll, .fields.poll = call->poll};
    const bool ok = read_steps(&reader, call->model, error);
    list_free(&reader.list);
    list_free(&reader.fields);
    RELEASE(reader.keys);
    RELEASE(reader.costs);
    lists_free(&reader.steps.successors);
    RELEASE(reader.steps.costs);
    RELEASE(reader.targets);
    return ok;
}

const Rule steps_rule = {
    "steps",
    "list",
    "A rule for a table: each item and the next are a [from, to] or [from, to, cost] in the list",
    "'[[1,2,5],[2,3,4],[3,1,6]]'",
    .arity = {1, 1},
    .parameters = {{"the steps", PARAMETER_LIST}},
    .lower = {[SCOPE_SEQUENCES] = lower_steps},
    .purpose = "is for sequences, such as permutations, where one item follows another"};
