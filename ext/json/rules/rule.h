/* A rule, such as at_most(3, clubs). Its scalar function only packs the arguments into a text: the
 * rule's name, then the arguments as a JSON array. Users may store that, so it must stay readable.
 * The table, which knows the items, lowers the text to constraints of its model. */
#ifndef COMBINATORICS_JSON_RULES_RULE_H
#define COMBINATORICS_JSON_RULES_RULE_H

#include "model/model.h"
#include "json/read/domain.h"

typedef enum ParameterForm {
    PARAMETER_WHOLE,       /* a whole number */
    PARAMETER_WHOLE_BOUND, /* that, or a JSON object of them by label */
    PARAMETER_AMOUNT,      /* a number that is not negative */
    PARAMETER_BOUND,       /* any number, or such an object */
    PARAMETER_LIST         /* JSON in the shape of the source */
} ParameterForm;

typedef struct RuleParameter {
    const char *noun; /* as in "the bound" */
    ParameterForm form;
} RuleParameter;

/* A rule may mean something different for each. */
typedef enum RuleScope {
    SCOPE_SETS,
    SCOPE_SEQUENCES,
    SCOPE_SPLITS,
    SCOPE_COUNT,
    SCOPE_NONE
} RuleScope;

/* One use of a rule. */
typedef struct RuleCall {
    const struct Rule *rule;
    JsonList arguments; /* as many as its arity allows, of which the numbers have their forms */
    Domain *domain;
    Model *model;
    int first_total;     /* the totals of the model before this one have no weights yet */
    InterruptPoll *poll; /* or NULL, if the text is short */
} RuleCall;

enum { MAX_RULE_PARAMETERS = 3 };

typedef struct Rule {
    const char *name;
    const char *signature; /* between the brackets */
    const char *description;
    const char *example;
    Range arity;
    RuleParameter parameters[MAX_RULE_PARAMETERS];

    bool has_floor; /* which ends its bound sets, if it has one */
    bool has_ceiling;

    bool (*lower[SCOPE_COUNT])(RuleCall *call, Error *error); /* NULL where it has no meaning */
    const char *purpose; /* for the error there: "is for ..." */
} Rule;

/* What a parameter must be, for an error message. */
const char *parameter_expectation(ParameterForm form);

/* A whole number, or INT32_MAX if it is more. Returns whether the item is one. */
bool read_whole_number(const JsonList *list, int index, int32_t *value);

/* Fills in the call's arguments from a text that starts with its rule's name. */
bool rule_scan(RuleCall *call, Text text, Error *error);

#endif
