#include "sqlite/functions/functions.h"

#include "families/catalogue.h"
#include "sqlite/functions/helpers.h"
#include "sqlite/functions/rule_functions.h"
#include "sqlite/functions/verbs.h"
#include "sqlite/result.h"
#include "sqlite/table_kind.h"
#include "json/rules/catalogue.h"

#include <stdio.h>

/* With an object at hand, a required k and sometimes the source may be left out. */
static Range family_arity(const Family *family, Operand operand) {
    const int last = operand != OPERAND_NONE;
    Range arity = {family_required_parameters(family) + last,
                   1 + family_takes_list(family) + (family->k_rule != K_ABSENT) + last};
    if (operand == OPERAND_OBJECT)
        arity.low = family->features & FEATURE_OWN_SOURCE ? 1 : 2 + family_takes_list(family);
    if (operand == OPERAND_NONE && table_kind(family)->scope != SCOPE_NONE)
        arity.high = MAX_FUNCTION_ARGUMENTS;
    return arity;
}

static bool bind_verb(Function *function, const Verb *verb, const Family *family,
                      const Ordering *ordering, const char *stem) {
    *function = (Function){"", verb, family, ordering, family_arity(family, verb->operand), NULL};
    (void)snprintf(function->name, sizeof function->name, "%.39s_%.7s", stem, verb->name);
    return true;
}

/* Counts `index` down past the family's functions, or stops at one of them. */
static bool family_function_at(const Family *family, size_t *index, Function *function) {
    if ((*index)-- == 0)
        return bind_verb(function, family_verb(0), family, family->orderings[0], family->prefix);
    for (const Ordering *const *each = family->orderings; *each; each++) {
        const Ordering *ordering = *each;
        for (int is_short = 0; is_short <= (ordering->short_name != NULL); is_short++)
            for (size_t verb = 1; family_verb(verb); verb++)
                if ((*index)-- == 0)
                    return bind_verb(function, family_verb(verb), family, ordering,
                                     is_short
                                         ? ordering->short_name
                                         : phrase("%s_%s", family->prefix, ordering->name).chars);
    }
    return false;
}

static bool bind_rule(Function *function, const Rule *rule) {
    static const Verb verb = {.run = run_rule};
    *function = (Function){.verb = &verb, .arity = rule->arity, .rule = rule};
    (void)snprintf(function->name, sizeof function->name, "%s", rule->name);
    return true;
}

bool function_at(size_t index, Function *function) {
    for (size_t i = 0; catalogue_family(i); i++)
        if (family_function_at(catalogue_family(i), &index, function))
            return true;
    for (size_t i = 0; rule_at(i); i++)
        if (index-- == 0)
            return bind_rule(function, rule_at(i));
    const Verb *helper = helper_verb(index);
    if (!helper)
        return false;
    const Family *family = helper->family;
    *function =
        (Function){"", helper, family, family ? family->orderings[0] : NULL, helper->arity, NULL};
    (void)snprintf(function->name, sizeof function->name, "%s", helper->name);
    return true;
}

Phrase function_signature(const Function *function) {
    const Verb *verb = function->verb;
    const Family *family = function->family;
    if (function->rule)
        return phrase("%s(%s)", function->name, function->rule->signature);
    if (verb->parameters)
        return phrase("%s(%s)", function->name, verb->parameters);
    if (verb->operand == OPERAND_NONE)
        return count_signature(family);
    if (verb->operand == OPERAND_RANK)
        return phrase("%s(%s, rank)", function->name,
                      parameters_signature(family, family->k_rule).chars);
    const Phrase parameters =
        parameters_signature(family, family->k_rule == K_ABSENT ? K_ABSENT : K_OPTIONAL);
    return family->features & FEATURE_OWN_SOURCE
               ? phrase("%s([%s,] object)", function->name, parameters.chars)
               : phrase("%s(%s, object)", function->name, parameters.chars);
}

static NEVER_INLINE bool fail_arity(const Call *call, Error *error) {
    return fail_argument_count(call->count, function_signature(call->function).chars, error);
}

static NEVER_INLINE bool run_uncached(Call *call, Error *error) {
    Cache cache = {.is_temporary = true};
    call->cache = &cache;
    const bool ok = call->function->verb->run(call, error);
    call->cache = NULL;
    cache_free(&cache);
    return ok;
}

static bool run_call(Call *call, sqlite3_value **argv, Error *error) {
    if (call->count < call->function->arity.low || call->count > call->function->arity.high)
        return fail_arity(call, error);
    for (int i = 0; i < call->count; i++) {
        if (!argument_read(argv[i], &call->arguments[i], error))
            return false;
        if (call->arguments[i].type == SQLITE_NULL)
            return true;
    }
    call->cache = cache_of(call->context);
    return call->cache ? call->function->verb->run(call, error) : run_uncached(call, error);
}

static void function_called(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Error error;
    Call call;
    call.context = context;
    call.function = sqlite3_user_data(context);
    call.count = argc;
    if (!run_call(&call, argv, &error))
        result_error(context, call.function->name, &error);
}

/* Each takes any number of arguments, so that a wrong number gets the signature as its error. */
int functions_register(sqlite3 *db) {
    int code = SQLITE_OK;
    Function function;
    for (size_t i = 0; code == SQLITE_OK && function_at(i, &function); i++) {
        Function *kept = memory_new(sizeof *kept);
        if (!kept)
            return SQLITE_NOMEM;
        *kept = function;
        const int flags = PURE_FUNCTION | (function.verb->gives_json ? SQLITE_RESULT_SUBTYPE : 0);
        code = sqlite3_create_function_v2(db, function.name, -1, flags, kept, function_called, NULL,
                                          NULL, memory_free);
    }
    return code;
}
