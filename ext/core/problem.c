#include "core/problem.h"

#include <stdarg.h>
#include <stdio.h>

void problem_describe(Problem *problem, ProblemKind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    problem->kind = kind;
    (void)vsnprintf(problem->message, sizeof problem->message, format, arguments);
    va_end(arguments);
}

void problem_add_context(Problem *problem, const char *context) {
    const Problem inner = *problem;
    problem_describe(problem, inner.kind, "%s: %s", context, inner.message);
}
