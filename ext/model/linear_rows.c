#include "model/linear_rows.h"

#include "core/limits.h"

#include <string.h>

bool quotas_open(Quotas *quotas, const Shape *shape, Error *error) {
    const int axes = shape->axes ? shape->k : 1;
    quotas->count = 0;
    quotas->label_count = 0;
    quotas->carrying_count = 0;
    quotas->per_position = shape->axes;
    if (!RESERVE(quotas->axis_starts, axes, error))
        return false;
    int64_t items = 0;
    for (int axis = 0; axis < axes; axis++) {
        quotas->axis_starts.at[axis] = (int32_t)LESSER(items, MAX_ITEMS);
        items += shape->axes ? shape->axes[axis] : shape->n;
    }
    if (items > MAX_ITEMS)
        return REFUSE(error, "a quota on %.0f items exceeds the limit of %d items", (double)items,
                      MAX_ITEMS);
    quotas->item_count = quotas->axis_starts.at[axes] = (int32_t)items;
    return true;
}

bool quotas_add_label(Quotas *quotas, Range picks, Error *error) {
    if (quotas->label_count == MAX_LABELS)
        return REFUSE(error, "the number of different labels exceeds the limit of %d", MAX_LABELS);
    if (!RESERVE(quotas->labels, quotas->label_count, error))
        return false;
    quotas->labels.at[quotas->label_count++] = (QuotaLabel){picks, quotas->count, 0, -1};
    return true;
}

bool quotas_add_carrying(Quotas *quotas, Carrying carrying, Error *error) {
    if (quotas->carrying_count == MAX_CARRIED_LABELS)
        return REFUSE(error, "the number of labels on all items together exceeds the limit of %d",
                      MAX_CARRIED_LABELS);
    if (!RESERVE(quotas->carryings, quotas->carrying_count, error))
        return false;
    quotas->carryings.at[quotas->carrying_count++] = carrying;
    QuotaLabel *label = &quotas->labels.at[carrying.label];
    label->carriers++;
    label->last_carrier = GREATER(label->last_carrier, carrying.item);
    return true;
}

/* A counting sort. */
static void file_by_item(Quotas *quotas) {
    Element *starts = quotas->starts.at;
    memset(starts, 0, ((size_t)quotas->item_count + 1) * sizeof *starts);
    for (size_t i = 0; i < quotas->carrying_count; i++)
        starts[quotas->carryings.at[i].item]++;
    for (int32_t item = 0; item < quotas->item_count; item++)
        starts[item + 1] += starts[item];
    for (size_t i = quotas->carrying_count; i-- > 0;)
        quotas->carried.at[--starts[quotas->carryings.at[i].item]] = quotas->carryings.at[i].label;
}

static void measure_needs(Quotas *quotas) {
    memset(quotas->needed, 0, sizeof quotas->needed);
    memset(quotas->most_per_item, 0, sizeof quotas->most_per_item);
    for (int32_t i = 0; i < quotas->label_count; i++)
        quotas->needed[quotas->labels.at[i].quota] += quotas->labels.at[i].picks.low;
    for (int32_t item = 0; item < quotas->item_count; item++) {
        int32_t own[MAX_QUOTAS] = {0};
        const Labels labels = quotas_labels(quotas, item);
        for (int32_t i = 0; i < labels.count; i++) {
            const QuotaLabel *label = &quotas->labels.at[labels.at[i]];
            int32_t *most = &quotas->most_per_item[label->quota];
            own[label->quota] += label->picks.low > 0;
            *most = GREATER(*most, own[label->quota]);
        }
    }
}

bool quotas_close(Quotas *quotas, Error *error) {
    if (!RESERVE(quotas->starts, quotas->item_count, error) ||
        !RESERVE(quotas->carried, quotas->carrying_count, error) ||
        !RESERVE_ZEROED(quotas->tallies, quotas->label_count, error))
        return false;
    file_by_item(quotas);
    RELEASE(quotas->carryings);
    measure_needs(quotas);
    return true;
}

bool quotas_admit(const Quotas *quotas, const Object *picks) {
    Element *tallies = quotas->tallies.at;
    int64_t lacking = 0;
    bool has_excess = false;
    for (int quota = 0; quota < quotas->count; quota++)
        lacking += quotas->needed[quota];
    for (int position = 0; position < picks->size; position++) {
        const Labels labels =
            quotas_labels(quotas, quotas_item(quotas, position, picks->at[position]));
        for (int32_t i = 0; i < labels.count; i++) {
            const Range allowed = quotas->labels.at[labels.at[i]].picks;
            const Element tally = ++tallies[labels.at[i]];
            lacking -= tally <= allowed.low;
            has_excess |= tally > allowed.high;
        }
    }
    for (int position = 0; position < picks->size; position++) {
        const Labels labels =
            quotas_labels(quotas, quotas_item(quotas, position, picks->at[position]));
        for (int32_t i = 0; i < labels.count; i++)
            tallies[labels.at[i]] = 0;
    }
    return lacking == 0 && !has_excess;
}

void quotas_free(Quotas *quotas) {
    RELEASE(quotas->labels);
    RELEASE(quotas->axis_starts);
    RELEASE(quotas->carryings);
    RELEASE(quotas->starts);
    RELEASE(quotas->carried);
    RELEASE(quotas->tallies);
}
