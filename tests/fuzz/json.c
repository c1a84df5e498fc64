/* Fuzzes the scanners of sources and objects. SQLite's json_valid, json and json_each say what
 * is JSON and what it holds. */
#include "fuzz/fuzz.h"

#include "json/read/entries.h"
#include "json/text/blob.h"
#include "json/text/list.h"
#include "json/text/loose.h"

#include <stdlib.h>
#include <string.h>

static sqlite3_stmt *ask_about(Text json, const char *sql) {
    sqlite3_stmt *statement = NULL;
    REQUIRE(sqlite3_prepare_v2(connection(), sql, -1, &statement, NULL) == SQLITE_OK, "%s", sql);
    sqlite3_bind_text(statement, 1, json.at, (int)json.length, SQLITE_STATIC);
    return statement;
}

static Text column_of(sqlite3_stmt *row, int column) {
    const char *at = (const char *)sqlite3_column_text(row, column);
    return (Text){at ? at : "", (size_t)sqlite3_column_bytes(row, column)};
}

static bool is_same(Text a, Text b) {
    return a.length == b.length && memcmp(a.at, b.at, a.length) == 0;
}

/* SQLite 3.40 takes {["a"]:1} for JSON: any key will do if it ends in a string. */
static bool has_bracketed_key(Text text) {
    bool is_quoted = false;
    char before = '\0';
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.at[i];
        if (!is_quoted && c == ':' && before != '"')
            return true;
        is_quoted ^= c == '"';
        i += c == '\\';
        if (!char_is_space(c))
            before = c;
    }
    return false;
}

/* SQLite stops reading at a NUL byte, which JSON allows nowhere. */
static bool is_json_list(Text text) {
    if (text.length == 0 || memchr(text.at, 0, text.length) || !strchr("[{", text.at[0]))
        return false;
    sqlite3_stmt *verdict = ask_about(text, "SELECT json_valid(?1)");
    const bool is_valid = sqlite3_step(verdict) == SQLITE_ROW && sqlite3_column_int(verdict, 0);
    sqlite3_finalize(verdict);
    return is_valid && !has_bracketed_key(text);
}

/* SQLite cuts a string at \u0000, and older versions pair a surrogate with any escape after it. */
static bool has_disputed_escape(Text quoted) {
    for (size_t i = 0; i + 6 < quoted.length; i++) {
        const char *at = quoted.at + i;
        if (at[0] != '\\' || *(quoted.at + ++i) != 'u')
            continue;
        if (memcmp(at + 2, "0000", 4) == 0)
            return true;
        if (sqlite3_strnicmp(at + 2, "d", 1) != 0 || at[3] < '8')
            continue;
        if (!strchr("89abAB", at[3]) || i + 11 >= quoted.length || at[7] != 'u' ||
            sqlite3_strnicmp(at + 6, "\\ud", 3) != 0 || !strchr("cdefCDEF", at[9]))
            return true;
        i += 6;
    }
    return false;
}

static void check_item(const JsonList *list, int index, sqlite3_stmt *row, int column,
                       const char *type) {
    static const char *const types[] = {
        [ITEM_INTEGER] = "integer", [ITEM_NUMBER] = "real",  [ITEM_STRING] = "text",
        [ITEM_TRUE] = "true",       [ITEM_FALSE] = "false",  [ITEM_NULL] = "null",
        [ITEM_ARRAY] = "array",     [ITEM_OBJECT] = "object"};
    const Item *item = &list->items.at[index];
    const bool is_real = sqlite3_column_type(row, column) == SQLITE_FLOAT;
    REQUIRE(strcmp(types[item->kind], is_real ? "real" : type) == 0, "item %d is %s", index, type);
    if (item->kind == ITEM_INTEGER)
        REQUIRE(item->integer == sqlite3_column_int64(row, column), "integer %d differs", index);
    if (item->kind == ITEM_ARRAY || item->kind == ITEM_OBJECT ||
        (item->kind == ITEM_STRING && !has_disputed_escape(list_json(list, index))))
        REQUIRE(is_same(list_content(list, index), column_of(row, column)), "item %d differs",
                index);
}

static void check_items(const JsonList *list, Text json) {
    sqlite3_stmt *row = ask_about(json, "SELECT key, value, type FROM json_each(?1)");
    int index = 0;
    while (sqlite3_step(row) == SQLITE_ROW) {
        REQUIRE(index + list->is_object < list->count, "too few items: %d", list->count);
        if (list->is_object)
            check_item(list, index++, row, 0, "text");
        check_item(list, index++, row, 1, column_of(row, 2).at);
    }
    REQUIRE(index == list->count, "%d items, not %d", list->count, index);
    sqlite3_finalize(row);
}

/* The items, each after one bracket, comma or colon, must make up SQLite's minified text. */
static void check_compact_text(const JsonList *list, Text json) {
    sqlite3_stmt *row = ask_about(json, "SELECT json(?1)");
    REQUIRE(sqlite3_step(row) == SQLITE_ROW, "json() failed");
    const Text compact = column_of(row, 0);
    size_t start = 1;
    for (int i = 0; i < list->count; i++) {
        const Text item = list_json(list, i);
        REQUIRE(start + item.length < compact.length &&
                    is_same(item, (Text){compact.at + start, item.length}),
                "item %d is not as in %s", i, compact.at);
        start += item.length + 1;
    }
    REQUIRE(start + (list->count == 0) == compact.length, "%s holds more", compact.at);
    sqlite3_finalize(row);
}

static void check_list(Text text) {
    JsonList list = {0};
    Error error = {0};
    const bool is_accepted = list_scan(&list, text, &error);
    REQUIRE(error.kind == ERROR_LIMIT || is_accepted == is_json_list(text),
            "json_valid disagrees: %s", is_accepted ? "accepted" : error.message);
    if (is_accepted) {
        check_items(&list, text);
        check_compact_text(&list, text);
    }
    list_free(&list);
}

static void check_loose_form(Text text) {
    char *room = exact_block(loose_room(text));
    Text json;
    if (loose_to_json(text, room, &json))
        check_list(json);
    free(room);
}

/* An object that is JSON must be read as JSON, and the quick way must agree with the general. */
static void check_object(Text text) {
    Entries entries = {0};
    Error error = {0};
    const bool is_accepted = entries_read(&entries, text, &error);
    const bool is_plain = is_accepted && entries.is_plain;
    const int count = entries.count;
    REQUIRE(!is_accepted || entries_list(&entries, &error), "then refused: %s", error.message);
    const JsonList *list = &entries.list;
    REQUIRE(!is_accepted || count == list->count / (1 + list->is_object), "%d entries", count);
    for (int i = 0; is_plain && i < count; i++) {
        int64_t value = 0;
        REQUIRE(list_whole_number(list, i, &value) && value == entries.plain.at[i],
                "plain entry %d differs", i);
    }
    if (is_json_list(text) && error.kind != ERROR_LIMIT) {
        REQUIRE(is_accepted, "JSON refused: %s", error.message);
        check_items(list, text);
    }
    entries_free(&entries);
}

static void check_excerpt(Text text) {
    const Excerpt excerpt = text_excerpt(text);
    for (Text rest = text_of(excerpt.chars); rest.length > 0;) {
        const size_t length = text_character_length(rest);
        REQUIRE(length > 0 && (unsigned char)rest.at[0] >= ' ', "unprintable: %s", excerpt.chars);
        rest = (Text){rest.at + length, rest.length - length};
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text = {(const char *)data, size};
    check_list(text);
    check_excerpt(text);
    Buffer converted = {0};
    Error error;
    if (blob_to_text(text, &converted, &text, &error)) {
        check_loose_form(text_trim(text));
        check_object(text_trim(text));
    }
    RELEASE(converted);
    return 0;
}
