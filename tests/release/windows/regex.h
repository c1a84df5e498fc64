/* Windows has no POSIX regular expressions, so the script runner borrows musl's, whose source comes
 * with zig. This is what that source expects of its C library. */
#ifndef COMBINATORICS_TESTS_RELEASE_WINDOWS_REGEX_H
#define COMBINATORICS_TESTS_RELEASE_WINDOWS_REGEX_H

#include <stddef.h>

#define hidden
#define CHARCLASS_NAME_MAX 14
#define RE_DUP_MAX 255

typedef ptrdiff_t regoff_t;

typedef struct {
    size_t re_nsub;
    void *__opaque; /* NOLINT(bugprone-reserved-identifier): musl names it */
} regex_t;

typedef struct {
    regoff_t rm_so, rm_eo;
} regmatch_t;

enum { REG_EXTENDED = 1, REG_ICASE = 2, REG_NEWLINE = 4, REG_NOSUB = 8 };
enum { REG_NOTBOL = 1, REG_NOTEOL = 2 };
enum {
    REG_OK,
    REG_NOMATCH,
    REG_BADPAT,
    REG_ECOLLATE,
    REG_ECTYPE,
    REG_EESCAPE,
    REG_ESUBREG,
    REG_EBRACK,
    REG_EPAREN,
    REG_EBRACE,
    REG_BADBR,
    REG_ERANGE,
    REG_ESPACE,
    REG_BADRPT
};

int regcomp(regex_t *regex, const char *pattern, int flags);
int regexec(const regex_t *regex, const char *text, size_t count, regmatch_t *matches, int flags);
void regfree(regex_t *regex);

#endif
