/* How failure travels. A function that can fail returns false and describes why in the Error
 * that is its last argument. The SQL layer puts the caller's name in front. */
#ifndef COMBINATORICS_CORE_ERROR_H
#define COMBINATORICS_CORE_ERROR_H

#include "core/compiler.h"
#include "core/debug.h"

#include <stdbool.h>

typedef enum ErrorKind {
    ERROR_INPUT,     /* the arguments are wrong */
    ERROR_AMBIGUOUS, /* an entry stands for more than one item */
    ERROR_LIMIT,     /* the arguments are right, but past one of our limits */
    ERROR_TOO_LONG,  /* the result is past the connection's SQLITE_LIMIT_LENGTH */
    ERROR_INTERRUPTED,
    ERROR_MEMORY
} ErrorKind;

typedef struct Error {
    ErrorKind kind;
    char message[320];
} Error;

void error_describe(Error *error, ErrorKind kind, const char *format, ...) PRINTF_LIKE(3);

/* Puts "context: " before the message. */
void error_add_context(Error *error, const char *context);

/* Each is an expression worth false, for `return FAIL(error, ...)`. */
#define FAIL_AS(kind, error, ...) (error_describe(error, kind, __VA_ARGS__), false)
#define FAIL(error, ...) FAIL_AS(ERROR_INPUT, error, __VA_ARGS__)
#define REFUSE(error, ...) FAIL_AS(ERROR_LIMIT, error, __VA_ARGS__)
#define OUT_OF_MEMORY(error) FAIL_AS(ERROR_MEMORY, error, "out of memory")

#endif
