/* With exactly k parts, take one from each: that leaves a sum m in at most j parts, each at most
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

#include <math.h>

/* The coefficients of q^0 to q^degree. */
typedef struct Series {
    Number *terms;
    Element degree;
    Element room; /* the degree it was opened with */
} Series;

static Element free_sum(const Shape *shape) {
    return shape->k == NO_K ? shape->n : shape->n - shape->k;
}

static bool series_open(Series *series, Element degree, Error *error) {
    series->terms = memory_new(((size_t)degree + 1) * sizeof *series->terms);
    series->degree = series->room = degree;
    return series->terms || OUT_OF_MEMORY(error);
}

static void series_free(Series *series) {
    for (Element i = 0; series->terms && i <= series->room; i++)
        number_free(&series->terms[i]);
    memory_free(series->terms);
}

/* Divides by 1 - q^part: that part may now be used any number of times. */
static void series_allow(Series *series, Element part) {
    for (Element i = part; i <= series->degree; i++)
        number_add(&series->terms[i], &series->terms[i - part]);
}

/* 1 / (q)_largest */
static void series_of_parts_up_to(Series *series, Element largest) {
    for (Element i = 0; i <= series->degree; i++)
        number_set(&series->terms[i], i == 0);
    for (Element part = 1; part <= largest; part++)
        series_allow(series, part);
}

/* The partition numbers, by Euler's pentagonal recurrence. */
static void series_of_all_parts(Series *series) {
    Number *p = series->terms;
    Number negative = {0};
    for (Element m = 0; m <= series->degree; m++) {
        number_set(&p[m], m == 0);
        number_set(&negative, 0);
        for (Element i = 1, pentagonal = 1; pentagonal <= m; pentagonal += 3 * i++ + 1) {
            Number *side = i % 2 ? &p[m] : &negative;
            number_add(side, &p[m - pentagonal]);
            if (pentagonal + i <= m)
                number_add(side, &p[m - pentagonal - i]);
        }
        number_subtract(&p[m], &negative);
    }
    number_free(&negative);
}

/* Bounds the ways to write m with parts in `colours` colours, of at most k sorts in all. The
 * first bound is p(m) < exp(pi sqrt(2m/3)), which colours stretch. */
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
    Series series = {0};
    if (!check_counting_work(shape, error) || !series_open(&series, free_sum(shape), error))
        return false;
    if (has_any_parts(shape))
        series_of_all_parts(&series);
    else
        series_of_parts_up_to(&series, shape->k);
    number_copy(count, &series.terms[series.degree]);
    series_free(&series);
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

static bool append_row(Space *space, const Series *series, Element t, Element u, Error *error) {
    const int64_t degree = row_degree(&space->shape, t, u);
    space->words.at[row_index(&space->shape, t, u)] = space->table.count;
    for (int64_t i = 0; i <= degree; i++)
        if (!number_table_append(&space->table, &series->terms[i], error))
            return false;
    return true;
}

bool partitions_prepare(Space *space, Error *error) {
    const Shape *shape = &space->shape;
    Series series = {0};
    bool ok = check_counting_work(shape, error) && plan_table(space, error) &&
              series_open(&series, free_sum(shape), error);
    for (Element t = 0; ok && has_rows(shape, t); t++) {
        series.degree = (Element)row_degree(shape, t, last_u(shape, t));
        if (shape->k != NO_K)
            series_of_parts_up_to(&series, t);
        else if (t == 0)
            series_of_all_parts(&series);
        else
            series_allow(&series, t);
        for (Element u = 0; ok && u <= last_u(shape, t); u++) {
            if (u > 0)
                series_allow(&series, u);
            ok = append_row(space, &series, t, u, error);
        }
    }
    series_free(&series);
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
