/* The size of each family, by the plainest formula or recurrence. */
#include "properties/model.h"

static mpz_t *row_open(int last) {
    mpz_t *row = scratch(last + 1, sizeof *row);
    for (int i = 0; i <= last; i++)
        mpz_init_set_ui(row[i], i == 0);
    return row;
}

/* Frees a row, keeping the sum of its cells from `from` on. */
static void row_close(mpz_t *row, int from, int last, mpz_t sum) {
    mpz_set_ui(sum, 0);
    for (int i = 0; i <= last; i++) {
        if (i >= from)
            mpz_add(sum, sum, row[i]);
        mpz_clear(row[i]);
    }
}

static void times(mpz_t count, int factor) {
    mpz_mul_si(count, count, factor);
}

static void choose(mpz_t count, int n, int k) {
    for (int i = 1; i <= k; i++) {
        times(count, n - i + 1);
        mpz_divexact_ui(count, count, (unsigned long)i);
    }
}

void count_subsets(const Instance *instance, mpz_t count) {
    for (int i = 0; i < instance->n; i++)
        times(count, 2);
}

void count_ksubsets(const Instance *instance, mpz_t count) {
    choose(count, instance->n, instance->k);
}

void count_permutations(const Instance *instance, mpz_t count) {
    for (int i = 0; i < length_of(instance); i++)
        times(count, instance->n - i);
}

void count_kmultisets(const Instance *instance, mpz_t count) {
    choose(count, instance->n + instance->k - 1, instance->k);
}

static int *multiplicities(const Instance *instance) {
    int *copies = scratch(instance->n, sizeof *copies);
    for (int i = 0; i < instance->n; i++)
        copies[instance->shape[i] - 1]++;
    return copies;
}

/* A coefficient of the product, over the kinds, of 1 + x + ... + x^copies. */
void count_distinct_ksubsets(const Instance *instance, mpz_t count) {
    const int *copies = multiplicities(instance);
    mpz_t *ways = row_open(instance->k);
    for (int kind = 0; kind < instance->n; kind++)
        for (int size = instance->k; size > 0; size--)
            for (int taken = 1; taken <= copies[kind] && taken <= size; taken++)
                mpz_add(ways[size], ways[size], ways[size - taken]);
    row_close(ways, instance->k, instance->k, count);
}

/* Each kind in turn chooses its places: among all n, or else among the places so far. */
void count_distinct_permutations(const Instance *instance, mpz_t count) {
    const int *copies = multiplicities(instance);
    if (instance->k == NO_K) {
        for (int kind = 0, places = instance->n; places > 0; places -= copies[kind++])
            choose(count, places, copies[kind]);
        return;
    }
    mpz_t *ways = row_open(instance->k);
    for (int kind = 0; kind < instance->n; kind++) {
        for (int size = instance->k; size > 0; size--) {
            for (int taken = 1; taken <= copies[kind] && taken <= size; taken++) {
                mpz_bin_uiui(count, (unsigned long)size, (unsigned long)taken);
                mpz_addmul(ways[size], ways[size - taken], count);
            }
        }
    }
    row_close(ways, instance->k, instance->k, count);
}

/* D(n) = n D(n-1) + (-1)^n */
void count_derangements(const Instance *instance, mpz_t count) {
    for (int n = 1; n <= instance->n; n++) {
        times(count, n);
        (n % 2 ? mpz_sub_ui : mpz_add_ui)(count, count, 1);
    }
}

void count_circular_permutations(const Instance *instance, mpz_t count) {
    for (int others = 1; others < instance->n; others++)
        times(count, others);
}

void count_tuples(const Instance *instance, mpz_t count) {
    for (int i = 0; i < length_of(instance); i++)
        times(count, choices_at(instance, i));
}

/* S(n, k) = k S(n-1, k) + S(n-1, k-1) */
void count_set_partitions(const Instance *instance, mpz_t count) {
    const int most = length_of(instance);
    mpz_t *stirling = row_open(most);
    for (int n = 1; n <= instance->n; n++) {
        for (int k = most; k > 0; k--) {
            times(stirling[k], k);
            mpz_add(stirling[k], stirling[k], stirling[k - 1]);
        }
        mpz_set_ui(stirling[0], 0);
    }
    row_close(stirling, instance->k, most, count);
}

/* Sub-multisets are numbered in mixed radix, so that adding two adds their numbers. */
static bool fit_together(const int *copies, int a, int b) {
    for (; a > 0 && b > 0; a /= *copies + 1, b /= *copies + 1, copies++)
        if (a % (*copies + 1) + b % (*copies + 1) > *copies)
            return false;
    return true;
}

/* Each possible block in turn may be used any number of times. */
void count_distinct_set_partitions(const Instance *instance, mpz_t count) {
    const int *copies = multiplicities(instance);
    if (instance->n == 0 || copies[instance->n - 1] > 0) {
        count_set_partitions(instance, count);
        return;
    }
    const int step = instance->k != NO_K;
    const int layers = step ? instance->k + 1 : 1;
    int portions = 1;
    for (int kind = 0; kind < instance->n; kind++)
        portions *= copies[kind] + 1;
    mpz_t *ways = row_open(portions * layers - 1);
    for (int block = 1; block < portions; block++) {
        for (int others = 0; others + block < portions; others++) {
            const bool fits = fit_together(copies, block, others);
            for (int to = (others + block) * layers + step, j = 0; fits && j + step < layers; j++)
                mpz_add(ways[to + j], ways[to + j], ways[others * layers + j]);
        }
    }
    row_close(ways, portions * layers - 1, portions * layers - 1, count);
}

/* Line everyone up, then forget the order within each group and among groups of one size. */
void count_groupings(const Instance *instance, mpz_t count) {
    const int *groups = groups_by_size(instance);
    mpz_fac_ui(count, (unsigned long)instance->n);
    for (int size = 1; size <= instance->n; size++)
        for (int group = 1; group <= groups[size]; group++)
            for (int member = 1; member <= size; member++)
                mpz_divexact_ui(count, count,
                                (unsigned long)(member < size ? member : member * group));
    if (groups[0] > 0 || (instance->k == 0 && instance->n > 0))
        mpz_set_ui(count, 0);
}

/* By conjugation, exactly k parts is a largest part of k: the rest has parts up to k. */
void count_int_partitions(const Instance *instance, mpz_t count) {
    const int rest = instance->k == NO_K ? instance->n : instance->n - instance->k;
    if (rest < 0) {
        mpz_set_ui(count, 0);
        return;
    }
    mpz_t *ways = row_open(rest);
    for (int part = 1; part <= length_of(instance); part++)
        for (int sum = part; sum <= rest; sum++)
            mpz_add(ways[sum], ways[sum], ways[sum - part]);
    row_close(ways, rest, rest, count);
}

/* Each of the n - 1 gaps between units is cut or not. */
void count_compositions(const Instance *instance, mpz_t count) {
    if (instance->k == NO_K)
        count_subsets(&(Instance){.n = instance->n - 1}, count);
    else if (instance->n == 0 || instance->k == 0)
        mpz_set_ui(count, instance->n == instance->k);
    else
        choose(count, instance->n - 1, instance->k - 1);
}

void count_weak_compositions(const Instance *instance, mpz_t count) {
    count_compositions(&(Instance){.n = instance->n + instance->k, .k = instance->k}, count);
}

/* Each part in turn is used some number of times, and in an ordered sum chooses its places. */
static void count_from_parts(const Instance *instance, bool is_ordered, mpz_t count) {
    const int *copies = copies_of_parts(instance);
    const int n = instance->n;
    const int step = is_ordered || instance->k != NO_K;
    const int layers = step ? length_of(instance) + 1 : 1;
    mpz_t *ways = row_open((n + 1) * layers - 1);
    for (int part = 0; part <= n; part++) {
        for (int cell = (n + 1) * layers - 1; copies[part] > 0 && cell > 0; cell--) {
            const int size = cell % layers;
            for (int t = 1; t <= copies[part] && t * step <= size && t * part <= cell / layers;
                 t++) {
                const int from = cell - t * (part * layers + step);
                if (mpz_sgn(ways[from]) == 0)
                    continue;
                mpz_bin_uiui(count, (unsigned long)size, is_ordered ? (unsigned long)t : 0);
                mpz_addmul(ways[cell], ways[from], count);
            }
        }
    }
    row_close(ways, n * layers + (instance->k == NO_K ? 0 : instance->k), (n + 1) * layers - 1,
              count);
}

void count_partitions_from_parts(const Instance *instance, mpz_t count) {
    count_from_parts(instance, false, count);
}

void count_compositions_from_parts(const Instance *instance, mpz_t count) {
    count_from_parts(instance, true, count);
}
