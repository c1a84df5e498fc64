#include "json/read/quota_reader.h"

#include "core/sort.h"
#include "json/read/label_list.h"
#include "json/read/quota_text.h"
#include "json/text/likeness.h"

#include <stdlib.h>

/* A key of a bound that is an object. */
typedef struct BoundKey {
    Text name;
    int item; /* in QuotaReader.bounds */
    Range picks;
    bool is_carried;
} BoundKey;

typedef struct QuotaReader {
    QuotaKind kind;
    JsonList arguments;
    LabelList list;
    Index labels;

    bool is_by_label;
    Range picks; /* otherwise, for every label */
    JsonList bounds;
    ARRAY(BoundKey) keys; /* by name */
    size_t key_count;
} QuotaReader;

enum { BOUND_ARGUMENT, LABELS_ARGUMENT };

#define FREE_LABEL ((Range){0, ANY_PICKS})

/* ---- The bound ---- */

static bool read_picks(QuotaKind kind, const JsonList *list, int index, Range *picks) {
    Numeral numeral;
    int64_t bound = ANY_PICKS;
    if (!list_numeral(list, index, &numeral) || numeral.is_negative || !numeral_is_whole(&numeral))
        return false;
    if (!numeral_to_integer(&numeral, 0, &bound) || bound > ANY_PICKS)
        bound = ANY_PICKS;
    *picks = (Range){kind == QUOTA_AT_MOST ? 0 : (Element)bound,
                     kind == QUOTA_AT_LEAST ? ANY_PICKS : (Element)bound};
    return true;
}

static int compare_key_names(const void *a, const void *b) {
    return text_compare(((const BoundKey *)a)->name, ((const BoundKey *)b)->name);
}

static int compare_key_likeness(const void *a, const void *b) {
    return likeness_compare(((const BoundKey *)a)->name, ((const BoundKey *)b)->name);
}

static bool read_keys(QuotaReader *reader, Error *error) {
    const JsonList *bounds = &reader->bounds;
    if (!list_scan(&reader->bounds, list_json(&reader->arguments, BOUND_ARGUMENT), error) ||
        !RESERVE(reader->keys, bounds->count / 2, error))
        return false;
    BoundKey *keys = reader->keys.at;
    for (int item = 0; item < bounds->count; item += 2) {
        BoundKey *key = &keys[reader->key_count++];
        *key = (BoundKey){.name = list_content(bounds, item), .item = item};
        if (!list_poll_item(bounds, error))
            return false;
        if (!read_picks(reader->kind, bounds, item + 1, &key->picks))
            return FAIL(error, "the bound for %s must be a whole number, not %s",
                        list_excerpt(bounds, item).chars, list_excerpt(bounds, item + 1).chars);
    }
    if (!sort_polled(keys, reader->key_count, sizeof *keys, compare_key_names, bounds->poll, error))
        return false;
    for (size_t i = 1; i < reader->key_count; i++)
        if (compare_key_names(&keys[i - 1], &keys[i]) == 0)
            return FAIL(error, "the key %s is repeated", list_excerpt(bounds, keys[i].item).chars);
    return true;
}

static bool read_bound(QuotaReader *reader, Error *error) {
    reader->is_by_label = reader->arguments.items.at[BOUND_ARGUMENT].kind == ITEM_OBJECT;
    if (reader->is_by_label)
        return read_keys(reader, error);
    return read_picks(reader->kind, &reader->arguments, BOUND_ARGUMENT, &reader->picks) ||
           FAIL(error, "the bound must be a whole number or a JSON object, not %s",
                list_excerpt(&reader->arguments, BOUND_ARGUMENT).chars);
}

/* ---- The labels ---- */

/* For the equal labels at these places of the index. Equal numbers may be spelled differently. */
static Range picks_for(const QuotaReader *reader, int first, int end) {
    Range picks = reader->is_by_label ? FREE_LABEL : reader->picks;
    for (int place = first; reader->is_by_label && place < end; place++) {
        const BoundKey sought = {
            .name = list_content(&reader->list.labels, reader->labels.keys.at[place].item)};
        BoundKey *key =
            bsearch(&sought, reader->keys.at, reader->key_count, sizeof sought, compare_key_names);
        if (!key)
            continue;
        key->is_carried = true;
        picks = (Range){GREATER(picks.low, key->picks.low), LESSER(picks.high, key->picks.high)};
    }
    return picks;
}

static bool add_label(const QuotaReader *reader, int first, int end, LinearRows *rows,
                      Error *error) {
    const Range picks = picks_for(reader, first, end);
    if (picks.low == 0 && picks.high == ANY_PICKS)
        return true;

    if (!rows_add_row(rows, (Range64){picks.low, picks.high}, error))
        return false;
    for (int place = first, last = NO_ITEM; place < end; place++) {
        const Element carrier = reader->list.carriers.at[reader->labels.keys.at[place].item];
        if (carrier != last && !rows_add_entry(rows, carrier, 1, error))
            return false;
        last = carrier;
    }
    return true;
}

/* Such a key has no picks, unless it looks like a mistake. */
static bool add_uncarried_keys(QuotaReader *reader, LinearRows *rows, Error *error) {
    const JsonList *labels = &reader->list.labels;
    BoundKey *keys = reader->keys.at;
    size_t count = 0;
    for (size_t i = 0; i < reader->key_count; i++)
        if (!keys[i].is_carried)
            keys[count++] = keys[i];
    if (count == 0)
        return true;
    if (!sort_polled(keys, count, sizeof *keys, compare_key_likeness, labels->poll, error))
        return false;
    for (int item = 0; item < labels->count; item++) {
        const BoundKey sought = {.name = list_content(labels, item)};
        const BoundKey *key = bsearch(&sought, keys, count, sizeof sought, compare_key_likeness);
        if (key)
            return FAIL(error, "no item has the label %s, but some have %s; spell them alike",
                        list_excerpt(&reader->bounds, key->item).chars,
                        list_excerpt(labels, item).chars);
        if (!list_poll_item(labels, error))
            return false;
    }
    for (size_t i = 0; i < count; i++)
        if (keys[i].picks.low > 0 &&
            !rows_add_row(rows, (Range64){keys[i].picks.low, keys[i].picks.high}, error))
            return false;
    return true;
}

static bool add_quota(QuotaReader *reader, Domain *domain, Text text, LinearRows *rows,
                      Error *error) {
    if (!quota_scan(text, &reader->arguments, error) || !read_bound(reader, error) ||
        !label_list_read(&reader->list, domain, list_json(&reader->arguments, LABELS_ARGUMENT),
                         error) ||
        !index_build(&reader->labels, &reader->list.labels, 1, COMPARE_AS_TYPED, error))
        return false;
    for (int place = 0, first = 0; place < reader->labels.count; place++) {
        if (!list_poll_item(&reader->list.labels, error))
            return false;
        if (index_repeats(&reader->labels, place))
            continue;
        if (!add_label(reader, first, place + 1, rows, error))
            return false;
        first = place + 1;
    }
    return add_uncarried_keys(reader, rows, error);
}

bool read_quota(Domain *domain, Text text, LinearRows *rows, Error *error) {
    InterruptPoll *poll = domain_poll(domain, text.length + (size_t)rows->item_count);
    QuotaReader reader = {.kind = quota_kind(text)};
    reader.arguments.poll = reader.bounds.poll = reader.list.labels.poll = poll;
    const bool ok = add_quota(&reader, domain, text, rows, error);
    rows->block_count++;
    list_free(&reader.arguments);
    label_list_free(&reader.list);
    RELEASE(reader.labels.keys);
    list_free(&reader.bounds);
    RELEASE(reader.keys);
    return ok;
}
