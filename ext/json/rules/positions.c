/* only_at and never_at: each takes items out of the sets that may stand at the positions. */
#include "json/read/shaped.h"
#include "json/rules/rule.h"

#include <string.h>

typedef struct PositionReader {
    Shaped shaped;
    JsonList inner;
    Words named; /* the positions in one entry */
} PositionReader;

/* An entry of nothing but null, as an outer join makes, restricts nothing. An empty array does. */
static bool read_named_positions(PositionReader *reader, const RuleCall *call, Element item,
                                 bool *restricts, Error *error) {
    const Source *given = reader->shaped.axes.at[0].given;
    const int length = call->model->order.length;
    const JsonList *list = NULL;
    Range entries;
    if (!shaped_entries(given, item + 1, &reader->inner, &list, &entries, error))
        return false;
    *restricts = entries.low > entries.high;
    for (int i = entries.low; i <= entries.high; i++) {
        int64_t position = item + 1;
        if (!poll_if_any(call->poll, WORK_PER_LISTED_ITEM, error))
            return false;
        if (list && list->items.at[i].kind == ITEM_NULL)
            continue;
        if ((list && !list_whole_number(list, i, &position)) || position < 1 || position > length)
            return FAIL(error, "a position must be a whole number in 1..%d, not %s (for item %s)",
                        length,
                        (list ? list_excerpt(list, i) : source_excerpt(given, item + 1)).chars,
                        source_excerpt(&call->domain->source, item + 1).chars);
        bit_set_add(reader->named.at, (int32_t)position - 1);
        *restricts = true;
    }
    return true;
}

static bool restrict_positions(PositionReader *reader, const RuleCall *call, bool keeps_named,
                               Error *error) {
    OrderRules *order = &call->model->order;
    const size_t words = bit_set_words(order->length);
    if (!shaped_read(&reader->shaped, call->domain, list_json(&call->arguments, 0), "position",
                     error) ||
        !order_open_positions(order, error) || !RESERVE(reader->named, words, error))
        return false;
    for (Element item = 0; item < order->item_count; item++) {
        bool restricts = false;
        memset(reader->named.at, 0, words * sizeof(uint64_t));
        if (!read_named_positions(reader, call, item, &restricts, error) ||
            !poll_if_any(call->domain->poll, restricts ? 2 * order->length : 1, error))
            return false;
        for (int position = 0; restricts && position < order->length; position++)
            if (bit_set_has(reader->named.at, position) != keeps_named)
                bit_set_remove(order_items_at(order, position), item);
    }
    return true;
}

static bool lower_positions(RuleCall *call, bool keeps_named, Error *error) {
    PositionReader reader = {.inner.poll = call->poll};
    const bool ok = restrict_positions(&reader, call, keeps_named, error);
    shaped_free(&reader.shaped);
    list_free(&reader.inner);
    RELEASE(reader.named);
    return ok;
}

static bool lower_only_at(RuleCall *call, Error *error) {
    return lower_positions(call, true, error);
}

static bool lower_never_at(RuleCall *call, Error *error) {
    return lower_positions(call, false, error);
}

#define POSITION_RULE                                                                              \
    .signature = "positions", .example = "'[1,[2,3],null]'", .arity = {1, 1},                      \
    .parameters = {{"the positions", PARAMETER_LIST}},                                             \
    .purpose = "is for sequences, such as permutations, whose items have positions"

const Rule only_at_rule = {
    "only_at", POSITION_RULE,
    .description = "A rule for a table: each item stands only at these positions of a sequence",
    .lower = {[SCOPE_SEQUENCES] = lower_only_at}};

const Rule never_at_rule = {
    "never_at", POSITION_RULE,
    .description = "A rule for a table: each item never stands at these positions of a sequence",
    .lower = {[SCOPE_SEQUENCES] = lower_never_at}};
