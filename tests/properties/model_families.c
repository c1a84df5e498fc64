/* Which words belong to each family. */
#include "properties/model.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

int64_t word_sum(Word word) {
    int64_t sum = 0;
    for (int i = 0; i < word.size; i++)
        sum += word.at[i];
    return sum;
}

int word_largest(Word word) {
    int largest = 0;
    for (int i = 0; i < word.size; i++)
        largest = word.at[i] > largest ? word.at[i] : largest;
    return largest;
}

Word word_block(Word growth_string, int block) {
    Word members = {0, scratch(growth_string.size, sizeof(int))};
    for (int i = 0; i < growth_string.size; i++)
        if (growth_string.at[i] == block)
            members.at[members.size++] = i + 1;
    return members;
}

/* Even groups are what dealing the elements round like cards gives. */
int *groups_by_size(const Instance *instance) {
    int *groups = scratch(instance->n + 1, sizeof *groups);
    int *dealt = scratch(instance->k, sizeof *dealt);
    for (int i = 0; i < instance->n && instance->k > 0; i++)
        dealt[i % instance->k]++;
    for (int i = 0; i < instance->k; i++)
        groups[instance->list ? instance->list->at[i] : dealt[i]]++;
    return groups;
}

static Word word_copy(Word word) {
    int *at = scratch(word.size, sizeof *at);
    return (Word){word.size, memcpy(at, word.at, (size_t)word.size * sizeof *at)};
}

static bool steps_within(Word word, int least, int most) {
    for (int i = 1; i < word.size; i++)
        if (word.at[i] - word.at[i - 1] < least || word.at[i] - word.at[i - 1] > most)
            return false;
    return true;
}

static int compare_ints(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

Word sorted_kinds(const Instance *instance) {
    const Word kinds = word_copy((Word){instance->n, (int *)instance->shape});
    qsort(kinds.at, (size_t)kinds.size, sizeof *kinds.at, compare_ints);
    return kinds;
}

Word block_contents(const Instance *instance, Word growth_string, int block) {
    const Word members = word_block(growth_string, block);
    if (instance->definition->takes == TAKES_KINDS) {
        const Word kinds = sorted_kinds(instance);
        for (int i = 0; i < members.size; i++)
            members.at[i] = kinds.at[members.at[i] - 1];
    }
    return members;
}

int *copies_of_parts(const Instance *instance) {
    int *copies = scratch(instance->n + 1, sizeof *copies);
    for (int i = 0; i < instance->list->size; i++) {
        const int part = instance->list->at[i];
        if (part <= instance->n)
            copies[part] =
                instance->definition->features & IS_STRICT ? copies[part] + 1 : length_of(instance);
    }
    return copies;
}

static bool begins_tuple(const Instance *instance, Word word) {
    for (int i = 0; i < word.size; i++)
        if (word.at[i] < 1 || word.at[i] > choices_at(instance, i))
            return false;
    return word.size <= length_of(instance);
}

static bool begins_set(const Instance *instance, Word word) {
    return begins_tuple(instance, word) && steps_within(word, 1, INT_MAX);
}

static bool begins_multiset(const Instance *instance, Word word) {
    return begins_tuple(instance, word) && steps_within(word, 0, INT_MAX);
}

static bool begins_permutation(const Instance *instance, Word word) {
    if (!begins_tuple(instance, word))
        return false;
    const Word sorted = word_copy(word);
    qsort(sorted.at, (size_t)sorted.size, sizeof *sorted.at, compare_ints);
    return steps_within(sorted, 1, INT_MAX);
}

static bool begins_derangement(const Instance *instance, Word word) {
    for (int i = 0; i < word.size; i++)
        if (word.at[i] == i + 1)
            return false;
    return begins_permutation(instance, word);
}

static bool begins_circular_permutation(const Instance *instance, Word word) {
    return (word.size == 0 || word.at[0] == 1) && begins_permutation(instance, word);
}

static bool begins_distinct_permutation(const Instance *instance, Word word) {
    if (!begins_tuple(instance, word))
        return false;
    int *supply = scratch(instance->n + 1, sizeof *supply);
    for (int i = 0; i < instance->n; i++)
        supply[instance->shape[i]]++;
    for (int i = 0; i < word.size; i++)
        if (supply[word.at[i]]-- == 0)
            return false;
    return true;
}

static bool begins_distinct_ksubset(const Instance *instance, Word word) {
    return steps_within(word, 0, INT_MAX) && begins_distinct_permutation(instance, word);
}

static bool begins_growth_string(const Instance *instance, Word word) {
    int blocks = 0;
    for (int i = 0; i < word.size; i++) {
        if (word.at[i] < 1 || word.at[i] > blocks + 1)
            return false;
        blocks += word.at[i] > blocks;
    }
    const int unplaced = instance->n - word.size;
    return unplaced >= 0 && blocks <= length_of(instance) && blocks + unplaced >= instance->k;
}

/* Of the growth strings that give the same blocks, one has equal items in order and is kept. */
static bool begins_distinct_growth_string(const Instance *instance, Word word) {
    const Word kinds = sorted_kinds(instance);
    for (int i = 1; i < word.size && i < kinds.size; i++)
        if (kinds.at[i] == kinds.at[i - 1] && word.at[i] < word.at[i - 1])
            return false;
    return begins_growth_string(instance, word);
}

/* For every size, no more groups have reached it than may. */
static bool begins_grouping(const Instance *instance, Word word) {
    if (!begins_growth_string(instance, word))
        return false;
    int *may_reach = groups_by_size(instance);
    int *members = scratch(instance->k + 1, sizeof *members);
    for (int size = instance->n - 1; size > 0; size--)
        may_reach[size] += may_reach[size + 1];
    for (int i = 0; i < word.size; i++)
        if (may_reach[++members[word.at[i]]]-- == 0)
            return false;
    return true;
}

static bool begins_weak_composition(const Instance *instance, Word word) {
    return word.size <= length_of(instance) && word_sum(word) <= instance->n;
}

static bool begins_composition(const Instance *instance, Word word) {
    return begins_tuple(instance, word) && word_sum(word) <= instance->n;
}

static bool begins_int_partition(const Instance *instance, Word word) {
    return begins_composition(instance, word) && steps_within(word, INT_MIN, 0);
}

static bool begins_composition_from_parts(const Instance *instance, Word word) {
    if (!begins_weak_composition(instance, word))
        return false;
    int *copies = copies_of_parts(instance);
    for (int i = 0; i < word.size; i++)
        if (copies[word.at[i]]-- == 0)
            return false;
    return true;
}

static bool begins_partition_from_parts(const Instance *instance, Word word) {
    return steps_within(word, INT_MIN, 0) && begins_composition_from_parts(instance, word);
}

static bool has_length(const Instance *instance, Word word) {
    return word.size == length_of(instance);
}

static bool has_k_if_given(const Instance *instance, Word word) {
    return instance->k == NO_K || word.size == instance->k;
}

static bool places_all(const Instance *instance, Word word) {
    return word.size == instance->n;
}

static bool has_blocks_in_order(const Instance *instance, Word word) {
    bool ok = places_all(instance, word);
    for (int block = 1; ok && block < word_largest(word); block++) {
        const size_t mark = scratch_mark();
        ok = compare_as_dictionary(instance, block_contents(instance, word, block),
                                   block_contents(instance, word, block + 1)) <= 0;
        scratch_release(mark);
    }
    return ok;
}

static bool sums_to_n(const Instance *instance, Word word) {
    return word_sum(word) == instance->n && has_k_if_given(instance, word);
}

static const Definition definitions[] = {
    {"subsets", "subset", TAKES_SOURCE, K_NEVER, HAS_BITS | HAS_TOTAL, begins_set, has_k_if_given,
     count_subsets},
    {"ksubsets", "ksubset", TAKES_SOURCE, K_REQUIRED, HAS_BITS | HAS_TOTAL, begins_set, has_length,
     count_ksubsets},
    {"permutations", "perm", TAKES_SOURCE, K_OPTIONAL, HAS_PARITY, begins_permutation, has_length,
     count_permutations},
    {"kmultisets", "kmultiset", TAKES_SOURCE, K_REQUIRED, HAS_TOTAL, begins_multiset, has_length,
     count_kmultisets},
    {"distinct_ksubsets", "distinct_ksubset", TAKES_KINDS, K_REQUIRED, HAS_TOTAL,
     begins_distinct_ksubset, has_length, count_distinct_ksubsets},
    {"distinct_permutations", "distinct_perm", TAKES_KINDS, K_OPTIONAL, 0,
     begins_distinct_permutation, has_length, count_distinct_permutations},
    {"derangements", "derangement", TAKES_SOURCE, K_NEVER, 0, begins_derangement, has_length,
     count_derangements},
    {"circular_permutations", "circular_perm", TAKES_SOURCE, K_NEVER, 0,
     begins_circular_permutation, has_length, count_circular_permutations},
    {"tuples", "tuple", TAKES_AXES, K_NEVER, HAS_TOTAL, begins_tuple, has_length, count_tuples},
    {"ktuples", "ktuple", TAKES_SOURCE, K_REQUIRED, HAS_TOTAL, begins_tuple, has_length,
     count_tuples},
    {"set_partitions", "set_partition", TAKES_SOURCE, K_OPTIONAL, HAS_BLOCKS, begins_growth_string,
     places_all, count_set_partitions},
    {"distinct_set_partitions", "distinct_set_partition", TAKES_KINDS, K_OPTIONAL, HAS_BLOCKS,
     begins_distinct_growth_string, has_blocks_in_order, count_distinct_set_partitions},
    {"groupings", "grouping", TAKES_SOURCE, K_REQUIRED, HAS_BLOCKS | HAS_GROUPS, begins_grouping,
     places_all, count_groupings},
    {"bin_packings", "bin_packing", TAKES_SOURCE, K_OPTIONAL, HAS_BLOCKS, begins_growth_string,
     places_all, count_set_partitions},
    {"int_partitions", "int_partition", TAKES_SUM, K_OPTIONAL, 0, begins_int_partition, sums_to_n,
     count_int_partitions},
    {"compositions", "composition", TAKES_SUM, K_OPTIONAL, 0, begins_composition, sums_to_n,
     count_compositions},
    {"weak_compositions", "weak_composition", TAKES_SUM, K_REQUIRED, 0, begins_weak_composition,
     sums_to_n, count_weak_compositions},
    {"restricted_partitions", "restricted_partition", TAKES_SUM, K_OPTIONAL, HAS_PARTS,
     begins_partition_from_parts, sums_to_n, count_partitions_from_parts},
    {"strict_partitions", "strict_partition", TAKES_SUM, K_OPTIONAL, HAS_PARTS | IS_STRICT,
     begins_partition_from_parts, sums_to_n, count_partitions_from_parts},
    {"restricted_compositions", "restricted_composition", TAKES_SUM, K_OPTIONAL, HAS_PARTS,
     begins_composition_from_parts, sums_to_n, count_compositions_from_parts},
    {"strict_compositions", "strict_composition", TAKES_SUM, K_OPTIONAL, HAS_PARTS | IS_STRICT,
     begins_composition_from_parts, sums_to_n, count_compositions_from_parts},
    {"necklaces", "necklace", TAKES_SOURCE, K_REQUIRED, 0, begins_tuple, is_necklace,
     count_necklaces},
    {"lyndon_words", "lyndon_word", TAKES_SOURCE, K_REQUIRED, 0, begins_tuple, is_lyndon_word,
     count_lyndon_words},
    {"dyck_words", "dyck_word", TAKES_SUM, K_NEVER, 0, begins_dyck_word, is_dyck_word,
     count_dyck_words},
};

const Definition *find_definition(const char *table) {
    for (int i = 0; i < LENGTH_OF(definitions); i++)
        if (strcmp(definitions[i].table, table) == 0)
            return &definitions[i];
    return NULL;
}

static bool may_begin(const Instance *instance, Word word) {
    const size_t mark = scratch_mark();
    const bool may = instance->definition->may_begin(instance, word);
    scratch_release(mark);
    return may;
}

bool is_member(const Instance *instance, Word word) {
    return may_begin(instance, word) && instance->definition->is_whole(instance, word);
}

void count_members(const Instance *instance, mpz_t count) {
    mpz_set_ui(count, 1);
    instance->definition->count(instance, count);
}

static void append_word(Words *words, Word word) {
    if ((words->count & (words->count - 1)) == 0) {
        Word *grown = scratch(2 * words->count + 1, sizeof *grown);
        words->at = memcpy(grown, words->at, (size_t)words->count * sizeof *grown);
    }
    words->at[words->count++] = word_copy(word);
}

Words list_members(const Instance *instance) {
    Words members = {0, scratch(1, sizeof(Word))};
    Word word = {0, scratch(instance->n + length_of(instance) + 1, sizeof(int))};
    do {
        if (may_begin(instance, word)) {
            if (instance->definition->is_whole(instance, word))
                append_word(&members, word);
            word.at[word.size++] = 0;
            continue;
        }
        while (word.size > 0 && word.at[word.size - 1]++ == choices_at(instance, word.size - 1))
            word.size--;
    } while (word.size > 0);
    return members;
}
