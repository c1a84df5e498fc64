#include "json/rules/label_bounds.h"

#include "core/sort.h"
#include "json/text/likeness.h"

#include <stdlib.h>

typedef struct BoundKey {
    Text name;
    int item;           /* in LabelBounds.object, where its bound follows it */
    int32_t last_label; /* that it was found to name, or -1 */
} BoundKey;

typedef struct LabelBounds {
    Labels labels;
    JsonList object;
    ARRAY(BoundKey) keys; /* by name */
    size_t key_count;
    BoundVisitor *visit;
    void *state;
} LabelBounds;

static int compare_key_names(const void *a, const void *b) {
    return text_compare(((const BoundKey *)a)->name, ((const BoundKey *)b)->name);
}

static int compare_key_likeness(const void *a, const void *b) {
    return likeness_compare(((const BoundKey *)a)->name, ((const BoundKey *)b)->name);
}

static bool read_keys(LabelBounds *bounds, const RuleCall *call, Error *error) {
    const JsonList *object = &bounds->object;
    const bool is_whole = call->rule->parameters[0].form == PARAMETER_WHOLE_BOUND;
    if (!list_scan(&bounds->object, list_json(&call->arguments, 0), error) ||
        !RESERVE(bounds->keys, object->count / 2, error))
        return false;
    BoundKey *keys = bounds->keys.at;
    for (int item = 0; item < object->count; item += 2) {
        Numeral numeral;
        int32_t whole = 0;
        keys[bounds->key_count++] = (BoundKey){list_content(object, item), item, -1};
        if (!list_poll_item(object, error))
            return false;
        if (!(is_whole ? read_whole_number(object, item + 1, &whole)
                       : list_numeral(object, item + 1, &numeral)))
            return FAIL(error, "the bound for %s must be a %snumber, not %s",
                        list_excerpt(object, item).chars, is_whole ? "whole " : "",
                        list_excerpt(object, item + 1).chars);
    }
    if (!sort_polled(keys, bounds->key_count, sizeof *keys, compare_key_names, object->poll, error))
        return false;
    for (size_t i = 1; i < bounds->key_count; i++)
        if (compare_key_names(&keys[i - 1], &keys[i]) == 0)
            return FAIL(error, "the key %s is repeated", list_excerpt(object, keys[i].item).chars);
    return true;
}

/* Equal numbers may be spelled differently, and each spelling may have a key. The number 1 and the
 * string "1" are two labels with one key. */
static bool visit_keys_of(LabelBounds *bounds, int32_t label, Error *error) {
    const Labels *labels = &bounds->labels;
    for (int place = labels->places.at[label]; place < labels->places.at[label + 1]; place++) {
        const BoundKey sought = {
            .name = list_content(&labels->list.labels, labels->index.keys.at[place].item)};
        BoundKey *key =
            bsearch(&sought, bounds->keys.at, bounds->key_count, sizeof sought, compare_key_names);
        if (!list_poll_item(&bounds->object, error))
            return false;
        if (!key || key->last_label == label)
            continue;
        key->last_label = label;
        if (!bounds->visit(bounds->state, &bounds->object, key->item + 1,
                           labels_carriers(labels, label), error))
            return false;
    }
    return true;
}

/* Such a key has no picks, unless it looks like a mistake. */
static bool visit_uncarried_keys(LabelBounds *bounds, Error *error) {
    const JsonList *labels = &bounds->labels.list.labels;
    BoundKey *keys = bounds->keys.at;
    size_t count = 0;
    for (size_t i = 0; i < bounds->key_count; i++)
        if (keys[i].last_label < 0)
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
                        list_excerpt(&bounds->object, key->item).chars,
                        list_excerpt(labels, item).chars);
        if (!list_poll_item(labels, error))
            return false;
    }
    for (size_t i = 0; i < count; i++)
        if (!bounds->visit(bounds->state, &bounds->object, keys[i].item + 1, (Carriers){NULL, 0},
                           error))
            return false;
    return true;
}

bool visit_label_bounds(const RuleCall *call, BoundVisitor *visit, void *state, Error *error) {
    const bool is_by_label = call->arguments.items.at[0].kind == ITEM_OBJECT;
    LabelBounds bounds = {.object.poll = call->poll, .visit = visit, .state = state};
    const Labels *labels = &bounds.labels;
    bool ok = (!is_by_label || read_keys(&bounds, call, error)) &&
              labels_read(&bounds.labels, call, call->arguments.count - 1, error);
    for (int32_t label = 0; ok && label < labels->count; label++)
        ok = is_by_label
                 ? visit_keys_of(&bounds, label, error)
                 : list_poll_item(&bounds.object, error) &&
                       visit(state, &call->arguments, 0, labels_carriers(labels, label), error);
    ok = ok && visit_uncarried_keys(&bounds, error);
    labels_free(&bounds.labels);
    list_free(&bounds.object);
    RELEASE(bounds.keys);
    return ok;
}
