#include "properties/chi_square.h"

#include <math.h>
#include <stdio.h>

/* Too even is as suspect as too uneven. A fair shuffle fails one test in 16,000. */
#define MOST_DEVIATIONS 4.0

double pearson(const int *cells, int count, double expected) {
    double statistic = 0;
    for (int i = 0; i < count; i++)
        statistic += (cells[i] - expected) * (cells[i] - expected) / expected;
    return statistic;
}

/* The cube root of a chi-square variable is close to normal (Wilson and Hilferty). */
void judge(const char *what, double statistic, int freedom) {
    const double variance = 2.0 / (9.0 * freedom);
    const double z = (cbrt(statistic / freedom) - 1 + variance) / sqrt(variance);
    printf("  %-50s chi-square %8.1f, df %5d, z %+.2f\n", what, statistic, freedom, z);
    tally_check(&tally, fabs(z) < MOST_DEVIATIONS, "%s: not uniform", what);
}

const int *draw(const char *column, const char *rest, int seeds, int per_seed, int bound) {
    sqlite3_stmt *query = prepare(
        text_of("WITH seeds(seed) AS (SELECT 0 UNION ALL SELECT seed + 1 FROM seeds LIMIT %d) "
                "SELECT %s FROM seeds CROSS JOIN %s",
                seeds, column, rest));
    int *numbers = scratch(seeds * per_seed, sizeof *numbers);
    for (int i = 0; i < seeds * per_seed; i++) {
        numbers[i] = sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_int(query, 0) : -1;
        if (numbers[i] < 0 || numbers[i] >= bound)
            give_up("FAIL %s: row %d is missing or out of range", rest, i);
    }
    tally_check(&tally, sqlite3_step(query) == SQLITE_DONE, "%s: too many rows", rest);
    sqlite3_finalize(query);
    return numbers;
}
