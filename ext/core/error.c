#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_describe(Error *error, ErrorKind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error->kind = kind;
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void error_add_context(Error *error, const char *context) {
    const Error inner = *error;
    error_describe(error, inner.kind, "%s: %s", context, inner.message);
}
