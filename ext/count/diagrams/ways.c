#include "count/diagrams/ways.h"

#include "families/coding/combinadic.h"

void way_to_subset(WayReader *reader, Number *way, Element n, Element k, Element *subset) {
    if (k == 1) {
        subset[0] = (Element)way->word + 1;
    } else if (k > 1) {
        number_binomial(&reader->count, NUMBER((uint64_t)n), (Factor)k);
        combinadic_unrank(&reader->binomials, (Combinadic){ORDER_COLEX, n, k, &reader->count}, way,
                          subset);
    }
}

void way_take_subset(WayReader *reader, Number *way, Element n, Element k, Element *subset) {
    if (k == 1) {
        subset[0] = way_take_digit(way, n) + 1;
    } else if (k > 1) {
        number_binomial(&reader->count, NUMBER((uint64_t)n), (Factor)k);
        number_copy(&reader->digit, way);
        number_quotient(way, &reader->digit, &reader->count, &reader->digit);
        way_to_subset(reader, &reader->digit, n, k, subset);
    }
}

static int32_t end_of_equal_run(const Element *list, int32_t start, int32_t count) {
    int32_t end = start + 1;
    while (end < count && list[end] == list[start])
        end++;
    return end;
}

void ways_scale_by_arrangements(Number *ways, const Element *list, int32_t count) {
    for (int32_t start = 0, end = 0; start < count; start = end) {
        end = end_of_equal_run(list, start, count);
        number_scale_by_binomial(ways, end, end - start);
    }
}

/* Each run in turn chooses its places among those of the runs before it. */
void way_take_arrangement(WayReader *reader, Number *way, Element *list, int32_t count,
                          Element *room) {
    for (int32_t start = 0, end = 0; start < count; start = end) {
        const Element element = list[start];
        end = end_of_equal_run(list, start, count);
        way_take_subset(reader, way, end, end - start, room);
        for (int32_t left = end - start, above = end; left > 0; left--) {
            const int32_t place = room[left - 1] - 1;
            memmove(list + place + 1, list + place + 1 - left,
                    (size_t)(above - place - 1) * sizeof *list);
            list[above = place] = element;
        }
    }
}

void way_reader_free(WayReader *reader) {
    space_free(&reader->binomials);
    number_free(&reader->count);
    number_free(&reader->digit);
}
