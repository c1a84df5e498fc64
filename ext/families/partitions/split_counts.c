/* A split into at most m blocks is a way to fill m numbered boxes, up to renumbering them. By
 * Burnside's lemma, their number is the mean, over all renumberings, of the fillings that each
 * leaves as they are. In those, the boxes of a cycle hold the same. So each kind shares itself out
 * on its own, with a cycle of length i taking a multiple of i copies, and only the lengths of the
 * cycles matter. */
#include "families/partitions/split_counts.h"

#include "core/number/estimate.h"
#include "core/number/grid.h"
#include "families/coding/multisets.h"

#include <math.h>

typedef struct Cycles {
    const Multiset *multiset;
    Element most_copies;
    NumberGrid shares;   /* the ways to share each number of copies among the cycles so far */
    Number renumberings; /* ways to choose the cycles so far */
    Number term;
    Number *sum;
} Cycles;

static Element most_copies(const Multiset *multiset) {
    Element most = 0;
    for (Element kind = 1; kind <= multiset->kinds; kind++)
        most = GREATER(most, multiset_copies(multiset, kind));
    return most;
}

static Element most_blocks(const Shape *shape) {
    return shape->k == NO_K ? shape->n : shape->k;
}

static double share_bits(Element copies, Element boxes) {
    return log2_binomial((double)copies + boxes, boxes);
}

/* The lists of cycle lengths are the partitions of m, by Hardy and Ramanujan's estimate. */
double split_count_steps(const Shape *shape, double bits) {
    enum { STEPS_PER_PRODUCT = 24 };
    const Element m = most_blocks(shape);
    const Element copies = most_copies(shape->multiset);
    const double lists =
        (shape->k == NO_K ? 1 : 2) * (1 + exp(fmin(2.566 * sqrt(m), 200)) / (6.9 * m));
    const double words = grid_words(share_bits(copies, m));
    return lists * (shape->multiset->kinds * (STEPS_PER_PRODUCT + grid_words(bits) * words) +
                    sqrt(m) * (2.0 * copies * (words + 2) + 4 * STEPS_PER_PRODUCT));
}

/* Adds a cycle, the `nth` of its length, chosen from so many boxes; or takes it away again. */
static void apply_cycle(Cycles *cycles, Element boxes, Element length, Element nth, bool undoes) {
    grid_apply_part(&cycles->shares, (size_t)cycles->most_copies + 1, (size_t)length, undoes);
    if (undoes)
        number_scale(&cycles->renumberings, (Factor)length * (Factor)nth);
    for (Element box = boxes - length + 1; box <= boxes; box++) {
        if (undoes)
            number_divide(&cycles->renumberings, (Factor)box);
        else
            number_scale(&cycles->renumberings, (Factor)box);
    }
    if (!undoes)
        number_divide(&cycles->renumberings, (Factor)length * (Factor)nth);
}

/* Puts the boxes left into cycles no longer than the last, of which there are `equals`. */
/* NOLINTNEXTLINE(misc-no-recursion): one level for each box, and the steps allow under a hundred */
static void sum_over_cycles(Cycles *cycles, Element boxes, Element last, Element equals) {
    if (boxes == 0) {
        number_copy(&cycles->term, &cycles->renumberings);
        for (Element kind = 1; kind <= cycles->multiset->kinds && !number_is_zero(&cycles->term);
             kind++)
            number_multiply(&cycles->term, GRID_CELL(&cycles->shares, (size_t)multiset_copies(
                                                                          cycles->multiset, kind)));
        number_add(cycles->sum, &cycles->term);
    }
    for (Element length = LESSER(boxes, last); length >= 1; length--) {
        const Element nth = length == last ? equals + 1 : 1;
        apply_cycle(cycles, boxes, length, nth, false);
        sum_over_cycles(cycles, boxes - length, length, nth);
        apply_cycle(cycles, boxes, length, nth, true);
    }
}

static void count_at_most(Cycles *cycles, Element blocks, Number *count) {
    cycles->sum = count;
    number_set(count, 0);
    sum_over_cycles(cycles, blocks, blocks, 0);
    number_factorial(&cycles->term, (Factor)blocks);
    number_quotient(count, count, &cycles->term, NULL);
}

bool split_count(const Shape *shape, Number *count, Error *error) {
    Cycles cycles = {shape->multiset, most_copies(shape->multiset), .renumberings = {.word = 1}};
    if (!grid_open(&cycles.shares, cycles.most_copies + 1.0,
                   share_bits(cycles.most_copies, most_blocks(shape)), error))
        return false;
    grid_set(&cycles.shares, 0, NUMBER(1));
    Number fewer = {0};
    count_at_most(&cycles, most_blocks(shape), count);
    if (shape->k != NO_K)
        count_at_most(&cycles, shape->k - 1, &fewer);
    number_subtract(count, &fewer);
    number_free(&fewer);
    number_free(&cycles.renumberings);
    number_free(&cycles.term);
    RELEASE(cycles.shares.limbs);
    return true;
}
