#include "search/partitioning/conflicts.h"

#include "core/hash.h"

#include <stdlib.h>

bool conflicts_open(Conflicts *conflicts, Element item_count, Error *error) {
    return RESERVE(conflicts->degrees, item_count, error) &&
           RESERVE(conflicts->adjacent, item_count, error);
}

static int compare_degrees(const void *a, const void *b) {
    const ItemDegree *first = a;
    const ItemDegree *second = b;
    if (first->degree != second->degree)
        return THREE_WAY(second->degree, first->degree);
    return first->tiebreak != second->tiebreak ? THREE_WAY(first->tiebreak, second->tiebreak)
                                               : THREE_WAY(first->item, second->item);
}

void conflicts_sort(Conflicts *conflicts, const LinearRows *rows, const Element *group_of,
                    Element *order) {
    ItemDegree *degrees = conflicts->degrees.at;
    const uint64_t seed = hash_word((uint64_t)rows->count);
    for (Element item = 0; item < rows->item_count; item++)
        degrees[item] = (ItemDegree){0, (uint32_t)(hash_word(seed + (uint64_t)item) >> 32), item};
    for (int32_t i = 0; i < rows->count; i++) {
        const SparseVector row = rows_row(rows, i);
        int32_t free_count = 0;
        for (int32_t j = 0; j < row.count; j++)
            free_count += group_of[row.at[j].index] == GROUP_NONE;
        for (int32_t j = 0; j < row.count; j++)
            degrees[row.at[j].index].degree += free_count - 1;
    }
    qsort(degrees, (size_t)rows->item_count, sizeof *degrees, compare_degrees);
    for (Element i = 0; i < rows->item_count; i++)
        order[i] = degrees[i].item;
}

Element conflicts_clique(Conflicts *conflicts, const LinearRows *rows, const Element *group_of,
                         const Element *order) {
    Element *adjacent = conflicts->adjacent.at;
    Element size = 0;
    int64_t budget = 2 * (int64_t)rows->entry_count; /* long rows are read again for each member */
    memset(adjacent, 0, (size_t)rows->item_count * sizeof *adjacent);
    for (const Element *item = order; item < order + rows->item_count && budget > 0; item++) {
        if (group_of[*item] != GROUP_NONE || adjacent[*item] < size)
            continue;
        const SparseVector column = rows_column(rows, *item);
        for (const SparseEntry *own = column.at; own < column.at + column.count; own++) {
            const LinearRow *row = &rows->rows.at[own->index];
            if (!row_is_cardinality(row) || row->allowed.high != 1)
                continue;
            const SparseVector others = rows_row(rows, own->index);
            for (int32_t i = 0; i < others.count; i++)
                adjacent[others.at[i].index] += adjacent[others.at[i].index] == size;
            budget -= others.count;
        }
        size++;
    }
    return size;
}

void conflicts_free(Conflicts *conflicts) {
    RELEASE(conflicts->degrees);
    RELEASE(conflicts->adjacent);
}
