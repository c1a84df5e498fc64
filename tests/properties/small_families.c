/* Every ordering of every family, in full, against brute force. */
#include "properties/agreement.h"

#include <string.h>

enum {
    LARGEST_N = 11,
    LARGEST_N_STYLED = 6,
    LARGEST_N_GROUPED = 7,
    LISTS_OF_PARTS = 150,
    EVERY_K_UP_TO = 5,     /* even above n */
    EVERY_SHAPE_UP_TO = 4, /* items; for axes, one fewer */
    MOST_NUMBERED = 130,   /* members */
    MOST_IN_EVERY_STYLE = 36
};

static uint64_t seed = 1;

/* Where the model gives no order, the scan's is taken, once it is seen to hold each member once. */
static Words order_as_scanned(const Subject *subject, Words members) {
    const Instance *instance = subject->instance;
    const Words scanned =
        read_members(instance, text_of("SELECT value FROM %s", spell_table(subject)));
    const Words sorted =
        sorted_words(instance, &(Order){.compare = compare_as_dictionary}, scanned);
    bool ok = sorted.count == members.count;
    for (int i = 0; ok && i < members.count; i++)
        ok = compare_as_dictionary(instance, sorted.at[i], members.at[i]) == 0;
    tally_check(&tally, ok, "%s does not list each member once", spell_table(subject));
    return scanned;
}

static void check_listing(const Entry *entry, const Instance *instance, const mpz_t count,
                          bool in_every_style) {
    Subject subject = {entry, instance, STYLE_NUMBERED};
    const Words members = list_members(instance);
    tally_check(&tally, mpz_cmp_si(count, members.count) == 0,
                "the model's count and listing disagree on %s", spell_table(&subject));
    mpz_t zero;
    mpz_init(zero);
    const Run run = {entry->order ? sorted_words(instance, entry->order, members)
                                  : order_as_scanned(&subject, members),
                     zero, true, NULL};
    check_succession(&subject, run.members);
    for (; subject.style < (in_every_style ? STYLE_COUNT : STYLE_SHORT); subject.style++) {
        if (!style_applies(&subject))
            continue;
        check_count(&subject, count);
        check_table_agrees(&subject, &run);
        check_functions_agree(&subject, &run);
    }
    mpz_clear(zero);
}

static void check_if_within(const Entry *entry, const Instance *instance, int most_members) {
    if (!entry_accepts(entry, instance))
        return;
    const size_t mark = scratch_mark();
    mpz_t count;
    mpz_init(count);
    count_members(instance, count);
    /* Shuffle sees only the count, so it needs fewer cases. */
    const int most_styled = entry->is_shuffle ? MOST_IN_EVERY_STYLE / 6 : MOST_IN_EVERY_STYLE;
    if (mpz_cmp_si(count, most_members) <= 0)
        check_listing(entry, instance, count,
                      mpz_cmp_si(count, most_styled) <= 0 && instance->n <= LARGEST_N_STYLED);
    mpz_clear(count);
    scratch_release(mark);
}

static void check_every_k(const Entry *entry, int n, const int *shape) {
    for (int k = NO_K; k <= n || k <= EVERY_K_UP_TO; k++)
        check_if_within(entry, &(Instance){entry->definition, n, k, shape, NULL},
                        entry->is_shuffle ? MOST_IN_EVERY_STYLE : MOST_NUMBERED);
}

/* The patterns of equal items among n are the set partitions of n. */
static void check_kinds(const Entry *entry) {
    static const int larger[][8] = {
        {1, 2, 1, 1, 3, 2, 1, 1}, {1, 1, 1, 1, 2, 2, 2, 2}, {1, 2, 3, 4, 5, 3, 3, 1}};
    for (int n = 0; n <= EVERY_SHAPE_UP_TO; n++) {
        const Words patterns =
            list_members(&(Instance){find_definition("set_partitions"), n, NO_K, NULL, NULL});
        for (int i = 0; i < patterns.count; i++)
            check_every_k(entry, n, patterns.at[i].at);
    }
    for (int i = 0; i < LENGTH_OF(larger); i++)
        for (int n = EVERY_SHAPE_UP_TO + 1; n <= LENGTH_OF(larger[i]); n++)
            check_every_k(entry, n, larger[i]);
}

/* Every list of a few axes, each of length 0 to 3. */
static void check_axes(const Entry *entry) {
    static const int longer[] = {2, 1, 4, 1, 1, 3, 2, 5};
    for (int n = 0; n < EVERY_SHAPE_UP_TO; n++) {
        const Words lists = list_members(&(Instance){find_definition("ktuples"), 4, n, NULL, NULL});
        for (int i = 0; i < lists.count; i++) {
            for (int axis = 0; axis < n; axis++)
                lists.at[i].at[axis]--;
            check_every_k(entry, n, lists.at[i].at);
        }
    }
    for (int n = EVERY_SHAPE_UP_TO; n <= LENGTH_OF(longer); n++)
        check_every_k(entry, n, longer);
}

/* Every list of sizes, the largest first and then the others in ascending order. */
static void check_group_sizes(const Entry *entry) {
    for (int n = 0; n <= LARGEST_N_GROUPED; n++) {
        const Words lists =
            list_members(&(Instance){find_definition("int_partitions"), n, NO_K, NULL, NULL});
        for (Word *sizes = lists.at; sizes < lists.at + lists.count; sizes++) {
            for (int low = 1, high = sizes->size - 1; low < high; low++, high--) {
                const int kept = sizes->at[low];
                sizes->at[low] = sizes->at[high];
                sizes->at[high] = kept;
            }
            check_if_within(entry, &(Instance){entry->definition, n, sizes->size, NULL, sizes},
                            entry->is_shuffle ? MOST_IN_EVERY_STYLE : 2 * MOST_NUMBERED);
        }
    }
}

/* A range of sizes gives the same rows when the table is told of it, in both directions. */
static void check_size_bounds(const Entry *entry, const Instance *instance) {
    const char *table = spell_table(&(Subject){entry, instance, STYLE_NUMBERED});
    for (int i = 0; i < 2; i++) {
        const char *sql = "SELECT rank, value FROM %s WHERE %csize BETWEEN %d AND %d AND rank >= "
                          "%d ORDER BY rank %s";
        const int low = random_below(&seed, instance->n / 2 + 1);
        const int high = low + random_below(&seed, 4);
        const int first = random_below(&seed, 3);
        const char *direction = i ? "DESC" : "";
        expect_sql(text_of(sql, table, ' ', low, high, first, direction),
                   rows_of_sql(text_of(sql, table, '+', low, high, first, direction)));
    }
}

/* Parts at random: 1..m, or a list with gaps and repeats, some with a common divisor or with 0. */
static void check_parts(const Entry *entry) {
    for (int i = 0; i < (entry->is_shuffle ? LISTS_OF_PARTS / 10 : LISTS_OF_PARTS); i++) {
        const size_t mark = scratch_mark();
        const int k = i % 2 ? random_below(&seed, 6) : NO_K;
        const int unit = i % 7 == 0 ? 2 : 1;
        const int spread = 2 + random_below(&seed, 7);
        const Word parts = {random_below(&seed, 9), scratch(9, sizeof(int))};
        for (int j = 0; j < parts.size; j++)
            parts.at[j] = i % 3 == 0 ? j + 1 : unit * (random_below(&seed, spread) + (k == NO_K));
        const Instance instance = {entry->definition, random_below(&seed, 15), k, NULL, &parts};
        check_if_within(entry, &instance, MOST_IN_EVERY_STYLE);
        if (k == NO_K && instance.n <= LARGEST_N)
            check_size_bounds(entry, &instance);
        scratch_release(mark);
    }
}

/* Larger listings, most of them with numbers that gain a digit in the middle of the text. */
static void check_chosen_sizes(const Entry *entry) {
    static const struct {
        const char *table;
        int n, k, shape[3];
    } sizes[] = {
        {"ksubsets", 1001, 1, {0}},         {"ksubsets", 11, 5, {0}},
        {"permutations", 6, NO_K, {0}},     {"permutations", 11, 3, {0}},
        {"derangements", 6, NO_K, {0}},     {"tuples", 3, NO_K, {2, 101, 2}},
        {"tuples", 2, NO_K, {1001, 2}},     {"ktuples", 4, 4, {0}},
        {"kmultisets", 11, 3, {0}},         {"set_partitions", 7, NO_K, {0}},
        {"set_partitions", 7, 4, {0}},      {"int_partitions", 20, NO_K, {0}},
        {"int_partitions", 24, 6, {0}},     {"int_partitions", 102, 3, {0}},
        {"compositions", 10, NO_K, {0}},    {"compositions", 102, 2, {0}},
        {"weak_compositions", 101, 2, {0}}, {"groupings", 8, 3, {0}},
        {"groupings", 11, 2, {0}},          {"necklaces", 2, 12, {0}},
        {"necklaces", 11, 3, {0}},          {"lyndon_words", 4, 6, {0}},
        {"dyck_words", 7, NO_K, {0}},
    };
    for (int i = 0; i < LENGTH_OF(sizes); i++) {
        if (strcmp(sizes[i].table, entry->definition->table) == 0 && !entry->is_shuffle)
            check_if_within(
                entry, &(Instance){entry->definition, sizes[i].n, sizes[i].k, sizes[i].shape, NULL},
                INT32_MAX);
    }
}

static void check_entry(const Entry *entry) {
    if (entry->definition->takes == TAKES_KINDS)
        check_kinds(entry);
    else if (entry->definition->takes == TAKES_AXES)
        check_axes(entry);
    else
        for (int n = 0; n <= LARGEST_N; n++)
            check_every_k(entry, n, NULL);
    if (entry->definition->features & HAS_GROUPS)
        check_group_sizes(entry);
    check_chosen_sizes(entry);
}

/* With an item this long, room for the text is measured row by row. */
static void check_long_item(const Entry *entry) {
    const Definition *definition = entry->definition;
    if (definition->takes != TAKES_SOURCE)
        return;
    const char *sql =
        "SELECT replace(value, %s, '') FROM %s(json_array(1, %s, 22, 333)%s%s) LIMIT 8";
    const char *queries[2];
    for (int i = 0; i < 2; i++) {
        const char *item = i == 0 ? "'x'" : "printf('%.*c', 300000, 'x')";
        queries[i] =
            text_of(sql, item, definition->table, item,
                    definition->k_rule == K_REQUIRED ? ", 4" : "", ordering_arguments(entry));
    }
    expect_sql(queries[1], rows_of_sql(queries[0]));
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    for_each_entry(check_entry);
    for_each_entry_with_parts(check_parts);
    for_each_entry(check_long_item);
    return harness_close("small families");
}
