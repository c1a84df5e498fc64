#include "sqlite/signature.h"

#include <stdarg.h>
#include <stdio.h>

Phrase phrase(const char *format, ...) {
    Phrase result;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(result.chars, sizeof result.chars, format, arguments);
    va_end(arguments);
    return result;
}

Phrase parameters_signature(const Family *family, KRule k_rule) {
    static const char *const sources[] = {[SOURCE_ITEMS] = "src",
                                          [SOURCE_KINDS] = "src",
                                          [SOURCE_AXES] = "axes",
                                          [SOURCE_SUM] = "n",
                                          [SOURCE_BRACKETS] = "n"};
    static const char *const ks[] = {
        [K_ABSENT] = "", [K_OPTIONAL] = " [, k]", [K_REQUIRED] = ", k"};
    return phrase("%s%s%s", sources[family->source],
                  family->features & FEATURE_GROUPS  ? ", groups"
                  : family->features & FEATURE_PARTS ? ", parts"
                                                     : "",
                  ks[k_rule]);
}

bool fail_argument_count(int given, const char *signature, Error *error) {
    return FAIL(error, "wrong number of arguments (%d); use %s", given, signature);
}
