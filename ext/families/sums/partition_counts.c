/* Counting integer partitions by Gaussian binomials.
 *
 * With exactly k parts, take one from each: that leaves a sum m in at most j parts, each at most
 * c. Without k, j is unbounded. A table over m, j and c would be cubic, but the count is the
 * coefficient of q^m in a Gaussian binomial, which the q-binomial theorem expands as
 *
 *     sum over t of  (-1)^t q^(tc + t(t+1)/2) / ((q)_t (q)_(j-t)),
 *
 * where (q)_t = (1-q)(1-q^2)...(1-q^t). Here c only shifts the terms, and t stays below sqrt(2m).
 * So the table has a row of coefficients for each t and u = j - t, found through Space.words. */
#include "families/sums/partition_counts.h"

#include "core/limits.h"
#include "core/number/estimate.h"
#include "core/number/grid.h"

#include <math.h>

static Element free_sum(const Shape *shape) {
    return shape->k == NO_K ? shape->n : shape->n - shape->k;
}

/* Sets the first `count` cells to the partition numbers, by Euler's pentagonal recurrence. */
static void fill_partition_numbers(const NumberGrid *series, size_t count) {
    const size_t width = series->width;
    grid_clear(series, 0, count);
    grid_set(series, 0, NUMBER(1));
    for (size_t m = 1; m < count; m++) {
        mp_limb_t *sum = grid_limbs(series, m);
        for (size_t i = 1, pentagonal = 1; pentagonal <= m; pentagonal += 3 * i++ + 1) {
            limbs_add(sum, sum - pentagonal * width, width, i % 2 == 0);
            if (pentagonal + i <= m)
                limbs_add(sum, sum - (pentagonal + i) * width, width, i % 2 == 0);
        }
    }
}

/* Bounds the ways to write m with parts in `colours` colours, of at most k sorts in all. The
 * first bound is p(m) < exp(pi sqrt(2m/3)), and grows with the colours. */
static double bound_bits(const Shape *shape, double m, double colours) {
    const double any_parts = 3.701 * sqrt(colours * m);
    if (shape->k == NO_K || shape->k == 0)
        return any_parts;
    return fmin(any_parts, log2_binomial(m + shape->k - 1, shape->k - 1));
}

double partitions_estimate_bits(const Shape *shape) {
    return bound_bits(shape, free_sum(shape), 1);
}

static bool has_any_parts(const Shape *shape) {
    return shape->k == NO_K || shape->k >= free_sum(shape);
}

static bool check_counting_work(const Shape *shape, Error *error) {
    const double m = free_sum(shape);
    const double additions = has_any_parts(shape) ? 1.1 * m * sqrt(m) : m * shape->k;
    const double steps = additions * (1 + partitions_estimate_bits(shape) / 256);
    if (m > MAX_PARTITIONED_SUM)
        return REFUSE(error, "counting partitions of %.0f exceeds the limit of %d", m,
                      MAX_PARTITIONED_SUM);
    if (steps > MAX_COUNTING_STEPS)
        return REFUSE(error, "counting would take %.0f steps, which exceeds the limit of %d", steps,
                      MAX_COUNTING_STEPS);
    return true;
}

bool partitions_count(Space *space, Number *count, Error *error) {
    const Shape *shape = &space->shape;
    const size_t terms = (size_t)free_sum(shape) + 1;
    NumberGrid series = {0};
    if (!check_counting_work(shape, error) ||
        !grid_reserve(&series, (double)terms, partitions_estimate_bits(shape), error))
        return false;
    if (has_any_parts(shape))
        fill_partition_numbers(&series, terms);
    else
        grid_gaussian_binomial(&series, terms, (size_t)shape->k, terms);
    number_copy(count, GRID_CELL(&series, terms - 1));
    RELEASE(series.limbs);
    return true;
}

/* Rows for u = 0..k. Without k, one row stands for an unbounded u. */
static Element last_row(const Shape *shape) {
    return GREATER(shape->k, 0);
}

static size_t row_index(const Shape *shape, Element t, Element u) {
    return (size_t)t * ((size_t)last_row(shape) + 1) + (size_t)u;
}

/* The last coefficient that can be asked of a row; negative if none. The parts descend, so the
 * last j of them hold at most j/k of the sum, and their cap is at least their mean. */
static int64_t row_degree(const Shape *shape, Element t, Element u) {
    const int64_t m = free_sum(shape);
    return (shape->k > 0 ? m * u / shape->k : m) - (int64_t)t * (t + 1) / 2;
}

static Element last_u(const Shape *shape, Element t) {
    return shape->k == NO_K ? 0 : shape->k - t;
}

static bool has_rows(const Shape *shape, Element t) {
    return last_u(shape, t) >= 0 && row_degree(shape, t, last_u(shape, t)) >= 0;
}

static bool plan_table(Space *space, Error *error) {
    const Shape *shape = &space->shape;
    TablePlan plan = {0};
    bool fits = true;
    Element t = 0;
    for (; fits && has_rows(shape, t); t++) {
        for (Element u = last_u(shape, t); fits && u >= 0 && row_degree(shape, t, u) >= 0; u--) {
            const double degree = (double)row_degree(shape, t, u);
            fits = table_plan_add(&plan, degree + 1, bound_bits(shape, degree, 2));
        }
    }
    return number_table_open(&space->table, &plan, error) &&
           RESERVE(space->words, row_index(shape, t, 0), error);
}

static bool append_row(Space *space, const NumberGrid *series, Element t, Element u, Error *error) {
    const int64_t degree = row_degree(&space->shape, t, u);
    space->words.at[row_index(&space->shape, t, u)] = space->table.count;
    Number view = {0};
    for (int64_t i = 0; i <= degree; i++)
        if (!number_table_append(&space->table, grid_view(series, (size_t)i, &view), error))
            return false;
    return true;
}

/* The series for u = 0 leads to the next one too, so a copy of it is kept after the working one. */
bool partitions_prepare(Space *space, Error *error) {
    const Shape *shape = &space->shape;
    const size_t copy = (size_t)free_sum(shape) + 1;
    NumberGrid series = {0};
    bool ok = check_counting_work(shape, error) && plan_table(space, error) &&
              grid_open(&series, 2.0 * (double)copy, bound_bits(shape, free_sum(shape), 2), error);
    for (Element t = 0; ok && has_rows(shape, t); t++) {
        const size_t terms = (size_t)row_degree(shape, t, last_u(shape, t)) + 1;
        grid_copy(&series, 0, copy, terms);
        if (t > 0)
            grid_apply_part(&series, terms, (size_t)t, false);
        else if (shape->k == NO_K)
            fill_partition_numbers(&series, terms);
        else
            grid_set(&series, 0, NUMBER(1));
        grid_copy(&series, copy, 0, terms);
        for (Element u = 0; ok && u <= last_u(shape, t); u++) {
            if (u > 0)
                grid_apply_part(&series, terms, (size_t)u, false);
            ok = append_row(space, &series, t, u, error);
        }
    }
    RELEASE(series.limbs);
    return ok;
}

void partitions_capped(const Space *space, int done, Element rest, Element cap, Number *count) {
    const Shape *shape = &space->shape;
    const bool has_k = shape->k != NO_K;
    const Element j = has_k ? shape->k - done : rest;
    number_set(count, 0);
    if ((int64_t)cap * j < rest)
        return;
    const Element c = has_k ? cap - 1 : cap;
    Number negative = {0};
    int64_t power = has_k ? rest - j : rest;
    for (Element t = 0; t <= j && power >= 0; power -= (int64_t)c + ++t) {
        const uint64_t row = space->words.at[row_index(shape, t, has_k ? j - t : 0)];
        number_add(t % 2 ? &negative : count,
                   TABLE_CELL(&space->table, (size_t)(row + (uint64_t)power)));
    }
    number_subtract(count, &negative);
    number_free(&negative);
}
