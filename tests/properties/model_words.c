/* The families of rotations and of brackets: which words belong, and how many. */
#include "properties/model.h"

/* The word against itself read from `start`. */
static int compare_with_rotation(Word word, int start) {
    for (int i = 0; i < word.size; i++)
        if (word.at[i] != word.at[(start + i) % word.size])
            return word.at[i] - word.at[(start + i) % word.size];
    return 0;
}

bool is_necklace(const Instance *instance, Word word) {
    bool ok = word.size == instance->k;
    for (int start = 1; ok && start < word.size; start++)
        ok = compare_with_rotation(word, start) <= 0;
    return ok;
}

bool is_lyndon_word(const Instance *instance, Word word) {
    bool ok = word.size == instance->k && word.size > 0;
    for (int start = 1; ok && start < word.size; start++)
        ok = compare_with_rotation(word, start) < 0;
    return ok;
}

bool begins_dyck_word(const Instance *instance, Word word) {
    int seen[2] = {0, 0};
    for (int i = 0; i < word.size; i++) {
        if (word.at[i] != 0 && word.at[i] != 1)
            return false;
        seen[word.at[i]]++;
        if (seen[1] > seen[0])
            return false;
    }
    return seen[0] <= instance->n;
}

bool is_dyck_word(const Instance *instance, Word word) {
    return word.size == 2 * instance->n;
}

/* Every word of length k repeats one of the d rotations of a Lyndon word, for one d that divides k.
 * And every necklace repeats one such Lyndon word. */
static void count_by_period(const Instance *instance, int least_period, mpz_t count) {
    mpz_t *lyndon = scratch(instance->k + 1, sizeof *lyndon);
    mpz_set_ui(count, 0);
    for (int length = 1; length <= instance->k; length++) {
        mpz_init(lyndon[length]);
        if (instance->k % length != 0)
            continue;
        mpz_ui_pow_ui(lyndon[length], (unsigned long)instance->n, (unsigned long)length);
        for (int period = 1; period < length; period++)
            if (length % period == 0)
                mpz_submul_ui(lyndon[length], lyndon[period], (unsigned long)period);
        mpz_divexact_ui(lyndon[length], lyndon[length], (unsigned long)length);
        if (length >= least_period)
            mpz_add(count, count, lyndon[length]);
    }
    for (int length = 1; length <= instance->k; length++)
        mpz_clear(lyndon[length]);
}

void count_necklaces(const Instance *instance, mpz_t count) {
    if (instance->k > 0)
        count_by_period(instance, 1, count);
}

void count_lyndon_words(const Instance *instance, mpz_t count) {
    count_by_period(instance, instance->k, count);
}

/* C(n) = C(n-1) (4n - 2) / (n + 1) */
void count_dyck_words(const Instance *instance, mpz_t count) {
    for (unsigned long n = 1; n <= (unsigned long)instance->n; n++) {
        mpz_mul_ui(count, count, 4 * n - 2);
        mpz_divexact_ui(count, count, n + 1);
    }
}
