/* Families too large to list, seen through short windows: at both ends, across 2^32, 2^63 and
 * 2^64, and at random. What unrank gives there must be members, in the model's order, and every
 * other way of reaching them must agree. Stepping shares no arithmetic with rank and unrank. */
#include "properties/agreement.h"

#include <string.h>

enum { WINDOW = 4, RANDOM_WINDOWS = 2, MOST_N_STYLED = 70 };

typedef struct Size {
    const char *table;
    int n;
    int k;
    int variety; /* the most kinds of item, the longest axis, or the largest part */
} Size;

static const Size sizes[] = {
    /* The word-sized states of permutations and subsets. */
    {"permutations", 16, NO_K, 0},
    {"permutations", 17, NO_K, 0},
    {"permutations", 16, 9, 0},
    {"permutations", 17, 9, 0},
    {"permutations", 63, NO_K, 0},
    {"permutations", 64, NO_K, 0},
    {"permutations", 65, NO_K, 0},
    {"derangements", 16, NO_K, 0},
    {"derangements", 17, NO_K, 0},
    {"derangements", 64, NO_K, 0},
    {"derangements", 65, NO_K, 0},
    {"subsets", 32, NO_K, 0},
    {"subsets", 33, NO_K, 0},
    {"subsets", 129, NO_K, 0},
    {"ksubsets", 63, 5, 0},
    {"ksubsets", 64, 5, 0},
    {"ksubsets", 65, 5, 0},
    /* Pascal's triangle is used up to (n + 1)(k + 1) = 16384. */
    {"ksubsets", 4095, 3, 0},
    {"ksubsets", 4096, 3, 0},
    {"ksubsets", 200, 50, 0},
    {"ksubsets", 200, 51, 0},
    {"ksubsets", 130, 124, 0},
    {"ksubsets", 131, 125, 0},
    {"ksubsets", 101, 100, 0},
    {"ksubsets", 1001, 999, 0},
    {"kmultisets", 4093, 3, 0},
    {"kmultisets", 4094, 3, 0},
    {"kmultisets", 3, 200, 0},
    /* Few of very many. */
    {"ksubsets", 2000000000, 1, 0},
    {"ksubsets", 2000000000, 2, 0},
    {"ksubsets", 2000000000, 3, 0},
    {"ksubsets", 2000000000, 25, 0},
    {"ksubsets", 1000000, 200, 0},
    {"ksubsets", 400, 99, 0},
    {"kmultisets", 2000000000, 3, 0},
    {"permutations", 2000000000, 3, 0},
    {"ktuples", 2000000000, 3, 0},
    {"ktuples", 1001, 7, 0},
    {"tuples", 5, NO_K, 2000000000},
    {"compositions", 2000000000, 4, 0},
    {"weak_compositions", 2000000000, 3, 0},
    {"weak_compositions", 3, 200, 0},
    /* Partitions are counted in different ways as k passes half of n. */
    {"int_partitions", 300, NO_K, 0},
    {"int_partitions", 300, 1, 0},
    {"int_partitions", 300, 2, 0},
    {"int_partitions", 300, 5, 0},
    {"int_partitions", 300, 24, 0},
    {"int_partitions", 300, 80, 0},
    {"int_partitions", 300, 149, 0},
    {"int_partitions", 300, 150, 0},
    {"int_partitions", 300, 151, 0},
    {"int_partitions", 300, 290, 0},
    {"int_partitions", 300, 299, 0},
    {"int_partitions", 300, 300, 0},
    {"int_partitions", 20000, 3, 0},
    {"set_partitions", 65, 2, 0},
    {"set_partitions", 101, 99, 0},
    {"groupings", 24, 4, 0},
    {"groupings", 64, 5, 0},
    {"groupings", 65, 2, 0},
    {"groupings", 100, 70, 0},
    {"distinct_permutations", 70, NO_K, 2},
    {"distinct_ksubsets", 200, 100, 3},
    {"distinct_permutations", 30, 29, 2},
    {"distinct_set_partitions", 20, 7, 2},
    {"distinct_set_partitions", 13, NO_K, 4},
    {"distinct_set_partitions", 30, NO_K, 1000000},
    {"distinct_set_partitions", 30, 9, 1000000},
    {"circular_permutations", 16, NO_K, 0},
    {"circular_permutations", 17, NO_K, 0},
    /* Lengths that are prime, a square, and rich in divisors. */
    {"necklaces", 2, 71, 0},
    {"necklaces", 2, 120, 0},
    {"necklaces", 3, 49, 0},
    {"necklaces", 2000000000, 6, 0},
    {"lyndon_words", 2, 120, 0},
    {"lyndon_words", 5, 36, 0},
    {"lyndon_words", 2000000000, 1, 0},
    {"lyndon_words", 2000000000, 4, 0},
    {"dyck_words", 100, NO_K, 0},
    /* Parts up to a negative variety are a list with gaps and repeats. */
    {"restricted_partitions", 500, NO_K, 120},
    {"restricted_partitions", 300, 25, 60},
    {"restricted_partitions", 700, NO_K, -90},
    {"restricted_partitions", 300, 20, -60},
    {"strict_partitions", 300, 10, 100},
    {"strict_partitions", 900, NO_K, -100},
    {"strict_partitions", 300, 15, -60},
    {"restricted_compositions", 90, NO_K, 6},
    {"restricted_compositions", 105, 30, 6},
    {"restricted_compositions", 120, NO_K, -12},
    {"restricted_compositions", 150, 25, -12},
    {"strict_compositions", 200, 14, 40},
    {"strict_compositions", 70, NO_K, -15},
};

/* The sizes that the manual promises, and others that are slow. Each gets one brief window. */
static const Size promised[] = {
    {"int_partitions", 1000, NO_K, 0},
    {"int_partitions", 1000, 40, 0},
    {"set_partitions", 500, NO_K, 0},
    {"set_partitions", 500, 100, 0},
    {"groupings", 2000, 300, 0},
    {"derangements", 500, NO_K, 0},
    {"distinct_permutations", 2000, NO_K, 300},
    {"distinct_ksubsets", 500, 250, 200},
    {"distinct_permutations", 120, 60, 3},
    {"distinct_set_partitions", 420, NO_K, 1},
    {"distinct_set_partitions", 40, NO_K, 2},
    {"distinct_set_partitions", 18, 6, 4},
    {"strict_compositions", 200, 20, -25},
    {"strict_compositions", 150, NO_K, 60},
    {"strict_partitions", 1000, NO_K, 300},
    {"subsets", 10000, NO_K, 0},
    {"ksubsets", 10000, 5000, 0},
    {"permutations", 10000, NO_K, 0},
    {"permutations", 10000, 5000, 0},
    {"kmultisets", 10000, 10000, 0},
    {"tuples", 10000, NO_K, 9},
    {"ktuples", 10000, 10000, 0},
    {"compositions", 10000, NO_K, 0},
    {"compositions", 10000, 5000, 0},
    {"weak_compositions", 10000, 10000, 0},
    {"circular_permutations", 2000, NO_K, 0},
    {"necklaces", 2, 600, 0},
    {"lyndon_words", 26, 210, 0},
    {"dyck_words", 5000, NO_K, 0},
};

static uint64_t seed = 1;

static const Word *parts_of(Size size) {
    Word *parts = scratch(1, sizeof *parts);
    uint64_t state = 2;
    parts->size = size.variety < 0 ? -3 * size.variety / 2 : size.variety;
    parts->at = scratch(parts->size, sizeof(int));
    for (int i = 0; i < parts->size; i++)
        parts->at[i] =
            size.variety > 0 ? i + 1 : random_below(&state, -size.variety) + (size.k == NO_K);
    return parts;
}

/* The shape is random, but the same for the same size. */
static Instance instance_of(const Definition *definition, Size size) {
    Instance instance = {definition, size.n, size.k, NULL, NULL};
    if (definition->features & HAS_PARTS)
        instance.list = parts_of(size);
    if (definition->takes != TAKES_AXES && definition->takes != TAKES_KINDS)
        return instance;
    int *shape = scratch(size.n, sizeof *shape);
    uint64_t state = 2;
    for (int i = 0, kinds = 0; i < size.n; i++) {
        shape[i] = 1 + random_below(&state, size.variety);
        if (definition->takes == TAKES_KINDS && shape[i] > kinds)
            shape[i] = ++kinds;
    }
    instance.shape = shape;
    return instance;
}

static void random_rank(mpz_t rank, const mpz_t count) {
    mpz_set_ui(rank, 0);
    for (size_t bits = 0; bits < mpz_sizeinbase(count, 2) + 30; bits += 30) {
        mpz_mul_2exp(rank, rank, 30);
        mpz_add_ui(rank, rank, (unsigned long)random_below(&seed, 1 << 30));
    }
    mpz_mod(rank, rank, count);
}

/* Seeks each rank separately, so that none of them comes from stepping. */
static Words read_window(const Subject *subject, const mpz_t from, int length) {
    sqlite3_str *ranks = sqlite3_str_new(NULL);
    mpz_t rank;
    mpz_init_set(rank, from);
    for (int i = 0; i < length; i++, mpz_add_ui(rank, rank, 1))
        sqlite3_str_appendf(ranks, "%s(%s)", i > 0 ? "," : "", shown_rank(rank));
    mpz_clear(rank);
    const char *sql = text_of("SELECT value FROM (VALUES %s) CROSS JOIN %s WHERE rank = column1",
                              finish_text(ranks), spell_table(subject));
    const Words words = read_members(subject->instance, sql);
    tally_check(&tally, words.count == length, "%.600s gives %d members", sql, words.count);
    return words;
}

/* Checks the members from `start` on, moved back if they would pass the end. Returns them. */
static Words check_window(Subject subject, const mpz_t count, const mpz_t start, bool is_brief) {
    int length = is_brief ? 2 : WINDOW;
    length = mpz_cmp_si(count, length) < 0 ? (int)mpz_get_si(count) : length;
    mpz_t first;
    mpz_init(first);
    mpz_sub_ui(first, count, (unsigned long)length);
    if (mpz_cmp(start, first) < 0)
        mpz_set(first, start);
    const int lead = mpz_sgn(first); /* `added` and `swap` need the member before */
    mpz_sub_ui(first, first, (unsigned long)lead);
    const Words read = read_window(&subject, first, lead + length);
    mpz_add_ui(first, first, (unsigned long)lead);
    check_succession(&subject, read);

    const Run run = {{read.count - lead, read.at + lead}, first, false, lead ? read.at : NULL};
    const Instance *instance = subject.instance;
    if (instance->n <= MOST_N_STYLED && choices_at(instance, 0) <= MOST_N_STYLED)
        subject.style = (Style)random_below(&seed, STYLE_LONG + 1);
    if (!style_applies(&subject))
        subject.style = STYLE_NUMBERED;
    if (run.members.count == length) {
        (is_brief ? check_scan_agrees : check_table_agrees)(&subject, &run);
        check_functions_agree(&subject, &run);
    }
    mpz_clear(first);
    return run.members;
}

static void check_wrap(const Subject *subject, Words head, Words tail) {
    if (subject->entry->is_shuffle || head.count < 1 || tail.count < 1)
        return;
    const char *parameters = spell_parameters(subject);
    const char *first = spell_value(subject, head.at[0]);
    const char *last = spell_value(subject, tail.at[tail.count - 1]);
    expect_sql(text_of("SELECT %s(%s, %Q), %s(%s, %Q)", spell_function(subject, "next"), parameters,
                       last, spell_function(subject, "prev"), parameters, first),
               text_of("'%s'|'%s'|\n", first, last));
}

static void check_all_windows(const Subject *subject, const mpz_t count, mpz_t rank) {
    static const unsigned powers[] = {32, 63, 64};
    const Words head = check_window(*subject, count, rank, true);
    check_wrap(subject, head, check_window(*subject, count, count, true));
    for (int i = 0; i < LENGTH_OF(powers) && mpz_sizeinbase(count, 2) > powers[i]; i++) {
        mpz_ui_pow_ui(rank, 2, powers[i]);
        mpz_sub_ui(rank, rank, WINDOW / 2);
        check_window(*subject, count, rank, false);
    }
    for (int i = 0; i < RANDOM_WINDOWS; i++) {
        random_rank(rank, count);
        check_window(*subject, count, rank, i > 0);
    }
}

static void check_size(const Entry *entry, Size size, bool is_brief) {
    const size_t mark = scratch_mark();
    const Instance instance = instance_of(entry->definition, size);
    const Subject subject = {entry, &instance, STYLE_NUMBERED};
    mpz_t count;
    mpz_t rank;
    mpz_inits(count, rank, NULL);
    if (entry_accepts(entry, &instance)) {
        count_members(&instance, count);
        check_count(&subject, count);
        if (is_brief) {
            random_rank(rank, count);
            check_window(subject, count, rank, true);
        } else {
            check_all_windows(&subject, count, rank);
        }
    }
    mpz_clears(count, rank, NULL);
    scratch_release(mark);
}

static size_t bits_of_count(const Definition *definition, Size size) {
    const size_t mark = scratch_mark();
    const Instance instance = instance_of(definition, size);
    mpz_t count;
    mpz_init(count);
    count_members(&instance, count);
    const size_t bits = mpz_sizeinbase(count, 2);
    mpz_clear(count);
    scratch_release(mark);
    return bits;
}

static Size size_with(int n, bool has_k) {
    return (Size){NULL, n, has_k ? (n < 60 ? n / 3 : 20) + 1 : NO_K, n};
}

/* The last size whose count is below 2^63 and the first at or above it; likewise for 2^64. */
static void check_word_boundaries(const Entry *entry, bool has_k) {
    if (entry->definition->k_rule == (has_k ? K_NEVER : K_REQUIRED))
        return;
    int checked = 0;
    for (size_t bits = 63; bits <= 64; bits++) {
        int below = 1;
        int above = 2;
        while (bits_of_count(entry->definition, size_with(above, has_k)) <= bits)
            above *= 2;
        while (above - below > 1) {
            const int n = (below + above) / 2;
            *(bits_of_count(entry->definition, size_with(n, has_k)) > bits ? &above : &below) = n;
        }
        for (int n = below > checked ? below : checked + 1; n <= above; checked = n++)
            check_size(entry, size_with(n, has_k), false);
    }
}

static void check_entry(const Entry *entry) {
    /* The models of the others are too slow to search with, so their sizes are listed. */
    if (!(entry->definition->features & HAS_PARTS) &&
        entry->definition->count != count_distinct_set_partitions) {
        check_word_boundaries(entry, false);
        check_word_boundaries(entry, true);
    }
    for (int i = 0; i < LENGTH_OF(sizes); i++)
        if (strcmp(sizes[i].table, entry->definition->table) == 0)
            check_size(entry, sizes[i], entry->is_shuffle);
    for (int i = 0; i < LENGTH_OF(promised); i++)
        if (strcmp(promised[i].table, entry->definition->table) == 0 && !entry->is_shuffle)
            check_size(entry, promised[i], true);
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    for_each_entry(check_entry);
    for_each_entry_with_parts(check_entry);
    return harness_close("large families");
}
