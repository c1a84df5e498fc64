/* The scanner works on a terminated copy of the text, which it compacts in place as it meets white
 * space. It keeps its own stack of open brackets, so depth costs no C stack. */
#include "json/text/list.h"

#include "core/limits.h"
#include "json/text/advice.h"
#include "json/text/unicode.h"

#include <string.h>

enum { ITEMS_BETWEEN_PAUSES = 1024 };

typedef struct Scanner {
    Text json;
    char *copy;
    char *at;
    char *unmoved;  /* the text from here to `at` has yet to close up */
    size_t dropped; /* bytes of white space so far */
    int depth;
    int pause_at; /* the number of items at which to make room, and look for an interrupt */
    char closers[MAX_JSON_DEPTH];
    Error *error;
} Scanner;

static NEVER_INLINE bool fail_expecting(const Scanner *scanner, const char *expected) {
    const Excerpt json = text_excerpt(scanner->json);
    const size_t offset = (size_t)(scanner->at - scanner->copy);
    if (offset == scanner->json.length)
        return FAIL(scanner->error, "malformed JSON: expected %s at the end of '%s'", expected,
                    json.chars);
    return FAIL(scanner->error, "malformed JSON: expected %s at byte %zu of '%s'%s", expected,
                offset + 1, json.chars, advice_for_json(scanner->json, offset));
}

static inline char peek(const Scanner *scanner) {
    return *scanner->at;
}

static inline bool pass_if(Scanner *scanner, char wanted) {
    if (peek(scanner) != wanted)
        return false;
    scanner->at++;
    return true;
}

/* Where `at` will be once the text has closed up. */
static inline uint32_t compact_offset(const Scanner *scanner) {
    return (uint32_t)((size_t)(scanner->at - scanner->copy) - scanner->dropped);
}

static NEVER_INLINE void close_up(Scanner *scanner) {
    memmove(scanner->unmoved - scanner->dropped, scanner->unmoved,
            (size_t)(scanner->at - scanner->unmoved));
    for (; char_is_space(peek(scanner)); scanner->at++)
        scanner->dropped++;
    scanner->unmoved = scanner->at;
}

static inline void skip_space(Scanner *scanner) {
    if ((unsigned char)peek(scanner) <= ' ')
        close_up(scanner);
}

/* `value` is theirs modulo 2^64. */
static inline bool scan_digits(Scanner *scanner, uint64_t *value) {
    char *at = scanner->at;
    if (!char_is_digit(*at))
        return fail_expecting(scanner, "a digit");
    uint64_t sum = 0;
    for (; char_is_digit(*at); at++)
        sum = sum * 10 + (uint64_t)(*at - '0');
    scanner->at = at;
    *value = sum;
    return true;
}

static bool scan_fraction_and_exponent(Scanner *scanner) {
    uint64_t unused = 0;
    if (pass_if(scanner, '.') && !scan_digits(scanner, &unused))
        return false;
    if (!pass_if(scanner, 'e') && !pass_if(scanner, 'E'))
        return true;
    if (!pass_if(scanner, '+'))
        pass_if(scanner, '-');
    return scan_digits(scanner, &unused);
}

static ALWAYS_INLINE bool scan_number(Scanner *scanner, Item *item) {
    const bool is_negative = pass_if(scanner, '-');
    const char *digits = scanner->at;
    uint64_t magnitude = 0;
    if (*digits == '0')
        scanner->at++;
    else if (!scan_digits(scanner, &magnitude))
        return false;
    item->kind = ITEM_NUMBER;
    if (peek(scanner) == '.' || peek(scanner) == 'e' || peek(scanner) == 'E')
        return scan_fraction_and_exponent(scanner);
    if (scanner->at - digits <= 19 && magnitude <= (uint64_t)INT64_MAX + is_negative) {
        item->kind = ITEM_INTEGER;
        item->integer = (int64_t)(is_negative ? -magnitude : magnitude);
    }
    return true;
}

static ALWAYS_INLINE bool scan_string(Scanner *scanner, Item *item) {
    item->kind = ITEM_STRING;
    for (char *at = scanner->at + 1;;) {
        while (*at != '"' && *at != '\\' && (unsigned char)*at >= ' ')
            at++;
        scanner->at = at;
        if (pass_if(scanner, '"'))
            return true;
        if (*at != '\\')
            return fail_expecting(scanner, "a closing quote");
        item->has_escapes = true;
        at += escape_length((Text){at, scanner->json.length - (size_t)(at - scanner->copy)});
        if (at == scanner->at)
            return fail_expecting(scanner, "a valid escape");
    }
}

static bool scan_word(Scanner *scanner, Item *item, const char *word, ItemKind kind) {
    if (strncmp(scanner->at, word, strlen(word)) != 0)
        return fail_expecting(scanner, "a value");
    item->kind = kind;
    scanner->at += strlen(word);
    return true;
}

static ALWAYS_INLINE bool scan_scalar(Scanner *scanner, Item *item) {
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
    return pass_if(scanner, ':') || fail_expecting(scanner, "a colon");
}

static inline bool at_bracket(const Scanner *scanner) {
    return peek(scanner) == '[' || peek(scanner) == '{';
}

static bool open_bracket(Scanner *scanner) {
    if (scanner->depth == MAX_JSON_DEPTH)
        return REFUSE(scanner->error, "JSON nesting exceeds the limit of %d levels in '%s'",
                      MAX_JSON_DEPTH, text_excerpt(scanner->json).chars);
    scanner->closers[scanner->depth++] = peek(scanner) == '[' ? ']' : '}';
    scanner->at++;
    return true;
}

/* Passes the comma before a member, or else the closing bracket. */
static ALWAYS_INLINE bool scan_separator(Scanner *scanner, bool is_first, bool *has_member) {
    ASSERT(scanner->depth > 0);
    skip_space(scanner);
    *has_member = !pass_if(scanner, scanner->closers[scanner->depth - 1]);
    if (!*has_member)
        scanner->depth--;
    return !*has_member || is_first || pass_if(scanner, ',') ||
           fail_expecting(scanner, "a comma or a closing bracket");
}

/* An array or object inside the list, to any depth. */
static bool scan_nested(const JsonList *list, Scanner *scanner, Item *item) {
    item->kind = peek(scanner) == '[' ? ITEM_ARRAY : ITEM_OBJECT;
    if (!open_bracket(scanner))
        return false;
    for (bool is_first = true; scanner->depth > 1;) {
        Item inner;
        bool has_member = false;
        if (!scan_separator(scanner, is_first, &has_member) ||
            !list_poll_item(list, scanner->error))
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

static bool decode_escapes(JsonList *list, Item *item, Text quoted, Error *error) {
    if (!RESERVE(list->unescaped, list->unescaped_length + quoted.length, error))
        return false;
    const size_t length = unescape((Text){quoted.at + 1, quoted.length - 2},
                                   list->unescaped.at + list->unescaped_length);
    item->unescaped.start = (uint32_t)list->unescaped_length;
    item->unescaped.length = (uint32_t)length;
    list->unescaped_length += length;
    return true;
}

static inline void plan_pause(const JsonList *list, Scanner *scanner) {
    const size_t due = (size_t)LESSER(list->count + ITEMS_BETWEEN_PAUSES, MAX_ITEMS);
    scanner->pause_at = (int)LESSER(due, list->items.capacity);
}

static NEVER_INLINE bool make_room(JsonList *list, Scanner *scanner) {
    if (list->count == MAX_ITEMS)
        return REFUSE(scanner->error, "'%s' exceeds the limit of %d items",
                      text_excerpt(scanner->json).chars, MAX_ITEMS);
    if (!RESERVE(list->items, list->count + 7, scanner->error))
        return false;
    plan_pause(list, scanner);
    return poll_if_any(list->poll,
                       (int64_t)WORK_PER_LISTED_ITEM * (scanner->pause_at - list->count),
                       scanner->error);
}

static ALWAYS_INLINE bool scan_item(JsonList *list, Scanner *scanner, bool is_key) {
    if (list->count == scanner->pause_at && !make_room(list, scanner))
        return false;
    skip_space(scanner);
    Item *item = &list->items.at[list->count++];
    const char *start = scanner->at;
    item->start = compact_offset(scanner);
    item->has_escapes = false;
    if (!(is_key                ? scan_key(scanner, item)
          : at_bracket(scanner) ? scan_nested(list, scanner, item)
                                : scan_scalar(scanner, item)))
        return false;
    item->length = compact_offset(scanner) - item->start;
    list->longest_item = GREATER(list->longest_item, item->length);
    return !item->has_escapes ||
           decode_escapes(list, item, (Text){start, item->length}, scanner->error);
}

static bool scan_members(JsonList *list, Scanner *scanner) {
    if (!(at_bracket(scanner) ? open_bracket(scanner) : fail_expecting(scanner, "[ or {")))
        return false;
    for (bool has_member = true;;) {
        if (!scan_separator(scanner, list->count == 0, &has_member))
            return false;
        if (!has_member)
            return true;
        if (list->is_object && !(scan_item(list, scanner, true) && scan_colon(scanner)))
            return false;
        if (!scan_item(list, scanner, false))
            return false;
    }
}

bool list_scan(JsonList *list, Text json, Error *error) {
    list->count = 0;
    list->longest_item = list->unescaped_length = 0;
    if (!poll_if_any(list->poll, (int64_t)json.length, error) ||
        !RESERVE(list->text, json.length + ITEM_OVERREAD, error))
        return false;
    char *copy = memcpy(list->text.at, json.at, json.length);
    memset(copy + json.length, 0, ITEM_OVERREAD);
    Scanner scanner; /* not zeroed: `closers` is large, and this runs for each row of a join */
    scanner.json = json;
    scanner.copy = scanner.at = scanner.unmoved = copy;
    scanner.dropped = 0;
    scanner.depth = 0;
    scanner.error = error;
    plan_pause(list, &scanner);

    list->is_object = copy[0] == '{';
    if (!scan_members(list, &scanner))
        return false;
    if (scanner.dropped > 0 || peek(&scanner))
        close_up(&scanner);
    copy[0] = ',';
    for (int i = 1; list->is_object && i < list->count; i += 2)
        copy[list->items.at[i].start - 1] = ',';
    return scanner.at == copy + json.length || fail_expecting(&scanner, "nothing more");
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
