/* Every rule. Each is defined in the file that bears its name, or in quota.c or sum.c. */
#ifndef COMBINATORICS_JSON_RULES_CATALOGUE_H
#define COMBINATORICS_JSON_RULES_CATALOGUE_H

#include "json/rules/rule.h"

/* These are written like rules, but the table itself applies them. */
extern const Rule sharing_at_most_rule;
extern const Rule top_rule;
extern const Rule effort_rule;

/* In the order of the manual. NULL past the end. */
const Rule *rule_at(size_t index);

/* The rule whose function made this text, or NULL. */
const Rule *rule_of_text(Text text);

#endif
