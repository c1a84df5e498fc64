#include "json/read/label_list.h"

#include "core/limits.h"

#include <string.h>

static bool append_label(LabelList *list, Text json, Element carrier, Error *error) {
    if (list->count == MAX_ITEMS)
        return REFUSE(error, "the number of labels on all items together exceeds the limit of %d",
                      MAX_ITEMS);
    if (!list_poll_item(&list->labels, error) ||
        !RESERVE(list->json, list->length + json.length + 2, error) ||
        !RESERVE(list->carriers, list->count, error))
        return false;
    list->json.at[list->length++] = ',';
    memcpy(list->json.at + list->length, json.at, json.length);
    list->length += json.length;
    list->carriers.at[list->count++] = carrier;
    return true;
}

static bool append_entry(LabelList *list, const Source *given, const Source *source,
                         Element element, Element carrier, Error *error) {
    const JsonList *labels = NULL;
    Range values;
    if (!shaped_entries(given, element, &list->inner, &labels, &values, error))
        return false;
    if (!labels)
        return append_label(list, text_of(source_excerpt(given, element).chars), carrier, error);
    for (int i = values.low; i <= values.high; i++) {
        const Item *label = &labels->items.at[i];
        if (label->kind == ITEM_NULL)
            continue;
        if (label->kind != ITEM_STRING && !item_is_number(label))
            return FAIL(error, "a label must be a string or a number, not %s (for item %s)",
                        list_excerpt(labels, i).chars, source_excerpt(source, element).chars);
        if (!append_label(list, list_json(labels, i), carrier, error))
            return false;
    }
    return true;
}

bool label_list_read(LabelList *list, Domain *domain, Text json, Error *error) {
    list->length = 0;
    list->count = 0;
    if (!shaped_read(&list->shaped, domain, json, "label", error))
        return false;
    for (int axis = 0, carrier = 0; axis < domain_source_count(domain); axis++) {
        const Source *source = domain_source(domain, axis);
        for (Element element = 1; element <= source->count; element++)
            if (!append_entry(list, list->shaped.axes.at[axis].given, source, element, carrier++,
                              error))
                return false;
    }
    shaped_free(&list->shaped); /* which is as large as the list about to be made */
    if (list->count == 0)
        return list_scan(&list->labels, text_of("[]"), error);
    list->json.at[0] = '[';
    list->json.at[list->length++] = ']';
    const bool ok = list_scan(&list->labels, (Text){list->json.at, list->length}, error);
    RELEASE(list->json);
    return ok;
}

void label_list_free(LabelList *list) {
    list_free(&list->labels);
    RELEASE(list->carriers);
    shaped_free(&list->shaped);
    list_free(&list->inner);
    RELEASE(list->json);
}
