/* The scanner keeps its own stack of open brackets, so depth costs no C stack. */
#include "json/list.h"

#include "core/limits.h"
#include "json/unicode.h"

#include <string.h>

typedef struct Scanner {
    Text json;
    const char *at;
    const char *end;
    char *out; /* the compact copy, which is never longer than the input */
    int depth;
    char closers[MAX_JSON_DEPTH];
    Problem *problem;
} Scanner;

static bool fail_expecting(const Scanner *scanner, const char *expected) {
    const Excerpt json = text_excerpt(scanner->json);
    if (scanner->at == scanner->end)
        return FAIL(scanner->problem, "malformed JSON: expected %s at the end of '%s'", expected,
                    json.chars);
    return FAIL(scanner->problem, "malformed JSON: expected %s at byte %zu of '%s'", expected,
                (size_t)(scanner->at - scanner->json.at) + 1, json.chars);
}

static inline char peek(const Scanner *scanner) {
    return (char)(scanner->at < scanner->end ? *scanner->at : '\0');
}

static inline void copy_one(Scanner *scanner) {
    *scanner->out++ = *scanner->at++;
}

static inline bool copy_if(Scanner *scanner, char wanted) {
    if (peek(scanner) != wanted)
        return false;
    copy_one(scanner);
    return true;
}

static inline void skip_space(Scanner *scanner) {
    while (char_is_space(peek(scanner)))
        scanner->at++;
}

static inline bool copy_digits(Scanner *scanner) {
    if (!char_is_digit(peek(scanner)))
        return fail_expecting(scanner, "a digit");
    while (char_is_digit(peek(scanner)))
        copy_one(scanner);
    return true;
}

static inline bool scan_number(Scanner *scanner, Item *item) {
    item->kind = ITEM_INTEGER;
    copy_if(scanner, '-');
    if (!copy_if(scanner, '0') && !copy_digits(scanner))
        return false;
    if (copy_if(scanner, '.')) {
        item->kind = ITEM_NUMBER;
        if (!copy_digits(scanner))
            return false;
    }
    if (!copy_if(scanner, 'e') && !copy_if(scanner, 'E'))
        return true;
    item->kind = ITEM_NUMBER;
    if (!copy_if(scanner, '+'))
        copy_if(scanner, '-');
    return copy_digits(scanner);
}

static inline bool scan_string(Scanner *scanner, Item *item) {
    item->kind = ITEM_STRING;
    copy_one(scanner);
    while (!copy_if(scanner, '"')) {
        if ((unsigned char)peek(scanner) < ' ')
            return fail_expecting(scanner, "a closing quote");
        size_t length = 1;
        if (peek(scanner) == '\\') {
            item->has_escapes = true;
            length = escape_length((Text){scanner->at, (size_t)(scanner->end - scanner->at)});
            if (length == 0)
                return fail_expecting(scanner, "a valid escape");
        }
        for (; length > 0; length--)
            copy_one(scanner);
    }
    return true;
}

static bool scan_word(Scanner *scanner, Item *item, const char *word, ItemKind kind) {
    const size_t length = strlen(word);
    if ((size_t)(scanner->end - scanner->at) < length || memcmp(scanner->at, word, length) != 0)
        return fail_expecting(scanner, "a value");
    item->kind = kind;
    for (size_t i = 0; i < length; i++)
        copy_one(scanner);
    return true;
}

static inline bool scan_scalar(Scanner *scanner, Item *item) {
    const char first = peek(scanner);
    if (first == '"')
        return scan_string(scanner, item);
    if (first == '-' || char_is_digit(first))
        return scan_number(scanner, item);
    if (first == 't')
        return scan_word(scanner, item, "true", ITEM_TRUE);
    if (first == 'f')
        return scan_word(scanner, item, "false", ITEM_FALSE);
    return scan_word(scanner, item, "null", ITEM_NULL);
}

static bool scan_key(Scanner *scanner, Item *item) {
    skip_space(scanner);
    return peek(scanner) == '"' ? scan_string(scanner, item)
                                : fail_expecting(scanner, "a quoted key");
}

static bool scan_colon(Scanner *scanner) {
    skip_space(scanner);
    return copy_if(scanner, ':') || fail_expecting(scanner, "a colon");
}

static inline bool at_bracket(const Scanner *scanner) {
    return peek(scanner) == '[' || peek(scanner) == '{';
}

static bool open_bracket(Scanner *scanner) {
    if (scanner->depth == MAX_JSON_DEPTH)
        return REFUSE(scanner->problem, "JSON nesting exceeds the limit of %d levels in '%s'",
                      MAX_JSON_DEPTH, text_excerpt(scanner->json).chars);
    scanner->closers[scanner->depth++] = peek(scanner) == '[' ? ']' : '}';
    copy_one(scanner);
    return true;
}

/* Passes the comma before a member, or else the closing bracket. */
static inline bool scan_separator(Scanner *scanner, bool is_first, bool *has_member) {
    skip_space(scanner);
    *has_member = !copy_if(scanner, scanner->closers[scanner->depth - 1]);
    if (!*has_member)
        scanner->depth--;
    return !*has_member || is_first || copy_if(scanner, ',') ||
           fail_expecting(scanner, "a comma or a closing bracket");
}

/* An array or object inside the list, to any depth. */
static bool scan_nested(Scanner *scanner, Item *item) {
    item->kind = peek(scanner) == '[' ? ITEM_ARRAY : ITEM_OBJECT;
    if (!open_bracket(scanner))
        return false;
    for (bool is_first = true; scanner->depth > 1;) {
        Item inner;
        bool has_member = false;
        if (!scan_separator(scanner, is_first, &has_member))
            return false;
        is_first = false;
        if (!has_member)
            continue;
        if (scanner->closers[scanner->depth - 1] == '}' &&
            !(scan_key(scanner, &inner) && scan_colon(scanner)))
            return false;
        skip_space(scanner);
        is_first = at_bracket(scanner);
        if (!(is_first ? open_bracket(scanner) : scan_scalar(scanner, &inner)))
            return false;
    }
    return true;
}

static inline void decode_integer(Item *item, Text digits) {
    const bool is_negative = digits.at[0] == '-';
    Numeral numeral;
    if (digits.length <= 18) {
        int64_t value = 0;
        for (size_t i = is_negative; i < digits.length; i++)
            value = value * 10 + (digits.at[i] - '0');
        item->integer = is_negative ? -value : value;
    } else if (!numeral_parse(digits, &numeral) ||
               !numeral_to_integer(&numeral, 0, &item->integer)) {
        item->kind = ITEM_NUMBER;
    }
}

static bool decode_escapes(JsonList *list, Item *item, Text quoted, Problem *problem) {
    if (!RESERVE(list->unescaped, list->unescaped_length + quoted.length, problem))
        return false;
    const size_t length = unescape((Text){quoted.at + 1, quoted.length - 2},
                                   list->unescaped.at + list->unescaped_length);
    item->unescaped.start = (uint32_t)list->unescaped_length;
    item->unescaped.length = (uint32_t)length;
    list->unescaped_length += length;
    return true;
}

static inline bool scan_item(JsonList *list, Scanner *scanner, bool is_key) {
    if (list->count == MAX_ITEMS)
        return REFUSE(scanner->problem, "'%s' exceeds the limit of %d items",
                      text_excerpt(scanner->json).chars, MAX_ITEMS);
    if (!RESERVE(list->items, list->count | 7, scanner->problem))
        return false;
    Item *item = &list->items.at[list->count++];
    char *start = scanner->out;
    item->has_escapes = false;
    start[-1] = ','; /* in place of a bracket or a colon */
    skip_space(scanner);
    if (!(is_key                ? scan_key(scanner, item)
          : at_bracket(scanner) ? scan_nested(scanner, item)
                                : scan_scalar(scanner, item)))
        return false;
    const Text json = {start, (size_t)(scanner->out - start)};
    item->start = (uint32_t)(start - list->text.at);
    item->length = (uint32_t)json.length;
    list->longest_item = GREATER(list->longest_item, json.length);
    if (item->kind == ITEM_INTEGER)
        decode_integer(item, json);
    return !item->has_escapes || decode_escapes(list, item, json, scanner->problem);
}

bool list_scan(JsonList *list, Text json, Problem *problem) {
    list->count = 0;
    list->longest_item = list->unescaped_length = 0;
    if (!RESERVE(list->text, json.length + ITEM_OVERREAD, problem))
        return false;
    Scanner scanner; /* not zeroed: `closers` is large, and this runs for each row of a join */
    scanner.json = json;
    scanner.at = json.at;
    scanner.end = json.at + json.length;
    scanner.out = list->text.at;
    scanner.depth = 0;
    scanner.problem = problem;

    list->is_object = peek(&scanner) == '{';
    if (!(at_bracket(&scanner) ? open_bracket(&scanner) : fail_expecting(&scanner, "[ or {")))
        return false;
    for (bool has_member = true;;) {
        if (!scan_separator(&scanner, list->count == 0, &has_member))
            return false;
        if (!has_member)
            break;
        if (list->is_object && !(scan_item(list, &scanner, true) && scan_colon(&scanner)))
            return false;
        if (!scan_item(list, &scanner, false))
            return false;
    }
    memset(scanner.out, 0, ITEM_OVERREAD);
    skip_space(&scanner);
    return scanner.at == scanner.end || fail_expecting(&scanner, "nothing more");
}

bool list_whole_number(const JsonList *list, int index, int64_t *value) {
    Numeral numeral;
    if (list->items.at[index].kind != ITEM_INTEGER)
        return list_numeral(list, index, &numeral) && numeral_to_integer(&numeral, 0, value);
    *value = list->items.at[index].integer;
    return true;
}

void list_free(JsonList *list) {
    RELEASE(list->items);
    RELEASE(list->text);
    RELEASE(list->unescaped);
}
