/* Each ordering as a comparison of two members, which works at any size. */
#include "properties/model.h"

#include <stdlib.h>
#include <string.h>

int first_difference(Word a, Word b) {
    int i = 0;
    while (i < a.size && i < b.size && a.at[i] == b.at[i])
        i++;
    return i;
}

Word word_without(Word a, Word b) {
    Word rest = {0, scratch(a.size, sizeof(int))};
    for (int i = 0, j = 0; i < a.size; i++) {
        while (j < b.size && b.at[j] < a.at[i])
            j++;
        if (j == b.size || b.at[j] != a.at[i])
            rest.at[rest.size++] = a.at[i];
    }
    return rest;
}

static int reversed_if(bool is_reversed, int comparison) {
    return is_reversed ? -comparison : comparison;
}

int compare_as_dictionary(const Instance *instance, Word a, Word b) {
    (void)instance;
    const int i = first_difference(a, b);
    return i < a.size && i < b.size ? a.at[i] - b.at[i] : a.size - b.size;
}

/* The least element that only one has is the top bit that differs. */
static int compare_as_binary(const Instance *instance, Word a, Word b) {
    const int i = first_difference(a, b);
    return reversed_if(i < a.size && i < b.size, compare_as_dictionary(instance, a, b));
}

/* Every 1 reflects the code of the bits after it. */
static int compare_as_binary_gray(const Instance *instance, Word a, Word b) {
    return reversed_if(first_difference(a, b) % 2, compare_as_binary(instance, a, b));
}

static int compare_by_size(const Instance *instance, Word a, Word b) {
    return a.size != b.size ? a.size - b.size : compare_as_dictionary(instance, a, b);
}

static int compare_blockwise(const Instance *instance, Word a, Word b,
                             int (*compare)(const Instance *, Word, Word)) {
    int comparison = 0;
    for (int block = 1; comparison == 0 && block <= word_largest(a); block++) {
        const size_t mark = scratch_mark();
        comparison = compare(instance, block_contents(instance, a, block),
                             block_contents(instance, b, block));
        scratch_release(mark);
    }
    return comparison;
}

static int compare_by_groups(const Instance *instance, Word a, Word b) {
    return compare_blockwise(instance, a, b, compare_by_size);
}

static int compare_by_blocks(const Instance *instance, Word a, Word b) {
    return compare_blockwise(instance, a, b, compare_as_dictionary);
}

static int compare_from_the_end(Word a, Word b, bool reflects) {
    for (int i = a.size - 1, shared = 0; i >= 0; i--, shared++)
        if (a.at[i] != b.at[i])
            return reversed_if(reflects && shared % 2, a.at[i] - b.at[i]);
    return 0;
}

static int compare_as_colex(const Instance *instance, Word a, Word b) {
    (void)instance;
    return compare_from_the_end(a, b, false);
}

/* Subsets without n come first. Those with it follow, backwards. */
static int compare_as_revolving_door(const Instance *instance, Word a, Word b) {
    (void)instance;
    return compare_from_the_end(a, b, true);
}

/* Digit i sweeps up under a prefix of even rank, and down under one of odd rank. Digits count
 * from 1, up to their radix. */
static int compare_reflected(Word a, Word b, const int *radices) {
    int odd = 0;
    for (int i = 0; i < a.size; i++) {
        if (a.at[i] != b.at[i])
            return reversed_if(odd, a.at[i] - b.at[i]);
        const int steps = odd ? radices[i] - a.at[i] : a.at[i] - 1;
        odd = (odd * radices[i] % 2 + steps) % 2;
    }
    return 0;
}

static int compare_as_tuple_gray(const Instance *instance, Word a, Word b) {
    int *radices = scratch(a.size, sizeof *radices);
    for (int i = 0; i < a.size; i++)
        radices[i] = choices_at(instance, i);
    return compare_reflected(a, b, radices);
}

/* Where each element was inserted among the smaller ones, counting places from the right. */
static Word insertion_places(Word permutation) {
    const Word places = {permutation.size, scratch(permutation.size, sizeof(int))};
    int *seen = scratch(permutation.size + 1, sizeof *seen); /* a Fenwick tree */
    for (int i = permutation.size - 1; i >= 0; i--) {
        const int element = permutation.at[i];
        for (int j = element; j <= permutation.size; j += j & -j)
            seen[j]++;
        for (int j = element; j > 0; j -= j & -j)
            places.at[element - 1] += seen[j];
    }
    return places;
}

static int compare_as_trotter_johnson(const Instance *instance, Word a, Word b) {
    int *radices = scratch(instance->n, sizeof *radices);
    for (int i = 0; i < instance->n; i++)
        radices[i] = i + 1;
    return compare_reflected(insertion_places(a), insertion_places(b), radices);
}

static bool toggles_one(Word a, Word b) {
    return word_without(a, b).size + word_without(b, a).size == 1;
}

static bool exchanges_one(Word a, Word b) {
    return word_without(a, b).size == 1 && word_without(b, a).size == 1;
}

static int places_changed(Word a, Word b) {
    int changed = 0;
    for (int i = 0; i < a.size; i++)
        changed += a.at[i] != b.at[i];
    return changed;
}

static bool swaps_neighbours(Word a, Word b) {
    const int i = first_difference(a, b);
    return places_changed(a, b) == 2 && a.at[i] == b.at[i + 1];
}

static bool moves_one_by_one(Word a, Word b) {
    return places_changed(a, b) == 1 && llabs(word_sum(a) - word_sum(b)) == 1;
}

static const Order orders[] = {
    {"subsets", "lex", compare_as_binary, NULL, 0},
    {"subsets", "gray", compare_as_binary_gray, toggles_one, SHOWS_MOVES},
    {"subsets", "size", compare_by_size, NULL, 0},
    {"ksubsets", "colex", compare_as_colex, NULL, 0},
    {"ksubsets", "revdoor", compare_as_revolving_door, exchanges_one, SHOWS_MOVES},
    {"permutations", "tj", compare_as_trotter_johnson, swaps_neighbours, SHOWS_SWAP | NEEDS_ALL_N},
    {"tuples", "gray", compare_as_tuple_gray, moves_one_by_one, 0},
    {"ktuples", "gray", compare_as_tuple_gray, moves_one_by_one, 0},
    {"groupings", "lex", compare_by_groups, NULL, 0},
    {"distinct_set_partitions", "lex", compare_by_blocks, NULL, 0},
    {NULL, "lex", compare_as_dictionary, NULL, 0},
};

const Order *find_order(const char *table, const char *name) {
    for (const Order *order = orders; order < orders + LENGTH_OF(orders); order++)
        if (strcmp(order->name, name) == 0 && (!order->table || strcmp(order->table, table) == 0))
            return order;
    return NULL;
}

/* qsort passes no context. */
static const Instance *sorted_instance;
static const Order *sorted_order;

static int compare_for_qsort(const void *a, const void *b) {
    const size_t mark = scratch_mark();
    const int comparison =
        sorted_order->compare(sorted_instance, *(const Word *)a, *(const Word *)b);
    scratch_release(mark);
    return comparison;
}

Words sorted_words(const Instance *instance, const Order *order, Words words) {
    const Words sorted = {words.count, scratch(words.count, sizeof(Word))};
    memcpy(sorted.at, words.at, (size_t)words.count * sizeof(Word));
    sorted_instance = instance;
    sorted_order = order;
    qsort(sorted.at, (size_t)sorted.count, sizeof(Word), compare_for_qsort);
    return sorted;
}
