/* What the libFuzzer targets share. */
#ifndef COMBINATORICS_TESTS_FUZZ_H
#define COMBINATORICS_TESTS_FUZZ_H

#include <sqlite3.h>
#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts with the message unless the condition holds, so that libFuzzer saves the input. */
#define REQUIRE(condition, ...) ((condition) ? (void)0 : report_finding(__VA_ARGS__))

_Noreturn void report_finding(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The one connection, with the extension linked in. */
sqlite3 *connection(void);

/* A block of exactly this size, so that AddressSanitizer sees the first byte past it. */
char *exact_block(size_t size);

/* A terminated copy, for oracles that take C strings. */
char *terminated(const char *bytes, size_t length);

#endif
