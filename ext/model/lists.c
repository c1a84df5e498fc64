#include "model/lists.h"

#include "core/limits.h"

#include <string.h>

bool lists_overlap(List a, List b) {
    for (int32_t i = 0, j = 0; i < a.count && j < b.count;) {
        if (a.at[i] == b.at[j])
            return true;
        if (a.at[i] < b.at[j])
            i++;
        else
            j++;
    }
    return false;
}

bool lists_append(Lists *lists, List list, Error *error) {
    const int32_t size = lists_size(lists);
    if (list.count > MAX_CARRIED_LABELS - size)
        return REFUSE(error, "the number of labels on all items together exceeds the limit of %d",
                      MAX_CARRIED_LABELS);
    if (!RESERVE(lists->starts, lists->count + 1, error) ||
        !RESERVE(lists->entries, size + list.count, error))
        return false;
    for (int32_t i = 0; i < list.count; i++)
        lists->entries.at[size + i] = list.at[i];
    lists->starts.at[lists->count++] = size;
    lists->starts.at[lists->count] = size + list.count;
    return true;
}

/* By a counting sort. */
bool lists_transpose(const Lists *lists, int32_t count, Lists *transposed, Error *error) {
    const int32_t size = lists_size(lists);
    transposed->count = 0;
    if (size == 0)
        return true;
    if (!RESERVE(transposed->starts, count, error) || !RESERVE(transposed->entries, size, error))
        return false;
    Element *starts = transposed->starts.at;
    memset(starts, 0, ((size_t)count + 1) * sizeof *starts);
    for (int32_t i = 0; i < size; i++)
        starts[lists->entries.at[i]]++;
    for (int32_t i = 0; i < count; i++)
        starts[i + 1] += starts[i];
    for (int32_t index = lists->count - 1; index >= 0; index--) {
        const List list = lists_at(lists, index);
        for (int32_t i = 0; i < list.count; i++)
            transposed->entries.at[--starts[list.at[i]]] = index;
    }
    transposed->count = count;
    return true;
}

void lists_free(Lists *lists) {
    RELEASE(lists->starts);
    RELEASE(lists->entries);
}
