/* The families and orderings as the manual defines them, with no code from the library. A family
 * is a test of membership and an ordering is a comparison, so a listing is "try everything, then
 * sort". */
#ifndef COMBINATORICS_TESTS_PROPERTIES_MODEL_H
#define COMBINATORICS_TESTS_PROPERTIES_MODEL_H

#include "properties/harness.h"

enum { NO_K = -1 };

/* An object as numbers: elements, kinds of item, parts, or a restricted growth string. */
typedef struct Word {
    int size;
    int *at;
} Word;

typedef struct Words {
    int count;
    Word *at;
} Words;

typedef enum Takes { TAKES_SOURCE, TAKES_KINDS, TAKES_AXES, TAKES_SUM } Takes;
typedef enum KRule { K_NEVER, K_OPTIONAL, K_REQUIRED } KRule;

enum {
    HAS_BITS = 1,
    HAS_PARITY = 2,
    HAS_BLOCKS = 4,
    HAS_TOTAL = 8,
    HAS_GROUPS = 16,
    HAS_PARTS = 32,
    IS_STRICT = 64
};

typedef struct Instance Instance;

typedef struct Definition {
    const char *table;
    const char *prefix;
    Takes takes;
    KRule k_rule;
    unsigned features;
    /* True of every member and of its prefixes. */
    bool (*may_begin)(const Instance *instance, Word word);
    /* Given may_begin, whether the word is a member. */
    bool (*is_whole)(const Instance *instance, Word word);
    /* By formula or recurrence. `count` starts as 1. */
    void (*count)(const Instance *instance, mpz_t count);
} Definition;

/* A family with its parameters. */
struct Instance {
    const Definition *definition;
    int n;
    int k;
    /* n numbers: the length of each axis, or the kind of each item, by first appearance. */
    const int *shape;
    /* The sizes of the k groups, or NULL to give k instead; or the parts of a sum. */
    const Word *list;
};

enum { SHOWS_MOVES = 1, SHOWS_SWAP = 2, NEEDS_ALL_N = 4 };

typedef struct Order {
    const char *table; /* NULL for any */
    const char *name;
    int (*compare)(const Instance *instance, Word a, Word b);
    bool (*is_minimal_change)(Word a, Word b); /* NULL if none is promised */
    unsigned features;
} Order;

/* NULL if it is not defined here. */
const Definition *find_definition(const char *table);
const Order *find_order(const char *table, const char *name);

bool is_member(const Instance *instance, Word word);
void count_members(const Instance *instance, mpz_t count);

/* Every member, in dictionary order. */
Words list_members(const Instance *instance);

Words sorted_words(const Instance *instance, const Order *order, Words words);
int compare_as_dictionary(const Instance *instance, Word a, Word b);

/* The entries of the ascending word `a` that `b` lacks. */
Word word_without(Word a, Word b);

/* The first position, from 0, at which the words differ or one ends. */
int first_difference(Word a, Word b);

int64_t word_sum(Word word);
int word_largest(Word word);

/* The elements in one block of a growth string. */
Word word_block(Word growth_string, int block);

/* How many of a grouping's groups must have each size from 0 to n. */
int *groups_by_size(const Instance *instance);

/* The kinds of the items, ascending. A growth string of a distinct family is over these. */
Word sorted_kinds(const Instance *instance);

/* What one block of a growth string holds: elements, or kinds. */
Word block_contents(const Instance *instance, Word growth_string, int block);

/* How often a sum may use each part from 0 to n. */
int *copies_of_parts(const Instance *instance);

void count_subsets(const Instance *instance, mpz_t count);
void count_ksubsets(const Instance *instance, mpz_t count);
void count_permutations(const Instance *instance, mpz_t count);
void count_kmultisets(const Instance *instance, mpz_t count);
void count_distinct_ksubsets(const Instance *instance, mpz_t count);
void count_distinct_permutations(const Instance *instance, mpz_t count);
void count_derangements(const Instance *instance, mpz_t count);
void count_circular_permutations(const Instance *instance, mpz_t count);
void count_tuples(const Instance *instance, mpz_t count);
void count_set_partitions(const Instance *instance, mpz_t count);
void count_distinct_set_partitions(const Instance *instance, mpz_t count);
void count_groupings(const Instance *instance, mpz_t count);
void count_int_partitions(const Instance *instance, mpz_t count);
void count_compositions(const Instance *instance, mpz_t count);
void count_weak_compositions(const Instance *instance, mpz_t count);
void count_partitions_from_parts(const Instance *instance, mpz_t count);
void count_compositions_from_parts(const Instance *instance, mpz_t count);

/* In model_words.c. */
bool is_necklace(const Instance *instance, Word word);
bool is_lyndon_word(const Instance *instance, Word word);
bool begins_dyck_word(const Instance *instance, Word word);
bool is_dyck_word(const Instance *instance, Word word);
void count_necklaces(const Instance *instance, mpz_t count);
void count_lyndon_words(const Instance *instance, mpz_t count);
void count_dyck_words(const Instance *instance, mpz_t count);

/* k, or n where there is none. */
static inline int length_of(const Instance *instance) {
    return instance->k == NO_K ? instance->n : instance->k;
}

/* How many elements one position chooses from. */
static inline int choices_at(const Instance *instance, int position) {
    if (instance->definition->takes != TAKES_AXES)
        return instance->n;
    return position < instance->n ? instance->shape[position] : 0;
}

#endif
