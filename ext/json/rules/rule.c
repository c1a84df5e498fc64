#include "json/rules/rule.h"

const char *parameter_expectation(ParameterForm form) {
    static const char *const expectations[] = {
        [PARAMETER_WHOLE] = "a whole number",
        [PARAMETER_WHOLE_BOUND] = "a whole number or a JSON object",
        [PARAMETER_AMOUNT] = "a number that is not negative",
        [PARAMETER_BOUND] = "a number or a JSON object",
        [PARAMETER_LIST] = "JSON, such as json_group_array makes"};
    return expectations[form];
}

bool read_whole_number(const JsonList *list, int index, int32_t *value) {
    Numeral numeral;
    int64_t whole = 0;
    if (!list_numeral(list, index, &numeral) || numeral.is_negative || !numeral_is_whole(&numeral))
        return false;
    *value =
        numeral_to_integer(&numeral, 0, &whole) ? (int32_t)LESSER(whole, INT32_MAX) : INT32_MAX;
    return true;
}

static bool has_form(const JsonList *arguments, int index, ParameterForm form) {
    Numeral numeral;
    int32_t whole = 0;
    if (form == PARAMETER_AMOUNT)
        return list_numeral(arguments, index, &numeral) && !numeral.is_negative;
    if (form == PARAMETER_LIST ||
        (form != PARAMETER_WHOLE && arguments->items.at[index].kind == ITEM_OBJECT))
        return true;
    return form == PARAMETER_BOUND ? list_numeral(arguments, index, &numeral)
                                   : read_whole_number(arguments, index, &whole);
}

bool rule_scan(RuleCall *call, Text text, Error *error) {
    const Rule *rule = call->rule;
    JsonList *arguments = &call->arguments;
    arguments->poll = call->poll;
    if (!list_scan(arguments, text_after(text, strlen(rule->name)), error))
        return false;
    if (arguments->count < rule->arity.low || arguments->count > rule->arity.high)
        return FAIL(error, "'%s' is not a whole rule", text_excerpt(text).chars);
    for (int i = 0; i < arguments->count; i++)
        if (!has_form(arguments, i, rule->parameters[i].form))
            return FAIL(error, "%s must be %s, not %s", rule->parameters[i].noun,
                        parameter_expectation(rule->parameters[i].form),
                        list_excerpt(arguments, i).chars);
    return true;
}
