#include "json/rules/labels.h"

bool labels_read(Labels *labels, const RuleCall *call, int argument, Error *error) {
    const JsonList *all = &labels->list.labels;
    labels->list.labels.poll = call->poll;
    if (!label_list_read(&labels->list, call->domain, list_json(&call->arguments, argument),
                         error) ||
        !index_build(&labels->index, all, 1, COMPARE_AS_TYPED, error) ||
        !RESERVE(labels->places, all->count, error) ||
        !RESERVE(labels->starts, all->count, error) || !RESERVE(labels->items, all->count, error))
        return false;
    labels->places.at[0] = labels->starts.at[0] = 0;
    for (int32_t place = 0, used = 0; place < all->count; place++) {
        const Element item = labels->list.carriers.at[labels->index.keys.at[place].item];
        if (!list_poll_item(all, error))
            return false;
        if (used == labels->starts.at[labels->count] || item != labels->items.at[used - 1])
            labels->items.at[used++] = item;
        if (index_repeats(&labels->index, place))
            continue;
        labels->places.at[++labels->count] = place + 1;
        labels->starts.at[labels->count] = used;
    }
    return true;
}

Carriers labels_find(const Labels *labels, const Key *key) {
    const int place = index_find(&labels->index, key);
    return place < 0
               ? (Carriers){NULL, 0}
               : labels_carriers(labels, elements_below(labels->places.at, labels->count, place));
}

bool add_carriers(LinearRows *rows, Carriers carriers, int32_t coefficient, Error *error) {
    for (int32_t i = 0; i < carriers.count; i++)
        if (!rows_add_entry(rows, carriers.at[i], coefficient, error))
            return false;
    return true;
}

bool lower_each_label(const RuleCall *call, int argument, LabelLowering *lower, Error *error) {
    Labels labels = {0};
    bool ok =
        (family_is_sequence(call->model->space->family) || model_add_block(call->model, error)) &&
        labels_read(&labels, call, argument, error);
    for (int32_t label = 0; ok && label < labels.count; label++)
        ok = list_poll_item(&labels.list.labels, error) &&
             lower(call, labels_carriers(&labels, label), error);
    labels_free(&labels);
    return ok;
}

void labels_free(Labels *labels) {
    label_list_free(&labels->list);
    RELEASE(labels->index.keys);
    RELEASE(labels->places);
    RELEASE(labels->starts);
    RELEASE(labels->items);
}
