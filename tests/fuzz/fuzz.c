#include "fuzz/fuzz.h"

#include "combinatorics.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void report_finding(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)fputs("FINDING: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
    va_end(arguments);
    abort();
}

sqlite3 *connection(void) {
    static sqlite3 *db;
    if (!db) {
        sqlite3_auto_extension((void (*)(void))sqlite3_combinatorics_init);
        REQUIRE(sqlite3_open(":memory:", &db) == SQLITE_OK, "%s", sqlite3_errmsg(db));
    }
    return db;
}

char *exact_block(size_t size) {
    char *block = malloc(size ? size : 1);
    REQUIRE(block, "out of memory");
    return block;
}

char *terminated(const char *bytes, size_t length) {
    char *copy = exact_block(length + 1);
    memcpy(copy, bytes, length);
    copy[length] = '\0';
    return copy;
}
