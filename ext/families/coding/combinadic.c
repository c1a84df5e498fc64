/* All three orders take the subset's elements from the top down. With t the i-th smallest:
 *
 *     colex    rank = C(t-1, i) + the rank of the rest
 *     revdoor  rank = C(t, i) - 1 - the rank of the rest
 *     lex      is colex backwards, on the mirror image n + 1 - t
 *
 * Small cases read Pascal's triangle, in words or in wider cells. Others carry one exact binomial
 * down with them. */
#include "families/coding/combinadic.h"

#include "core/limits.h"
#include "core/number/estimate.h"
#include "families/coding/wide_pascal.h"

/* Entries that overflow are larger than any count that fits a word, and so are never read. */
static void fill_pascal(uint64_t *row, size_t width, Element k) {
    for (size_t top = 0; top < width; top++)
        row[top] = 1;
    for (Element i = 1; i <= k; i++) {
        const uint64_t *above = row;
        row += width;
        row[0] = 0;
        for (size_t top = 1; top < width; top++)
            row[top] = row[top - 1] + above[top - 1];
    }
}

bool combinadic_prepare(Space *space, Element n, Element k, Error *error) {
    if (n > MAX_DENSE_N && k > MAX_SPARSE_K)
        return REFUSE(error,
                      "ranking %d choices among %d places exceeds the limit of %d choices "
                      "among more than %d",
                      k, n, MAX_SPARSE_K, MAX_DENSE_N);
    const uint64_t cells = ((uint64_t)n + 1) * ((uint64_t)k + 1);
    if ((cells > MAX_PASCAL_CELLS || log2_binomial(n, LESSER(k, n / 2)) > 63) &&
        !wide_pascal_prepare(space, n, k, error))
        return false;
    if (cells > MAX_PASCAL_CELLS)
        return true;
    if (!RESERVE(space->words, cells, error))
        return false;
    fill_pascal(space->words.at, (size_t)n + 1, k);
    space->has_table = true;
    return true;
}

/* The i-th smallest element, from 1, as the sums above see it. */
static inline Element element_at(Combinadic system, const Element *subset, Element i) {
    return system.order == ORDER_LEX ? system.n + 1 - subset[system.k - i] : subset[i - 1];
}

static inline void place_element(Combinadic system, Element *subset, Element i, Element t) {
    if (system.order == ORDER_LEX)
        subset[system.k - i] = system.n + 1 - t;
    else
        subset[i - 1] = t;
}

/* Each order has its own loop, since testing for it would cost as much as the sum. */
static uint64_t rank_by_pascal(const uint64_t *pascal, Combinadic system, const Element *subset) {
    const size_t width = (size_t)system.n + 1;
    uint64_t rank = 0;
    if (system.order == ORDER_LEX)
        for (Element i = 1; i <= system.k; i++)
            rank += pascal[(size_t)i * width + (size_t)(system.n - subset[system.k - i])];
    else if (system.order == ORDER_COLEX)
        for (size_t i = 1; i <= (size_t)system.k; i++)
            rank += pascal[i * width + (size_t)subset[i - 1] - 1];
    else
        for (size_t i = 1; i <= (size_t)system.k; i++)
            rank = pascal[i * width + (size_t)subset[i - 1]] - 1 - rank;
    return rank;
}

static void unrank_by_pascal(const uint64_t *pascal, Combinadic system, uint64_t rank,
                             Element *subset) {
    const size_t width = (size_t)system.n + 1;
    Element top = system.n;
    for (Element i = system.k; i >= 1; i--) {
        const uint64_t *row = pascal + (size_t)i * width;
        Element below = i - 1; /* becomes the largest c with C(c, i) <= rank */
        for (Element span = top - below; span > 1; span -= span / 2)
            below += row[below + span / 2] <= rank ? span / 2 : 0;
        rank = system.order == ORDER_REVDOOR ? row[below + 1] - 1 - rank : rank - row[below];
        place_element(system, subset, i, below + 1);
        top = below;
    }
}

/* The rank is worked on in the triangle's spare cell, where it may wrap round on the way. */
static void rank_by_wide_pascal(const WidePascal *pascal, Combinadic system, const Element *subset,
                                Number *rank) {
    const bool alternates = system.order == ORDER_REVDOOR;
    grid_set(&pascal->grid, 0, NUMBER(0));
    for (Element i = 1; i <= system.k; i++) {
        const size_t cell =
            wide_pascal_cell(pascal, element_at(system, subset, i) - !alternates, i);
        grid_add_cell(&pascal->grid, 0, cell, alternates && (system.k - i) % 2);
    }
    number_difference(rank, GRID_CELL(&pascal->grid, 0), NUMBER(alternates && system.k % 2));
}

/* The strides start at half the usual gap between elements. */
static void unrank_by_wide_pascal(const WidePascal *pascal, Combinadic system, Number *rank,
                                  Element *subset) {
    const NumberGrid *grid = &pascal->grid;
    grid_set(grid, 0, rank);
    for (Element i = system.k, top = system.n; i >= 1; i--, top--) {
        for (Element stride = top > 8 * i ? top / i / 2 : 1; stride > 0; stride /= 2)
            while (top - stride >= i &&
                   grid_exceeds(grid, wide_pascal_cell(pascal, top - stride, i), 0))
                top -= stride;
        place_element(system, subset, i, top);
        if (system.order == ORDER_REVDOOR) {
            number_reflect(rank, GRID_CELL(grid, wide_pascal_cell(pascal, top, i)));
            grid_set(grid, 0, rank);
        } else {
            grid_add_cell(grid, 0, wide_pascal_cell(pascal, top - 1, i), true);
        }
    }
}

/* C(top, k) with top >= k, and working numbers. */
typedef struct Binomial {
    Element top;
    Element k;
    Number value;
    Number spare;
} Binomial;

static void binomial_free(Binomial *binomial) {
    number_free(&binomial->value);
    number_free(&binomial->spare);
}

/* Sets `spare` to C(top - 1, k). */
static void binomial_peek_below(Binomial *binomial) {
    number_rescale(&binomial->spare, &binomial->value, (Factor)(binomial->top - binomial->k),
                   (Factor)binomial->top);
}

static void binomial_lower_top(Binomial *binomial, Element top) {
    const Element gap = binomial->top - top;
    if (gap > binomial->k / 4) {
        number_binomial(&binomial->value, NUMBER((uint64_t)top), (Factor)binomial->k);
    } else if (gap > 0) {
        const Element spread = binomial->top - binomial->k;
        number_binomial(&binomial->spare, NUMBER((uint64_t)spread), (Factor)gap);
        number_multiply(&binomial->value, &binomial->spare);
        number_binomial(&binomial->spare, NUMBER((uint64_t)binomial->top), (Factor)gap);
        number_quotient(&binomial->value, &binomial->value, &binomial->spare, NULL);
    }
    binomial->top = top;
}

/* To C(top - 1, k - 1). */
static void binomial_lower_both(Binomial *binomial) {
    number_rescale(&binomial->value, &binomial->value, (Factor)binomial->k--,
                   (Factor)binomial->top--);
}

/* The least top with C(top, k) > rank, or up to two more: bisection on logarithms is off by at
 * most one. */
static Element binomial_guess_top(const Binomial *binomial, const Number *rank) {
    const Element k = binomial->k;
    if (number_is_zero(rank))
        return k;
    const double target =
        number_log2(rank) - number_log2(&binomial->value) + log2_falling(binomial->top, k);
    Element low = k;
    Element high = binomial->top;
    while (low < high) {
        const Element middle = low + (high - low) / 2;
        if (log2_falling(middle, k) > target)
            high = middle;
        else
            low = middle + 1;
    }
    return LESSER(low + 1, binomial->top);
}

/* Lowers top to the least with C(top, k) > rank, leaving C(top - 1, k) in `spare`. */
static void binomial_descend(Binomial *binomial, const Number *rank) {
    if (binomial->top / 4 > binomial->k)
        binomial_lower_top(binomial, binomial_guess_top(binomial, rank));
    binomial_peek_below(binomial);
    while (number_compare(&binomial->spare, rank) > 0) {
        number_copy(&binomial->value, &binomial->spare);
        binomial->top--;
        binomial_peek_below(binomial);
    }
}

static void rank_by_descent(Combinadic system, const Element *subset, Number *rank) {
    Binomial binomial = {.top = system.n, .k = system.k};
    number_copy(&binomial.value, system.count);
    number_set(rank, 0);
    for (Element i = system.k; i >= 1; i--) {
        binomial_lower_top(&binomial, element_at(system, subset, i));
        if (system.order != ORDER_REVDOOR) {
            binomial_peek_below(&binomial);
            number_add(rank, &binomial.spare);
        } else if ((system.k - i) % 2 == 0) {
            number_add(rank, &binomial.value);
            number_subtract(rank, NUMBER(1));
        } else {
            number_add(rank, NUMBER(1));
            number_subtract(rank, &binomial.value);
        }
        binomial_lower_both(&binomial);
    }
    binomial_free(&binomial);
}

static void unrank_by_descent(Combinadic system, Number *rank, Element *subset) {
    Binomial binomial = {.top = system.n, .k = system.k};
    number_copy(&binomial.value, system.count);
    for (Element i = system.k; i >= 1; i--) {
        binomial_descend(&binomial, rank);
        place_element(system, subset, i, binomial.top);
        if (system.order == ORDER_REVDOOR)
            number_reflect(rank, &binomial.value);
        else
            number_subtract(rank, &binomial.spare);
        binomial_lower_both(&binomial);
    }
    binomial_free(&binomial);
}

static NEVER_INLINE void rank_without_words(const Space *space, Combinadic system,
                                            const Element *subset, Number *rank) {
    const WidePascal *pascal = wide_pascal_of(space, system.n, system.k);
    if (pascal)
        rank_by_wide_pascal(pascal, system, subset, rank);
    else
        rank_by_descent(system, subset, rank);
}

static NEVER_INLINE void unrank_without_words(const Space *space, Combinadic system, Number *rank,
                                              Element *subset) {
    const WidePascal *pascal = wide_pascal_of(space, system.n, system.k);
    if (pascal)
        unrank_by_wide_pascal(pascal, system, rank, subset);
    else
        unrank_by_descent(system, rank, subset);
}

void combinadic_rank(const Space *space, Combinadic system, const Element *subset, Number *rank) {
    if (space->has_table && !system.count->is_big)
        number_set(rank, rank_by_pascal(space->words.at, system, subset));
    else
        rank_without_words(space, system, subset, rank);
    ASSERT(number_compare(rank, system.count) < 0);
    if (system.order == ORDER_LEX)
        number_reflect(rank, system.count);
}

void combinadic_unrank(const Space *space, Combinadic system, Number *rank, Element *subset) {
    ASSERT(number_compare(rank, system.count) < 0);
    if (system.order == ORDER_LEX)
        number_reflect(rank, system.count);
    if (space->has_table && !system.count->is_big)
        unrank_by_pascal(space->words.at, system, rank->word, subset);
    else
        unrank_without_words(space, system, rank, subset);
}
