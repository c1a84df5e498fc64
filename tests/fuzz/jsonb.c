/* Fuzzes the reader of JSONB. Whatever it accepts must become valid JSON. Input that is JSON is
 * also encoded here, and must come back unchanged; then each byte of that encoding is damaged in
 * turn. */
#include "fuzz/fuzz.h"

#include "json/text/blob.h"
#include "json/text/jsonb.h"
#include "json/text/list.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_ENCODED = 256, WIDEST_HEADER = 9, MOST_DAMAGED = 48 };

typedef struct Encoding {
    char bytes[LONGEST_ENCODED * WIDEST_HEADER];
    size_t length;
} Encoding;

/* A header may be wider than it need be, so `style` picks among those that fit. */
static void put_element(Encoding *out, int type, Text payload, size_t style) {
    const size_t narrowest = payload.length < 12 ? 0 : payload.length < 256 ? 1 : 2;
    const size_t form = GREATER(narrowest, style % 5);
    out->bytes[out->length++] = (char)((form ? 11 + form : payload.length) << 4 | (size_t)type);
    for (int i = form ? 1 << (form - 1) : 0; i-- > 0;)
        out->bytes[out->length++] = (char)((uint64_t)payload.length >> 8 * i);
    memcpy(out->bytes + out->length, payload.at, payload.length);
    out->length += payload.length;
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than LONGEST_ENCODED / 2 */
static void put_list(Encoding *out, Text json, size_t style) {
    static const int types[] = {[ITEM_NULL] = 0,    [ITEM_TRUE] = 1,   [ITEM_FALSE] = 2,
                                [ITEM_INTEGER] = 3, [ITEM_NUMBER] = 5, [ITEM_STRING] = 7};
    JsonList list = {0};
    Error error;
    Encoding members = {.length = 0};
    REQUIRE(list_scan(&list, json, &error), "%s", error.message);
    for (int i = 0; i < list.count; i++) {
        const Item *item = &list.items.at[i];
        Text payload = list_json(&list, i);
        if (item->kind == ITEM_ARRAY || item->kind == ITEM_OBJECT) {
            put_list(&members, payload, style / 2);
            continue;
        }
        if (item->kind == ITEM_STRING)
            payload = (Text){payload.at + 1, payload.length - 2};
        else if (!item_is_number(item))
            payload.length = 0;
        put_element(&members, types[item->kind] + item->has_escapes, payload, style * (size_t)i);
    }
    put_element(out, 11 + list.is_object, (Text){members.bytes, members.length}, style);
    list_free(&list);
}

static bool is_utf8(Text text) {
    while (text.length > 0 && text_character_length(text) > 0)
        text = text_after(text, text_character_length(text));
    return text.length == 0;
}

/* Whether SQLite minifies `json` to `expected`. */
static bool minifies_to(Text json, Text expected) {
    sqlite3_stmt *row = NULL;
    sqlite3_prepare_v2(connection(), "SELECT json(?1) = ?2", -1, &row, NULL);
    sqlite3_bind_text(row, 1, json.at, (int)json.length, SQLITE_STATIC);
    sqlite3_bind_text(row, 2, expected.at, (int)expected.length, SQLITE_STATIC);
    const bool is_same = sqlite3_step(row) == SQLITE_ROW && sqlite3_column_int(row, 0);
    sqlite3_finalize(row);
    return is_same;
}

/* `original` is the JSON that the bytes encode, if that is known. */
static void check_bytes(Text bytes, const Text *original) {
    char *exact = exact_block(bytes.length);
    bytes.at = memcpy(exact, bytes.at, bytes.length);
    Buffer buffer = {0};
    Error error;
    Text json;
    if (jsonb_to_json(bytes, false, &buffer, &json, &error))
        REQUIRE(is_utf8(json) && minifies_to(original ? *original : json, json), "wrong: %.*s",
                (int)json.length, json.at);
    else
        REQUIRE(!original, "refused: %s", error.message);
    if (blob_to_text(bytes, &buffer, &json, &error))
        REQUIRE(is_utf8(json), "not UTF-8");
    RELEASE(buffer);
    free(exact);
}

static void check_encoding(Text json) {
    Encoding encoding = {.length = 0};
    put_list(&encoding, json, json.length);
    const Text bytes = {encoding.bytes, encoding.length};
    check_bytes(bytes, &json);
    for (size_t i = 0; i < LESSER(bytes.length, MOST_DAMAGED); i++) {
        const char intact = encoding.bytes[i];
        encoding.bytes[i] = (char)(intact ^ (1 + (json.at[i % json.length] & 0x1F)));
        check_bytes(bytes, NULL);
        encoding.bytes[i] = intact;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const Text input = {(const char *)data, size};
    check_bytes(input, NULL);
    if (size == 0 || size > LONGEST_ENCODED)
        return 0;

    /* As the payload of each type in turn, so that the first header is never the obstacle. */
    Encoding element = {.length = 0};
    Encoding array = {.length = 0};
    put_element(&element, data[0] & 0x0F, text_after(input, 1), 0);
    put_element(&array, 11, (Text){element.bytes, element.length}, 0);
    check_bytes((Text){array.bytes, array.length}, NULL);

    /* Text must stay text, even if it is JSONB too. */
    JsonList list = {0};
    Buffer buffer = {0};
    Error error;
    Text text;
    if (list_scan(&list, input, &error) && is_utf8(input)) {
        REQUIRE(blob_to_text(input, &buffer, &text, &error) && text.at == input.at, "not text");
        check_encoding(input);
    }
    list_free(&list);
    RELEASE(buffer);
    return 0;
}
