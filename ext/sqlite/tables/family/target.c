#include "sqlite/tables/family/target.h"

#include "json/write/total_text.h"

#include <math.h>

enum { WHOLE_TARGET_DIGITS = 24 /* all that a sum of 64-bit weights has */ };

bool read_target(const Argument *argument, Buffer *buffer, Numeral *target, Error *error) {
    Text text;
    if (argument->type != SQLITE_FLOAT || isinf(argument->real)) {
        if (!argument_text(argument, buffer, &text, error))
            return false;
    } else {
        if (!RESERVE(*buffer, LONGEST_TOTAL, error))
            return false;
        text = fabs(argument->real) < EXACT_REAL_MAX
                   ? spell_real_briefly(argument->real, buffer->at)
                   : spell_real(argument->real, WHOLE_TARGET_DIGITS, buffer->at);
    }
    return numeral_parse(text, target) || FAIL(error, "the target must be a finite number, not %s",
                                               argument_excerpt(argument).chars);
}
