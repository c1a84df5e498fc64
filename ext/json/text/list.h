/* One level of a JSON array or object: its items, validated and in compact form. */
#ifndef COMBINATORICS_JSON_TEXT_LIST_H
#define COMBINATORICS_JSON_TEXT_LIST_H

#include "core/interrupt.h"
#include "core/memory.h"
#include "core/number/numeral.h"
#include "core/text.h"

typedef enum ItemKind {
    ITEM_INTEGER, /* written as one, and fits 64 bits */
    ITEM_NUMBER,  /* any other number */
    ITEM_STRING,
    ITEM_TRUE,
    ITEM_FALSE,
    ITEM_NULL,
    ITEM_ARRAY,
    ITEM_OBJECT
} ItemKind;

typedef struct Item {
    uint32_t start; /* in JsonList.text */
    uint32_t length;
    ItemKind kind;
    bool has_escapes;
    union {
        int64_t integer;
        struct {
            uint32_t start;
            uint32_t length;
        } unescaped; /* in JsonList.unescaped, if has_escapes */
    };
} Item;

/* Bytes that may be read past the end of any item's text, so that short ones copy in one move. */
enum { ITEM_OVERREAD = 16 };

typedef struct JsonList {
    bool is_object; /* then the items are key, value, key, value, ... */
    int count;
    ARRAY(Item) items;
    Buffer text; /* each item, after a comma: ready to be copied into a result */
    Buffer unescaped;
    size_t unescaped_length;
    size_t longest_item;
    InterruptPoll *poll; /* optional, and the owner's to set; for all loops over the items */
} JsonList;

enum { WORK_PER_LISTED_ITEM = 100 };

/* Call it for each item that a loop handles. Fails if the host has been interrupted. */
static inline bool list_poll_item(const JsonList *list, Error *error) {
    return poll_if_any(list->poll, WORK_PER_LISTED_ITEM, error);
}

/* The item as JSON. */
static inline Text list_json(const JsonList *list, int index) {
    const Item *item = &list->items.at[index];
    return (Text){list->text.at + item->start, item->length};
}

/* A string's characters; for any other item, its JSON. */
static inline Text list_content(const JsonList *list, int index) {
    const Item *item = &list->items.at[index];
    if (item->kind != ITEM_STRING)
        return list_json(list, index);
    if (item->has_escapes)
        return (Text){list->unescaped.at + item->unescaped.start, item->unescaped.length};
    return (Text){list->text.at + item->start + 1, item->length - 2};
}

static inline bool item_is_number(const Item *item) {
    return item->kind == ITEM_INTEGER || item->kind == ITEM_NUMBER;
}

/* Whether the item is a number or a numeric string. */
static inline bool list_numeral(const JsonList *list, int index, Numeral *numeral) {
    return numeral_parse(list_content(list, index), numeral);
}

/* Whether the item is a whole number, however written: 3, 3.0 or "3". */
bool list_whole_number(const JsonList *list, int index, int64_t *value);

static inline Excerpt list_excerpt(const JsonList *list, int index) {
    return text_excerpt(list_json(list, index));
}

/* Reads strict JSON (RFC 8259) that starts with [ or {. */
bool list_scan(JsonList *list, Text json, Error *error);

void list_free(JsonList *list);

#endif
