#include "json/text/index.h"

#include "core/sort.h"

#include <string.h>

/* The bits of a double, rearranged to order as the numbers do. */
static uint64_t summarise_number(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}

static uint64_t summarise_bytes(Text text) {
    uint64_t summary = 0;
    for (size_t i = 0; i < sizeof summary; i++)
        summary = summary << 8 | (i < text.length ? (unsigned char)text.at[i] : 0U);
    return summary;
}

Key key_for(const JsonList *list, int item, Comparison comparison) {
    const Item *given = &list->items.at[item];
    Key key = {.text = list_content(list, item), .item = item, .class = KEY_NUMBER};
    const bool may_be_number = comparison == COMPARE_AS_NUMBERS ||
                               (comparison == COMPARE_AS_TYPED && item_is_number(given));
    Numeral numeral;
    if (may_be_number && numeral_parse(key.text, &numeral) && !numeral.is_vast) {
        key.summary = summarise_number(numeral_to_double(&numeral));
        key.text = numeral_significant(&numeral);
        key.magnitude = numeral.count > 0 ? numeral_magnitude(&numeral) : INT64_MIN;
    } else {
        const bool is_string = given->kind == ITEM_STRING || comparison == COMPARE_AS_STRINGS;
        key.class = is_string ? KEY_STRING : KEY_OTHER;
        key.summary = summarise_bytes(key.text);
    }
    return key;
}

/* Takes no longer than the shorter key is long, however long the other. */
int key_compare(const Key *a, const Key *b) {
    if (a->class != b->class)
        return THREE_WAY(a->class, b->class);
    if (a->summary != b->summary)
        return THREE_WAY(a->summary, b->summary);
    if (a->class != KEY_NUMBER)
        return text_compare(a->text, b->text);
    const int by_size = a->magnitude != b->magnitude ? THREE_WAY(a->magnitude, b->magnitude)
                                                     : significant_compare(a->text, b->text);
    return a->summary >> 63 ? by_size : -by_size;
}

static int compare_keys_stably(const void *a, const void *b) {
    const int order = key_compare(a, b);
    return order ? order : THREE_WAY(((const Key *)a)->item, ((const Key *)b)->item);
}

bool index_build(Index *index, const JsonList *list, int stride, Comparison comparison,
                 Error *error) {
    if (!RESERVE(index->keys, list->count / stride, error))
        return false;
    index->count = list->count / stride;
    for (int i = 0; i < index->count; i++) {
        index->keys.at[i] = key_for(list, i * stride, comparison);
        if (!list_poll_item(list, error))
            return false;
    }
    return sort_polled(index->keys.at, (size_t)index->count, sizeof(Key), compare_keys_stably,
                       list->poll, error);
}

int index_find(const Index *index, const Key *key) {
    int low = 0;
    for (int high = index->count; low < high;) {
        const int middle = low + (high - low) / 2;
        if (key_compare(&index->keys.at[middle], key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low < index->count && key_compare(&index->keys.at[low], key) == 0 ? low : -1;
}

bool index_repeats(const Index *index, int place) {
    ASSERT(place >= 0 && place < index->count);
    return place + 1 < index->count &&
           key_compare(&index->keys.at[place], &index->keys.at[place + 1]) == 0;
}

int index_any_repeat(const Index *index) {
    for (int place = 0; place < index->count; place++)
        if (index_repeats(index, place))
            return index->keys.at[place + 1].item;
    return -1;
}
