/* All subsets of 1..n, ascending. Element n is the lowest bit, so the steps that count in binary
 * change only the end of the list. */
#include "families/subsets/subsets.h"

#include "families/coding/combinadic.h"
#include "families/coding/steps.h"
#include "families/subsets/ksubsets.h"

void subset_to_mask(Element n, const Object *subset, Number *mask) {
    uint64_t low_bits = 0;
    int size = subset->size;
    for (; size > 0 && n - subset->at[size - 1] < 64; size--)
        low_bits |= UINT64_C(1) << (n - subset->at[size - 1]);
    number_set(mask, low_bits);
    for (int i = 0; i < size; i++)
        number_set_bit(mask, (size_t)(n - subset->at[i]));
}

void subset_from_mask(Element n, const Number *mask, Object *subset) {
    int size = 0;
    if (mask->is_big) {
        for (Element element = 1; element <= n; element++)
            if (number_bit(mask, (size_t)(n - element)))
                subset->at[size++] = element;
    } else {
        for (uint64_t bits = mask->word; bits; bits &= bits - 1)
            subset->at[size++] = n - __builtin_ctzll(bits);
        elements_reverse(subset->at, size);
    }
    subset->size = size;
}

static double subset_estimate_bits(const Shape *shape) {
    return shape->n;
}

static bool subset_count(Space *space, Number *count, Error *error) {
    (void)error;
    number_set(count, 0);
    number_set_bit(count, (size_t)space->shape.n);
    return true;
}

static void subset_empty(const Space *space, Object *subset) {
    (void)space;
    subset->size = 0;
}

/* ---- lex ---- */

/* Adds one: the trailing ones go, and the zero above them is set. */
static Change subset_lex_next(const Space *space, Object *subset) {
    int kept = subset->size;
    Element lowest_zero = space->shape.n;
    for (; kept > 0 && subset->at[kept - 1] == lowest_zero; kept--)
        lowest_zero--;
    if (lowest_zero == 0)
        return NO_STEP;
    subset->at[kept] = lowest_zero;
    subset->size = kept + 1;
    return (Change){kept, TO_END};
}

static Change subset_lex_prev(const Space *space, Object *subset) {
    if (subset->size == 0)
        return NO_STEP;
    const int kept = subset->size - 1;
    const Element lowest_one = subset->at[kept];
    subset->size = kept + space->shape.n - lowest_one;
    elements_count_up(subset->at + kept, subset->size - kept, lowest_one + 1);
    return (Change){kept, TO_END};
}

static void subset_lex_rank(const Space *space, const Object *subset, Number *rank) {
    subset_to_mask(space->shape.n, subset, rank);
}

static void subset_lex_unrank(const Space *space, Number *rank, Object *subset) {
    subset_from_mask(space->shape.n, rank, subset);
}

static const Ordering subset_lex = {
    .name = "lex",
    .description = "binary counting order",
    .traits = TRAIT_BINARY,
    .first = subset_empty,
    .last = lowest_items,
    .next = subset_lex_next,
    .prev = subset_lex_prev,
    .rank = subset_lex_rank,
    .unrank = subset_lex_unrank,
};

/* ---- gray ---- */

static void subset_gray_last(const Space *space, Object *subset) {
    subset->size = space->shape.n > 0;
    subset->at[0] = 1;
}

/* Toggles an element whose place is just before the last `after` elements, 0 or 1 of them. */
static ALWAYS_INLINE Change subset_toggle(Object *subset, Element element, int after) {
    Element *at = subset->at;
    const int place = subset->size - after;
    const bool is_present = place > 0 && at[place - 1] == element;
    subset->added = is_present ? 0 : element;
    subset->removed = is_present ? element : 0;
    subset->size += is_present ? -1 : 1;
    at[place] = element;
    if (after)
        at[subset->size - 1] = element + 1;
    return (Change){place - is_present, TO_END};
}

/* Steps alternate between the lowest bit and the bit above the lowest one. */
static ALWAYS_INLINE Change subset_gray_step(const Space *space, Object *subset, bool forwards) {
    const int size = subset->size;
    if ((size % 2 == 0) == forwards)
        return space->shape.n > 0 ? subset_toggle(subset, space->shape.n, 0) : NO_STEP;
    if (size == 0 || subset->at[size - 1] == 1)
        return NO_STEP;
    return subset_toggle(subset, subset->at[size - 1] - 1, 1);
}

DEFINE_STEPS(static, subset_gray)

static void subset_gray_rank(const Space *space, const Object *subset, Number *rank) {
    subset_to_mask(space->shape.n, subset, rank);
    number_gray_decode(rank);
}

static void subset_gray_unrank(const Space *space, Number *rank, Object *subset) {
    number_gray_encode(rank);
    subset_from_mask(space->shape.n, rank, subset);
}

static const Ordering subset_gray = {
    .name = "gray",
    .description = "binary reflected Gray code order",
    .short_name = "gray",
    .traits = TRAIT_EXCHANGES,
    .first = subset_empty,
    .last = subset_gray_last,
    .next = subset_gray_next,
    .prev = subset_gray_prev,
    .rank = subset_gray_rank,
    .unrank = subset_gray_unrank,
};

/* ---- size: the k-subsets in lex order, for each k in turn ---- */

static Change subset_size_restart(const Space *space, Object *subset, int size, Element first) {
    if (size < 0 || size > space->shape.n)
        return NO_STEP;
    subset->size = size;
    elements_count_up(subset->at, size, first);
    ksubset_lex_resume(space, subset);
    return (Change){0, TO_END};
}

static Change subset_size_next(const Space *space, Object *subset) {
    const Change change = ksubset_lex.next(space, subset);
    return change.from >= 0 ? change : subset_size_restart(space, subset, subset->size + 1, 1);
}

static Change subset_size_prev(const Space *space, Object *subset) {
    const Change change = ksubset_lex.prev(space, subset);
    const int size = subset->size - 1;
    return change.from >= 0 ? change
                            : subset_size_restart(space, subset, size, space->shape.n - size + 1);
}

static bool subset_size_prepare(Space *space, Error *error) {
    return combinadic_prepare(space, space->shape.n, space->shape.n, error);
}

static void subset_size_rank(const Space *space, const Object *subset, Number *rank) {
    const Element n = space->shape.n;
    Number smaller = {0};
    Number count = {.word = 1}; /* of the subsets of each size in turn */
    for (Element k = 0; k < subset->size; k++) {
        number_add(&smaller, &count);
        number_rescale(&count, &count, (Factor)(n - k), (Factor)k + 1);
    }
    combinadic_rank(space, (Combinadic){ORDER_LEX, n, subset->size, &count}, subset->at, rank);
    number_add(rank, &smaller);
    number_free(&smaller);
    number_free(&count);
}

static void subset_size_unrank(const Space *space, Number *rank, Object *subset) {
    const Element n = space->shape.n;
    Number count = {.word = 1}; /* of the subsets of each size in turn */
    for (subset->size = 0; number_compare(rank, &count) >= 0; subset->size++) {
        number_subtract(rank, &count);
        number_rescale(&count, &count, (Factor)(n - subset->size), (Factor)subset->size + 1);
    }
    combinadic_unrank(space, (Combinadic){ORDER_LEX, n, subset->size, &count}, rank, subset->at);
    number_free(&count);
}

static const Ordering subset_size = {
    .name = "size",
    .description = "order of size, then dictionary order",
    .traits = TRAIT_DICTIONARY | TRAIT_SMALL_FIRST,
    .first = subset_empty,
    .last = lowest_items,
    .resume = ksubset_lex_resume,
    .next = subset_size_next,
    .prev = subset_size_prev,
    .prepare = subset_size_prepare,
    .rank = subset_size_rank,
    .unrank = subset_size_unrank,
};

const Family subsets_family = {
    .table = "subsets",
    .prefix = "subset",
    .description = "subsets",
    .example_parameters = "3",
    .example_object = "[1,3]",
    .layout = LAYOUT_ASCENDING,
    .picking = PICKING_ONCE,
    .features = FEATURE_WEIGHTS | FEATURE_BITS | FEATURE_ANY_SIZE,
    .longest = picks_longest,
    .estimate_bits = subset_estimate_bits,
    .count = subset_count,
    .check = set_check,
    .orderings = {&subset_lex, &subset_gray, &subset_size},
};
