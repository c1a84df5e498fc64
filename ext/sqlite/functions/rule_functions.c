#include "sqlite/functions/rule_functions.h"

#include "sqlite/connection_poll.h"
#include "sqlite/result.h"
#include "json/write/total_text.h"

#include <math.h>

typedef struct RuleText {
    Buffer buffer;
    size_t length;
} RuleText;

static bool append_text(RuleText *text, Text part, Error *error) {
    if (!RESERVE(text->buffer, text->length + part.length, error))
        return false;
    memcpy(text->buffer.at + text->length, part.at, part.length);
    text->length += part.length;
    return true;
}

static bool append_whole_number(RuleText *text, const Argument *argument, const char *noun,
                                Error *error) {
    Number number = {0};
    const bool ok = argument_number(argument, noun, &number, error) &&
                    RESERVE(text->buffer, text->length + number_digits_room(&number), error);
    if (ok)
        text->length += number_to_digits(&number, text->buffer.at + text->length);
    number_free(&number);
    return ok;
}

/* Numeric text goes in a string, since it need not be spelled as JSON has it. */
static bool append_number(RuleText *text, const Argument *argument, const RuleParameter *parameter,
                          Buffer *buffer, Error *error) {
    char chars[LONGEST_TOTAL];
    Numeral numeral;
    Text digits;
    const bool may_be_negative = parameter->form != PARAMETER_AMOUNT;
    if (argument->type == SQLITE_FLOAT && (may_be_negative || argument->real >= 0))
        return append_text(text,
                           isinf(argument->real) ? text_of(argument->real < 0 ? "-9e999" : "9e999")
                                                 : spell_real_briefly(argument->real, chars),
                           error);
    if (!argument_text(argument, buffer, &digits, error))
        return false;
    if (!numeral_parse(digits, &numeral) || (numeral.is_negative && !may_be_negative))
        return FAIL(error, "%s must be %s, not %s", parameter->noun,
                    parameter_expectation(parameter->form), argument_excerpt(argument).chars);
    const Text quote = text_of(argument->type == SQLITE_INTEGER ? "" : "\"");
    return append_text(text, quote, error) && append_text(text, digits, error) &&
           append_text(text, quote, error);
}

static bool append_argument(RuleText *text, Call *call, int index, InterruptPoll *poll,
                            Error *error) {
    const Rule *rule = call->function->rule;
    const RuleParameter *parameter = &rule->parameters[index];
    const Argument *argument = &call->arguments[index];
    Buffer *buffer = &call->cache->buffers[0];
    Form form = FORM_NONE;
    Text json;
    if (!argument_form(argument, buffer, &form, &json, error))
        return false;
    if ((form != FORM_JSON && parameter->form == PARAMETER_BOUND) ||
        parameter->form == PARAMETER_AMOUNT)
        return append_number(text, argument, parameter, buffer, error);
    if (form == FORM_NUMBER)
        return append_whole_number(text, argument, parameter->noun, error);
    if (form == FORM_NAME || parameter->form == PARAMETER_WHOLE)
        return FAIL(error, "%s must be %s, not %s", parameter->noun,
                    parameter_expectation(parameter->form), argument_excerpt(argument).chars);
    JsonList list = {.poll = poll};
    const bool is_json = list_scan(&list, json, error);
    list_free(&list);
    if (is_json && parameter->form != PARAMETER_LIST && text_starts_with(json, "["))
        return FAIL(error, "%s must be %s, not %s; %s come second", parameter->noun,
                    parameter_expectation(parameter->form), text_excerpt(json).chars,
                    rule->parameters[1].noun);
    return is_json && append_text(text, json, error);
}

bool run_rule(Call *call, Error *error) {
    ConnectionPoll connection;
    RuleText text = {0};
    connection_poll_open(&connection, sqlite3_context_db_handle(call->context));
    bool ok = append_text(&text, text_of(call->function->name), error);
    for (int i = 0; ok && i < call->count; i++)
        ok = append_text(&text, text_of(i == 0 ? "[" : ","), error) &&
             append_argument(&text, call, i, &connection.poll, error);
    ok = ok && append_text(&text, text_of("]"), error);
    if (ok)
        result_text(call->context, (Text){text.buffer.at, text.length});
    RELEASE(text.buffer);
    connection_poll_close(&connection);
    return ok;
}
