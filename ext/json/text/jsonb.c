/* Each element is a header, which gives its type and the size of its payload, and then the payload.
 * Numbers and strings keep the spelling that they had in JSON or JSON5. */
#include "json/text/jsonb.h"

#include "core/limits.h"
#include "json/text/unicode.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

typedef enum JsonbType {
    JSONB_NULL,
    JSONB_TRUE,
    JSONB_FALSE,
    JSONB_INT,
    JSONB_INT5, /* hexadecimal */
    JSONB_FLOAT,
    JSONB_FLOAT5, /* may lack a digit on one side of the point */
    JSONB_TEXT,   /* needs no escapes */
    JSONB_TEXTJ,  /* has JSON's escapes */
    JSONB_TEXT5,  /* has JSON5's, and may have bare quotes and control characters */
    JSONB_TEXTRAW,
    JSONB_ARRAY,
    JSONB_OBJECT
} JsonbType;

typedef struct JsonbElement {
    JsonbType type;
    Text payload;
} JsonbElement;

/* An array or object that is open. */
typedef struct JsonbLevel {
    const char *end;
    bool is_object;
    bool has_members;
    bool wants_value; /* after a key */
} JsonbLevel;

typedef struct Translator {
    Text bytes;
    const char *element; /* the header last read */
    Buffer *out;
    size_t length;
    Error *error;
    bool is_strict;
} Translator;

static bool read_header(const char *at, const char *end, JsonbElement *element) {
    const unsigned first = (unsigned char)*at++;
    uint64_t size = first >> 4;
    if (size >= 12) {
        int width = 1 << (size - 12);
        if (width > end - at)
            return false;
        for (size = 0; width > 0; width--)
            size = size << 8 | (unsigned char)*at++;
    }
    *element = (JsonbElement){(JsonbType)(first & 0x0F), {at, (size_t)size}};
    return (first & 0x0F) <= JSONB_OBJECT && size <= (uint64_t)(end - at);
}

static const char *element_end(const JsonbElement *element) {
    return element->payload.at + element->payload.length;
}

static bool is_string_type(JsonbType type) {
    return type >= JSONB_TEXT && type <= JSONB_TEXTRAW;
}

bool jsonb_may_be(Text bytes) {
    JsonbElement root;
    const char *end = bytes.at + bytes.length;
    return bytes.length > 0 && read_header(bytes.at, end, &root) && element_end(&root) == end &&
           root.type >= JSONB_INT && !is_string_type(root.type);
}

static bool fail_jsonb(const Translator *translator) {
    return FAIL(translator->error, "malformed JSONB at byte %zu of a BLOB of %zu bytes",
                (size_t)(translator->element - translator->bytes.at) + 1, translator->bytes.length);
}

static bool emit(Translator *translator, Text text) {
    if (text.length > MAX_TEXT_BYTES - translator->length)
        return REFUSE(translator->error,
                      "the text of %zu bytes of JSONB exceeds the limit of %d MiB",
                      translator->bytes.length, MAX_TEXT_BYTES >> 20);
    if (!RESERVE(*translator->out, translator->length + text.length, translator->error))
        return false;
    memcpy(translator->out->at + translator->length, text.at, text.length);
    translator->length += text.length;
    return true;
}

static bool emit_string(Translator *translator, const char *string) {
    return emit(translator, text_of(string));
}

/* ---- Numbers ---- */

/* Cuts up to `most` leading characters that are in `set` off the text, and returns them. */
static Text take_run(Text *text, const char *set, size_t most) {
    Text run = {text->at, 0};
    while (run.length < LESSER(most, text->length) && run.at[run.length] &&
           strchr(set, run.at[run.length]))
        run.length++;
    *text = text_after(*text, run.length);
    return run;
}

static bool take_one(Text *text, const char *set) {
    return take_run(text, set, 1).length > 0;
}

static Text take_digits(Text *text) {
    return take_run(text, "0123456789", SIZE_MAX);
}

static bool emit_hexadecimal(Translator *translator, Text rest) {
    const Text sign = take_run(&rest, "-", 1);
    if (!take_one(&rest, "0") || !take_one(&rest, "xX") || rest.length == 0)
        return fail_jsonb(translator);
    uint64_t value = 0;
    bool overflows = false;
    for (size_t i = 0; i < rest.length; i++) {
        if (hex_digit(rest.at[i]) < 0)
            return fail_jsonb(translator);
        overflows |= value >> 60 != 0;
        value = value << 4 | (uint64_t)hex_digit(rest.at[i]);
    }
    char digits[24];
    (void)snprintf(digits, sizeof digits, "%" PRIu64, value);
    return emit(translator, sign) && emit_string(translator, overflows ? "9.0e999" : digits);
}

static bool emit_decimal(Translator *translator, JsonbType type, Text rest) {
    const Text sign = take_run(&rest, "-", 1);
    const Text whole = take_digits(&rest);
    const Text point = take_run(&rest, ".", type != JSONB_INT);
    const Text fraction = take_digits(&rest);
    const Text exponent = rest;
    if (type != JSONB_INT && take_one(&rest, "eE")) {
        take_one(&rest, "+-");
        if (take_digits(&rest).length == 0)
            return fail_jsonb(translator);
    }
    const bool lacks_whole = whole.length == 0;
    const bool lacks_fraction = point.length > 0 && fraction.length == 0;
    if (rest.length > 0 || whole.length + fraction.length == 0 ||
        (whole.length > 1 && whole.at[0] == '0') ||
        (type != JSONB_FLOAT5 && (lacks_whole || lacks_fraction)))
        return fail_jsonb(translator);
    return emit(translator, sign) && emit(translator, lacks_whole ? text_of("0") : whole) &&
           emit(translator, point) && emit(translator, lacks_fraction ? text_of("0") : fraction) &&
           emit(translator, exponent);
}

/* ---- Strings ---- */

static bool emit_escaped(Translator *translator, char c) {
    static const char named[] = "\"\\\b\f\n\r\t";
    const char *found = c ? strchr(named, c) : NULL;
    char escape[8];
    if (found)
        (void)snprintf(escape, sizeof escape, "\\%c", "\"\\bfnrt"[found - named]);
    else
        (void)snprintf(escape, sizeof escape, "\\u%04x", (unsigned char)c);
    return emit_string(translator, escape);
}

/* Translates the escape that `rest` starts with, one that JSON lacks, and passes it. */
static bool emit_json5_escape(Translator *translator, Text *rest) {
    static const char *const meanings[][2] = {
        {"\\'", "'"}, {"\\v", "\\u000b"}, {"\\0", "\\u0000"},     {"\\\r\n", ""},
        {"\\\r", ""}, {"\\\n", ""},       {"\\\xE2\x80\xA8", ""}, {"\\\xE2\x80\xA9", ""}};
    for (size_t i = 0; i < LENGTH_OF(meanings); i++) {
        if (text_starts_with(*rest, meanings[i][0])) {
            *rest = text_after(*rest, strlen(meanings[i][0]));
            return emit_string(translator, meanings[i][1]);
        }
    }
    if (rest->length < 4 || rest->at[1] != 'x' || hex_digit(rest->at[2]) < 0 ||
        hex_digit(rest->at[3]) < 0)
        return fail_jsonb(translator);
    const Text digits = {rest->at + 2, 2};
    *rest = text_after(*rest, 4);
    return emit_string(translator, "\\u00") && emit(translator, digits);
}

/* The length of what can be copied into a JSON string as it is. */
static size_t plain_length(Text text, bool has_escapes) {
    size_t length = 0;
    for (size_t step = 1; step > 0 && length < text.length; length += step) {
        const Text rest = text_after(text, length);
        if (rest.at[0] == '\\')
            step = has_escapes ? escape_length(rest) : 0;
        else
            step = rest.at[0] == '"' || (unsigned char)rest.at[0] < ' '
                       ? 0
                       : text_character_length(rest);
    }
    return length;
}

static bool emit_characters(Translator *translator, JsonbType type, Text rest) {
    for (;;) {
        const size_t length = plain_length(rest, type == JSONB_TEXTJ || type == JSONB_TEXT5);
        if (!emit(translator, (Text){rest.at, length}))
            return false;
        rest = text_after(rest, length);
        if (rest.length == 0)
            return true;
        const char special = rest.at[0];
        if (type < JSONB_TEXT5 || (unsigned char)special >= 0x80) /* the latter is not UTF-8 */
            return fail_jsonb(translator);
        const bool is_escape = type == JSONB_TEXT5 && special == '\\';
        if (!(is_escape ? emit_json5_escape(translator, &rest) : emit_escaped(translator, special)))
            return false;
        rest = text_after(rest, !is_escape);
    }
}

/* ---- Structure ---- */

static bool emit_scalar(Translator *translator, const JsonbElement *element) {
    static const char *const words[] = {"null", "true", "false"};
    if (element->type <= JSONB_FALSE)
        return translator->is_strict && element->payload.length > 0
                   ? fail_jsonb(translator)
                   : emit_string(translator, words[element->type]);
    if (element->type == JSONB_INT5)
        return emit_hexadecimal(translator, element->payload);
    if (!is_string_type(element->type))
        return emit_decimal(translator, element->type, element->payload);
    return emit_string(translator, "\"") &&
           emit_characters(translator, element->type, element->payload) &&
           emit_string(translator, "\"");
}

/* Reads the next member's header, and writes the comma or colon before it. */
static bool enter_member(Translator *translator, JsonbLevel *level, JsonbElement *element) {
    const bool is_key = level->is_object && !level->wants_value;
    const char *separator = level->wants_value ? ":" : level->has_members ? "," : "";
    if (!read_header(translator->element, level->end, element) ||
        (is_key && !is_string_type(element->type)))
        return fail_jsonb(translator);
    level->has_members = true;
    level->wants_value = is_key;
    return emit_string(translator, separator);
}

bool jsonb_to_json(Text bytes, bool is_strict, Buffer *buffer, Text *json, Error *error) {
    Translator translator = {bytes, bytes.at, buffer, 0, error, is_strict};
    JsonbLevel levels[MAX_JSON_DEPTH + 1];
    int depth = 0;
    levels[0] = (JsonbLevel){.end = bytes.at + bytes.length};
    if (!jsonb_may_be(bytes))
        return fail_jsonb(&translator);
    do {
        JsonbElement element;
        if (!enter_member(&translator, &levels[depth], &element))
            return false;
        const bool is_object = element.type == JSONB_OBJECT;
        const bool opens = is_object || element.type == JSONB_ARRAY;
        if (opens && depth == MAX_JSON_DEPTH)
            return REFUSE(error, "JSONB nesting exceeds the limit of %d levels", MAX_JSON_DEPTH);
        if (opens)
            levels[++depth] = (JsonbLevel){.end = element_end(&element), .is_object = is_object};
        if (!(opens ? emit_string(&translator, is_object ? "{" : "[")
                    : emit_scalar(&translator, &element)))
            return false;
        translator.element = opens ? element.payload.at : element_end(&element);
        for (; depth > 0 && translator.element == levels[depth].end; depth--) {
            if (levels[depth].wants_value)
                return fail_jsonb(&translator);
            if (!emit_string(&translator, levels[depth].is_object ? "}" : "]"))
                return false;
        }
    } while (depth > 0);
    *json = (Text){buffer->at, translator.length};
    return true;
}
