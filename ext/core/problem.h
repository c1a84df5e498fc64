/* How failure travels. A function that can fail returns false and describes why in the Problem
 * that is its last argument. The SQL layer puts the caller's name in front. */
#ifndef COMBINATORICS_CORE_PROBLEM_H
#define COMBINATORICS_CORE_PROBLEM_H

#include "core/compiler.h"

#include <stdbool.h>

typedef enum ProblemKind {
    PROBLEM_INPUT,     /* the arguments are wrong */
    PROBLEM_AMBIGUOUS, /* an entry stands for more than one item */
    PROBLEM_LIMIT,     /* the arguments are right, but past one of our limits */
    PROBLEM_TOO_LONG,  /* the result is past the connection's SQLITE_LIMIT_LENGTH */
    PROBLEM_INTERRUPTED,
    PROBLEM_MEMORY
} ProblemKind;

typedef struct Problem {
    ProblemKind kind;
    char message[320];
} Problem;

void problem_describe(Problem *problem, ProblemKind kind, const char *format, ...) PRINTF_LIKE(3);

/* Puts "context: " before the message. */
void problem_add_context(Problem *problem, const char *context);

/* Each is an expression worth false, for `return FAIL(problem, ...)`. */
#define FAIL_AS(kind, problem, ...) (problem_describe(problem, kind, __VA_ARGS__), false)
#define FAIL(problem, ...) FAIL_AS(PROBLEM_INPUT, problem, __VA_ARGS__)
#define REFUSE(problem, ...) FAIL_AS(PROBLEM_LIMIT, problem, __VA_ARGS__)
#define OUT_OF_MEMORY(problem) FAIL_AS(PROBLEM_MEMORY, problem, "out of memory")

#endif
