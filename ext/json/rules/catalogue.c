#include "json/rules/catalogue.h"

extern const Rule exactly_rule;
extern const Rule at_least_rule;
extern const Rule at_most_rule;
extern const Rule sum_exactly_rule;
extern const Rule sum_at_least_rule;
extern const Rule sum_at_most_rule;
extern const Rule size_between_rule;
extern const Rule together_rule;
extern const Rule apart_rule;
extern const Rule requires_rule;
extern const Rule only_at_rule;
extern const Rule never_at_rule;
extern const Rule steps_rule;

const Rule top_rule = {"top",
                       "n",
                       "For a table: only the first n rows, whatever SQL then does with them",
                       "3",
                       .arity = {1, 1},
                       .parameters = {{"n", PARAMETER_WHOLE}}};

const Rule effort_rule = {
    "effort",
    "seconds",
    "For a best-first ordering: the best rows that about so many seconds of work can find",
    "0.5",
    .arity = {1, 1},
    .parameters = {{"seconds", PARAMETER_AMOUNT}}};

const Rule *rule_at(size_t index) {
    static const Rule *const rules[] = {
        &exactly_rule,      &at_least_rule,        &at_most_rule,      &sum_exactly_rule,
        &sum_at_least_rule, &sum_at_most_rule,     &size_between_rule, &together_rule,
        &apart_rule,        &requires_rule,        &only_at_rule,      &never_at_rule,
        &steps_rule,        &sharing_at_most_rule, &top_rule,          &effort_rule};
    return index < LENGTH_OF(rules) ? rules[index] : NULL;
}

const Rule *rule_of_text(Text text) {
    const char *bracket = text.length > 0 ? memchr(text.at, '[', text.length) : NULL;
    for (size_t i = 0; bracket && rule_at(i); i++)
        if (text_compare((Text){text.at, (size_t)(bracket - text.at)}, text_of(rule_at(i)->name)) ==
            0)
            return rule_at(i);
    return NULL;
}
