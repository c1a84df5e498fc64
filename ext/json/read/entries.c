#include "json/read/entries.h"

#include "core/limits.h"
#include "json/text/advice.h"
#include "json/text/loose.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PLAIN_MAX = 1000000000, PLAIN_MAX_BYTES = MAX_ELEMENTS * 10 + 1 };

/* The closing bracket stops every loop, so none checks for the end. */
static bool read_plain(Entries *entries, Text text) {
    const char *at = text.at;
    const char *last = text.at + text.length - 1;
    Element *out = entries->plain.at;
    entries->count = 0;
    if (*at != '[' || *last != ']')
        return false;
    if (text.length == 2)
        return true;
    do {
        Element value = at[1] - '0';
        if (!char_is_digit(at[1]))
            return false;
        for (at += 2; char_is_digit(*at); at++) {
            if (value >= PLAIN_MAX / 10)
                return false;
            value = value * 10 + (*at - '0');
        }
        *out++ = value;
    } while (*at == ',');
    entries->count = (int)(out - entries->plain.at);
    return at == last;
}

bool entries_read(Entries *entries, Text text, Error *error) {
    const bool may_be_plain = text.length >= 2 && text.length <= PLAIN_MAX_BYTES;
    if (may_be_plain && !RESERVE(entries->plain, text.length / 2, error))
        return false;
    entries->text = text;
    entries->is_listed = false;
    entries->is_plain = may_be_plain && read_plain(entries, text);
    return entries->is_plain || entries_list(entries, error);
}

static bool starts_like_json(Text text) {
    return text.length > 0 &&
           (text.at[0] == '[' || (text.at[0] == '{' && memchr(text.at, ':', text.length)));
}

static bool list_loosely(Entries *entries, Text text, Error *error) {
    Text json = {0};
    Numeral numeral;
    if (numeral_parse(text, &numeral))
        return FAIL(error, "a lone %s is ambiguous; write the object as a list, such as [1,3,5]",
                    text_excerpt(text).chars);
    if (!RESERVE(entries->rewritten, loose_room(text), error))
        return false;
    if (loose_to_json(text, entries->rewritten.at, &json)) {
        Error inner;
        if (list_scan(&entries->list, json, &inner))
            return true;
        if (inner.kind != ERROR_INPUT) {
            *error = inner;
            return false;
        }
    }
    if (starts_like_json(text))
        return false; /* what the JSON scanner said stands */
    return FAIL(error, "the object must be a JSON array or a list of numbers, not '%s'%s",
                text_excerpt(text).chars,
                memchr(text.at, '\'', text.length) ? ADVICE_FOR_QUOTES : "");
}

bool entries_list(Entries *entries, Error *error) {
    if (entries->is_listed)
        return true;
    if (entries->text.length > MAX_OBJECT_BYTES)
        return REFUSE(error, "an object of %zu bytes exceeds the limit of %d MiB",
                      entries->text.length, MAX_OBJECT_BYTES >> 20);
    const Text text = text_trim(entries->text);
    const bool is_strict = starts_like_json(text) && list_scan(&entries->list, text, error);
    if (!is_strict && starts_like_json(text) && error->kind != ERROR_INPUT)
        return false;
    if (!is_strict && !list_loosely(entries, text, error))
        return false;
    entries->count = entries->list.is_object ? entries->list.count / 2 : entries->list.count;
    entries->is_listed = true;
    return true;
}

bool entries_count_from_one(const Entries *entries) {
    bool seen[MAX_ELEMENTS + 1];
    const int count = entries->count;
    if (!entries->is_plain || count > MAX_ELEMENTS)
        return false;
    memset(seen, 0, (size_t)count + 1);
    for (int i = 0; i < count; i++) {
        const Element entry = entries->plain.at[i];
        if (entry < 1 || entry > count || seen[entry])
            return false;
        seen[entry] = true;
    }
    return true;
}

typedef struct EntryTypes {
    bool has_number;
    bool has_text; /* anything that is not even a numeric string */
    bool has_fraction;
} EntryTypes;

static bool find_entry_types(Entries *entries, EntryTypes *types, Error *error) {
    if (!entries_list(entries, error))
        return false;
    const JsonList *list = &entries->list;
    if (list->is_object)
        return FAIL(error, "the object must be a JSON array, not %s" ADVICE_FOR_OBJECT,
                    text_excerpt(entries->text).chars);
    for (int i = 0; i < list->count; i++) {
        Numeral numeral;
        int64_t whole = 0;
        types->has_number |= item_is_number(&list->items.at[i]);
        if (!list_whole_number(list, i, &whole)) {
            types->has_fraction = true;
            types->has_text |= !list_numeral(list, i, &numeral);
        }
    }
    return true;
}

static int compare_key_texts(const void *a, const void *b) {
    return text_compare(((const Key *)a)->text, ((const Key *)b)->text);
}

/* Different items can sort alike, as "1" and "01" do. Their order must not depend on where they
 * stood, so it goes by their JSON. Each key's text becomes that JSON. */
static void break_ties(Index *index, const JsonList *list) {
    for (int first = 0, place = 0; place < index->count; place++) {
        const bool ends_run = !index_repeats(index, place);
        index->keys.at[place].text = list_json(list, index->keys.at[place].item);
        if (ends_run) {
            qsort(index->keys.at + first, (size_t)(place + 1 - first), sizeof(Key),
                  compare_key_texts);
            first = place + 1;
        }
    }
}

bool entries_sorted_json(Entries *entries, Buffer *buffer, Text *json, Error *error) {
    const JsonList *list = &entries->list;
    EntryTypes types = {0};
    if (!find_entry_types(entries, &types, error) ||
        !index_build(&entries->index, list, 1,
                     types.has_text ? COMPARE_AS_STRINGS : COMPARE_AS_NUMBERS, error))
        return false;
    break_ties(&entries->index, list);

    /* Among integers, 3.0 and "3" are only ways of typing 3. */
    const bool is_integers = types.has_number && !types.has_fraction;
    size_t length = 0;
    for (int i = 0; i < list->count; i++) {
        const Key *key = &entries->index.keys.at[i];
        Text entry = key->text;
        char digits[24];
        int64_t whole = 0;
        if (is_integers && list->items.at[key->item].kind != ITEM_INTEGER &&
            list_whole_number(list, key->item, &whole))
            entry = (Text){digits, (size_t)snprintf(digits, sizeof digits, "%" PRId64, whole)};
        if (!RESERVE(*buffer, length + entry.length + 2, error))
            return false;
        buffer->at[length++] = i == 0 ? '[' : ',';
        memcpy(buffer->at + length, entry.at, entry.length);
        length += entry.length;
        buffer->at[length] = ']';
    }
    *json = length > 0 ? (Text){buffer->at, length + 1} : text_of("[]");
    return true;
}

static bool index_as_set(Entries *entries, Comparison comparison, Error *error) {
    if (!index_build(&entries->index, &entries->list, 1, comparison, error))
        return false;
    const int repeated = index_any_repeat(&entries->index);
    if (repeated >= 0)
        return FAIL(error, "element %s is repeated", list_excerpt(&entries->list, repeated).chars);
    return true;
}

bool entries_distance(Entries *a, Entries *b, int *distance, Error *error) {
    EntryTypes types = {0};
    if (!find_entry_types(a, &types, error) || !find_entry_types(b, &types, error))
        return false;
    const Comparison comparison =
        types.has_number && !types.has_text ? COMPARE_AS_NUMBERS : COMPARE_AS_TYPED;
    if (!index_as_set(a, comparison, error) || !index_as_set(b, comparison, error))
        return false;
    *distance = a->count + b->count;
    for (int i = 0; i < a->count; i++)
        if (index_find(&b->index, &a->index.keys.at[i]) >= 0)
            *distance -= 2;
    return true;
}

void entries_free(Entries *entries) {
    RELEASE(entries->plain);
    RELEASE(entries->rewritten);
    RELEASE(entries->index.keys);
    list_free(&entries->list);
    list_free(&entries->inner);
}
