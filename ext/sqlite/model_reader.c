#include "sqlite/model_reader.h"

#include "sqlite/table_kind.h"
#include "json/rules/catalogue.h"

/* The spread and the heaviest are two totals of one list. */
static bool read_weight_list(ModelReader *reader, Listing *listing, const Text *json, Model *model,
                             int index, Error *error) {
    const int last = index + table_kind(listing->space.family)->has_heaviest;
    bool ok = true;
    for (int i = index; ok && i <= last; i++)
        ok = read_weights(&reader->weights, &listing->domain, json, &model->totals.at[i].weights,
                          error);
    return ok;
}

static bool read_own_weights(ModelReader *reader, Listing *listing, Model *model, Error *error) {
    if (family_arranges(listing->space.family))
        return (reader->has_weights = model->order.steps.have_costs) ||
               FAIL(error, "the call has no steps with costs, as in steps('[[1,2,5],[2,1,3]]')");
    reader->has_weights =
        reader->has_weights || read_weight_list(reader, listing, NULL, model, 0, error);
    return reader->has_weights;
}

bool read_first_weights(ModelReader *reader, Listing *listing, Model *model, const char *user,
                        Error *error) {
    if (read_own_weights(reader, listing, model, error) || error->kind != ERROR_INPUT)
        return reader->has_weights;
    const Error cause = *error;
    return FAIL(error, "%s needs weights, but %s", user, cause.message);
}

static bool read_weight_lists(ModelReader *reader, Listing *listing, const Options *options,
                              const Argument *arguments, Model *model, Error *error) {
    for (int i = 0; i < options->weight_count; i++) {
        Text json;
        if (argument_text(&arguments[options->weights[i]], &reader->buffer, &json, error) &&
            read_weight_list(reader, listing, &json, model, i, error))
            continue;
        if (options->weight_count > 1)
            error_add_context(error, phrase("list %d, for %s", i + 1,
                                            total_name(table_kind(listing->space.family), i).chars)
                                         .chars);
        return false;
    }
    reader->has_weights = options->weight_count > 0;
    return true;
}

/* A sum over the items themselves should bound `total`, so those are read if they are numbers. */
static bool read_rule(ModelReader *reader, Listing *listing, Text text, Model *model, int number,
                      Error *error) {
    const TableKind *kind = table_kind(listing->space.family);
    RuleCall call = {
        rule_of_text(text), .domain = &listing->domain, .model = model,
        .poll = domain_poll(&listing->domain, text.length + (size_t)listing->space.shape.n)};
    const bool is_sum = call.rule->parameters[0].form == PARAMETER_BOUND;
    if (is_sum && kind->total_name && !read_own_weights(reader, listing, model, error) &&
        error->kind != ERROR_INPUT)
        return false;
    call.first_total =
        kind->total_name && (!reader->has_weights || family_arranges(listing->space.family));
    model->reading = (RuleOrigin){number, call.rule->name, .is_sum = is_sum};
    const bool ok = rule_scan(&call, text, error) && call.rule->lower[kind->scope](&call, error);
    if (!ok)
        error_add_context(error, phrase("rule %d, %s", number, call.rule->name).chars);
    list_free(&call.arguments);
    return ok;
}

bool read_model(ModelReader *reader, Listing *listing, const Options *options,
                const Argument *arguments, Model *model, Error *error) {
    const TableKind *kind = table_kind(listing->space.family);
    const int totals =
        GREATER(options->weight_count, kind->total_name != NULL) + kind->has_heaviest;
    if (!model_open(model, &listing->space, totals, error) ||
        !read_weight_lists(reader, listing, options, arguments, model, error))
        return false;
    for (int i = 0; i < options->rule_count; i++) {
        Text text;
        if (!argument_text(&arguments[options->rules[i]], &reader->buffer, &text, error) ||
            !read_rule(reader, listing, text, model, i + 1, error))
            return false;
    }
    return model_close(model, error);
}

void model_reader_free(ModelReader *reader) {
    weight_reader_free(&reader->weights);
    RELEASE(reader->buffer);
}
