/* The scalar functions. Each is a verb, bound to a family and an ordering if it needs them. */
#ifndef COMBINATORICS_SQLITE_FUNCTIONS_H
#define COMBINATORICS_SQLITE_FUNCTIONS_H

#include "sqlite/cache.h"
#include "sqlite/signature.h"

enum { MAX_FUNCTION_ARGUMENTS = 3 };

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
    bool (*run)(Call *call, Problem *problem); /* sets the result */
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
};

/* Fills in the function at this place in the manual's order, or returns false past the end. */
bool function_at(size_t index, Function *function);

Phrase function_signature(const Function *function);

int functions_register(sqlite3 *db);

/* verbs.c: count, then the verbs of an ordering. NULL past the end. */
const Verb *family_verb(size_t index);

/* Reads the call's parameters and its last argument, a member, into Listing.store. Or NULL. */
Listing *call_read_member(Call *call, Problem *problem);

/* helpers.c. NULL past the end. */
const Verb *helper_verb(size_t index);

#endif
