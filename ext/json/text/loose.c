#include "json/text/loose.h"

#include "core/number/numeral.h"

#include <string.h>

static const char openers[] = "[{(";
static const char closers[] = "]})";

static bool is_one_of(char c, const char *set) {
    return c != '\0' && strchr(set, c);
}

/* Whether each closing bracket is of the kind that was opened. `is_enclosed` says if one
 * pair holds everything. */
static bool brackets_match(Text text, bool *is_enclosed) {
    uint64_t open = 0; /* two bits for each */
    *is_enclosed = true;
    for (size_t i = 0; i < text.length; i++) {
        if (open >> 62) /* far too deep for an object, as the reader will say */
            return true;
        const bool was_closed = open == 0;
        if (is_one_of(text.at[i], openers))
            open = open << 2 | (uint64_t)(strchr(openers, text.at[i]) - openers + 1);
        *is_enclosed &= i == 0 ? open != 0 : !was_closed;
        if (!is_one_of(text.at[i], closers))
            continue;
        if ((open & 3) != (uint64_t)(strchr(closers, text.at[i]) - closers + 1))
            return false;
        open >>= 2;
    }
    return open == 0;
}

/* Copies the number that `*at` starts, as JSON would have it. Returns NULL if it is none. */
static char *copy_number(const char **at, const char *end, char *out) {
    Text token = {*at, 0};
    for (; *at < end && !char_is_space(**at) && !is_one_of(**at, ",[]{}()"); ++*at)
        token.length++;
    const bool is_quoted = token.length > 2 && is_one_of(token.at[0], "\"'") &&
                           token.at[token.length - 1] == token.at[0];
    if (is_quoted)
        token = (Text){token.at + 1, token.length - 2};
    Numeral numeral;
    if (!numeral_parse(token, &numeral))
        return NULL;
    while (!is_quoted && token.length > 1 && is_one_of(token.at[0], "0+") &&
           char_is_digit(token.at[1]))
        token = (Text){token.at + 1, token.length - 1};
    *out = '"';
    memcpy(out + is_quoted, token.at, token.length);
    out += is_quoted + token.length;
    *out = '"';
    return out + is_quoted;
}

bool loose_to_json(Text text, char *out, Text *json) {
    const char *start = out;
    const char *end = text.at + text.length;
    bool is_enclosed = false;
    if (text.length == 0 || !brackets_match(text, &is_enclosed))
        return false;
    if (!is_enclosed)
        *out++ = '[';
    bool after_value = false;
    for (const char *at = text.at; out && at < end;) {
        if (char_is_space(*at)) {
            at++;
        } else if (*at == ',') {
            *out++ = *at++;
            after_value = false;
        } else if (is_one_of(*at, closers)) {
            if (*at++ == ')' && out[-1] == ',' && out[-2] != '[') /* Python's (1,) */
                out--;
            *out++ = ']';
            after_value = true;
        } else {
            if (after_value)
                *out++ = ',';
            after_value = !is_one_of(*at, openers);
            if (after_value) {
                out = copy_number(&at, end, out);
            } else {
                *out++ = '[';
                at++;
            }
        }
    }
    if (!out)
        return false;
    if (!is_enclosed)
        *out++ = ']';
    *json = (Text){start, (size_t)(out - start)};
    return true;
}
