/* Chi-square tests of `shuffle` over consecutive seeds. The seeds are fixed and the output is
 * frozen, so the statistics never vary from run to run. */
#include "properties/chi_square.h"

/* The whole order of a family of n members, for each seed. */
static const int *draw_orders(int n, int seeds) {
    const int *orders = draw("e1 - 1", text_of("ksubsets(%d, 1, 'shuffle', seed)", n), seeds, n, n);
    int *times_seen = scratch(n, sizeof *times_seen);
    for (int i = 0; i < seeds * n; i++)
        if (times_seen[orders[i]]++ != i / n)
            give_up("FAIL with %d members and seed %d, one comes twice", n, i / n);
    return orders;
}

static void check_orders_of_five(void) {
    enum { N = 5, ORDERS = 120, SEEDS = 24000 };
    const int *order = draw_orders(N, SEEDS);
    int cells[ORDERS] = {0};
    for (int seed = 0; seed < SEEDS; seed++, order += N) {
        int rank = 0;
        for (int i = 0; i < N; i++) {
            rank *= N - i;
            for (int j = i + 1; j < N; j++)
                rank += order[j] < order[i];
        }
        cells[rank]++;
    }
    judge("orders of 5 members", pearson(cells, ORDERS, (double)SEEDS / ORDERS), ORDERS - 1);
}

static void check_element(const char *what, const char *column, const char *rank) {
    enum { N = 30, SEEDS = 9000 };
    const int *drawn = draw(
        column, text_of("permutations(30, 'shuffle', seed) WHERE rank = %s", rank), SEEDS, 1, N);
    int cells[N] = {0};
    for (int seed = 0; seed < SEEDS; seed++)
        cells[drawn[seed]]++;
    judge(what, pearson(cells, N, (double)SEEDS / N), N - 1);
}

/* A seed fills a cell at most once, with chance 1/n, so either table's sum has the mean of a
 * chi-square with (n - 1)^2 degrees of freedom: the first after scaling. */
static void check_places_and_neighbours(int n, int seeds) {
    const int *orders = draw_orders(n, seeds);
    int *places = scratch(n * n, sizeof *places);
    int *pairs = scratch(n * (n - 1), sizeof *pairs);
    for (int i = 0; i < seeds * n; i++) {
        places[i % n * n + orders[i]]++;
        if (i % n > 0)
            pairs[((orders[i] - orders[i - 1] + n) % n - 1) * n + orders[i]]++;
    }
    const double expected = (double)seeds / n;
    const int freedom = (n - 1) * (n - 1);
    judge(text_of("%d members by position", n), pearson(places, n * n, expected) * (n - 1) / n,
          freedom);
    judge(text_of("%d members, adjacent pairs", n), pearson(pairs, n * (n - 1), expected), freedom);
}

int main(int argc, char **argv) {
    harness_open(argc, argv);
    check_orders_of_five();
    check_element("permutations(30), first row, first element", "e1 - 1", "0");
    check_element("permutations(30), first row, last element", "(value ->> 29) - 1", "0");
    check_element("permutations(30), last row, first element", "e1 - 1",
                  "'265252859812191058636308479999999'");
    check_places_and_neighbours(256, 2560);
    check_places_and_neighbours(257, 2570);
    /* Each member once, where the number of bits changes. */
    for (int power = 512; power <= 4096; power *= 2)
        for (int n = power - 1; n <= power + 1; n++)
            draw_orders(n, 2);
    return harness_close("uniformity");
}
