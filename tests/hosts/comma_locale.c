/* Linked into the sqllogictest runner, to put it in the locale that the environment names. */
#include "support/support.h"

#include <locale.h>
#include <string.h>

__attribute__((constructor)) static void enter_comma_locale(void) {
    if (!setlocale(LC_ALL, "") || strcmp(localeconv()->decimal_point, ",") != 0)
        give_up("the environment names no locale with a decimal comma");
}
