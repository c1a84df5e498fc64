#include "properties/distribution_model.h"

#include <math.h>
#include <string.h>

static void add_shifted(mpz_t *to, mpz_t *from, int size, int shift) {
    for (int total = size - 1; total >= shift; total--)
        if (mpz_sgn(from[total - shift]))
            mpz_add(to[total], to[total], from[total - shift]);
}

static int copies_from(const int *items, int first, int n, int value) {
    int copies = 0;
    for (int i = first; i < n; i++)
        copies += items[i] == value;
    return copies;
}

/* Row j holds the ways to make j picks. */
static void fill_rows(Draw draw, const int *items, int n, int k, mpz_t *rows, int size) {
    for (int j = 1; draw == DRAW_TUPLE && j <= k; j++)
        for (int i = 0; i < n; i++)
            add_shifted(rows + j * size, rows + (j - 1) * size, size, items[i]);
    for (int i = 0; i < n && draw != DRAW_TUPLE; i++) {
        int most = draw == DRAW_AGAIN ? k : 1;
        if (draw == DRAW_DISTINCT) /* the last item of each kind stands for them all */
            most = copies_from(items, i, n, items[i]) > 1 ? 0 : copies_from(items, 0, n, items[i]);
        if (draw == DRAW_ANY)
            add_shifted(rows, rows, size, items[i]);
        for (int j = k; j > 0; j--)
            for (int picks = 1; picks <= most && picks <= j; picks++)
                add_shifted(rows + j * size, rows + (j - picks) * size, size, picks * items[i]);
    }
}

Counts counts_of(Draw draw, const int *items, int n, int k) {
    int largest = 0;
    for (int i = 0; i < n; i++)
        largest = items[i] > largest ? items[i] : largest;
    Counts counts = {.size = largest * (draw == DRAW_ANY ? n : k) + 1};
    k = draw == DRAW_ANY ? 0 : k;
    mpz_t *rows = scratch((k + 1) * counts.size, sizeof *rows);
    for (int i = 0; i < (k + 1) * counts.size; i++)
        mpz_init(rows[i]);
    mpz_set_ui(rows[0], 1);
    fill_rows(draw, items, n, k, rows, counts.size);
    for (int i = 0; i < k * counts.size; i++)
        mpz_clear(rows[i]);
    counts.ways = rows + k * counts.size;
    mpz_init(counts.all);
    for (int total = 0; total < counts.size; total++)
        mpz_add(counts.all, counts.all, counts.ways[total]);
    return counts;
}

void counts_free(Counts *counts) {
    for (int total = 0; total < counts->size; total++)
        mpz_clear(counts->ways[total]);
    mpz_clear(counts->all);
}

/* The sign of a / b less the midpoint of two doubles. */
static int side_of_midpoint(const mpz_t a, const mpz_t b, double low, double high) {
    mpq_t sum;
    mpq_t other;
    mpq_inits(sum, other, NULL);
    mpq_set_d(sum, low);
    mpq_set_d(other, high);
    mpq_add(sum, sum, other);
    mpz_mul(mpq_numref(other), a, mpq_denref(sum));
    mpz_mul_2exp(mpq_numref(other), mpq_numref(other), 1);
    mpz_mul(mpq_numref(sum), mpq_numref(sum), b);
    const int side = mpz_cmp(mpq_numref(other), mpq_numref(sum));
    mpq_clears(sum, other, NULL);
    return side;
}

bool is_nearest_double(double share, const mpz_t a, const mpz_t b) {
    uint64_t bits = 0;
    memcpy(&bits, &share, sizeof bits);
    const int below = side_of_midpoint(a, b, nextafter(share, -1), share);
    const int above = side_of_midpoint(a, b, share, nextafter(share, 2));
    return bits % 2 == 0 ? below >= 0 && above <= 0 : below > 0 && above < 0;
}
