#include "search/row_sorter.h"

#include "core/limits.h"
#include "core/sort.h"

enum { FLOOR_RECORD, CEILING_RECORD, FIRST_RECORD };

static uint64_t *record_at(const RowSorter *sorter, size_t index) {
    return sorter->records.at + index * sorter->record_words;
}

static Element *record_row(const RowSorter *sorter, size_t index) {
    return (Element *)(record_at(sorter, index) + 1 + sorter->key_words);
}

static int compare_records(const void *a, const void *b) {
    const uint64_t *first = a;
    const uint64_t *second = b;
    size_t word = (size_t)first[0];
    while (word > 1 && first[word] == second[word])
        word--;
    return THREE_WAY(first[word], second[word]);
}

static void copy_record(const RowSorter *sorter, size_t to, size_t from) {
    memcpy(record_at(sorter, to), record_at(sorter, from), sorter->record_words * sizeof(uint64_t));
}

void row_sorter_open(RowSorter *sorter, size_t key_words, int longest, InterruptPoll *poll) {
    const size_t words = 1 + key_words + (size_t)longest / 2 + 1;
    *sorter =
        (RowSorter){key_words, words, GREATER(MAX_RESORTED_BYTES / sizeof(uint64_t) / words, 2),
                    poll, .records = sorter->records};
}

bool row_sorter_needs_pass(RowSorter *sorter) {
    if (sorter->has_passed && (sorter->served < sorter->count || !sorter->has_ceiling))
        return false;
    sorter->has_floor = sorter->has_passed;
    if (sorter->has_floor)
        copy_record(sorter, FLOOR_RECORD, CEILING_RECORD);
    sorter->count = sorter->served = 0;
    sorter->has_ceiling = false;
    return true;
}

uint64_t *row_sorter_next_key(RowSorter *sorter, Error *error) {
    if (!RESERVE(sorter->records, (FIRST_RECORD + sorter->count + 1) * sorter->record_words, error))
        return NULL;
    uint64_t *record = record_at(sorter, FIRST_RECORD + sorter->count);
    record[0] = sorter->key_words;
    return record + 1;
}

bool row_sorter_end_pass(RowSorter *sorter, Error *error) {
    sorter->has_passed = true;
    return sorter->count == 0 || sort_polled(record_at(sorter, FIRST_RECORD), sorter->count,
                                             sorter->record_words * sizeof(uint64_t),
                                             compare_records, sorter->poll, error);
}

bool row_sorter_offer(RowSorter *sorter, const Object *row, Error *error) {
    const uint64_t *record = record_at(sorter, FIRST_RECORD + sorter->count);
    Element *elements = record_row(sorter, FIRST_RECORD + sorter->count);
    if ((sorter->has_floor && compare_records(record, record_at(sorter, FLOOR_RECORD)) < 0) ||
        (sorter->has_ceiling && compare_records(record, record_at(sorter, CEILING_RECORD)) >= 0))
        return true;
    memcpy(elements, &row->size, sizeof *elements);
    memcpy(elements + 1, row->at, (size_t)row->size * sizeof *elements);
    if (++sorter->count < sorter->limit)
        return true;
    if (!row_sorter_end_pass(sorter, error))
        return false;
    sorter->count = sorter->count * 3 / 4;
    sorter->has_ceiling = true;
    copy_record(sorter, CEILING_RECORD, FIRST_RECORD + sorter->count);
    return true;
}

bool row_sorter_serve(RowSorter *sorter, Object *row) {
    if (sorter->served == sorter->count)
        return false;
    Element *elements = record_row(sorter, FIRST_RECORD + sorter->served++);
    *row = (Object){.at = elements + 1, .size = elements[0]};
    return true;
}
