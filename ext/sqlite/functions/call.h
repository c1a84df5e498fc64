/* A scalar function is a verb, bound to a family and an ordering if it needs them. */
#ifndef COMBINATORICS_SQLITE_FUNCTIONS_CALL_H
#define COMBINATORICS_SQLITE_FUNCTIONS_CALL_H

#include "sqlite/functions/cache.h"
#include "json/rules/rule.h"

/* Those of a count: two parameters, the rules, and one more for its refusal. */
enum { MAX_FUNCTION_ARGUMENTS = 2 + MAX_RULES + 1 };

typedef struct Function Function;

/* One call, with no NULL among its arguments. */
typedef struct Call {
    sqlite3_context *context;
    const Function *function;
    Cache *cache;
    Argument arguments[MAX_FUNCTION_ARGUMENTS];
    int count;
} Call;

/* What follows a family's parameters. */
typedef enum Operand { OPERAND_NONE, OPERAND_RANK, OPERAND_OBJECT } Operand;

typedef struct Verb {
    const char *name;
    bool (*run)(Call *call, Error *error); /* sets the result */
    const char *description;
    bool gives_json;

    Operand operand; /* for a verb of every family */

    /* For a helper, which is a function by itself. */
    const char *parameters;
    const char *example;
    Range arity;
    const Family *family; /* optional */
} Verb;

struct Function {
    char name[48];
    const Verb *verb;
    const Family *family;
    const Ordering *ordering;
    Range arity;
    const Rule *rule; /* for the function of one, which then describes it */
};

#endif
