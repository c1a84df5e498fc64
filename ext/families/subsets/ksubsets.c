/* The k-subsets of 1..n, ascending. Each ordering remembers in `pivot` where a run of consecutive
 * elements ends, so that a step need not cross the run when k is close to n. */
#include "families/subsets/ksubsets.h"

#include "core/number/estimate.h"
#include "families/coding/combinadic.h"
#include "families/coding/steps.h"

Element picks_longest(const Shape *shape) {
    return shape->k == NO_K ? shape->n : shape->k <= shape->n ? shape->k : NO_MEMBERS;
}

static double ksubset_estimate_bits(const Shape *shape) {
    return log2_binomial(shape->n, shape->k);
}

static bool ksubset_count(Space *space, Number *count, Error *error) {
    (void)error;
    number_binomial(count, NUMBER((uint64_t)space->shape.n), (Factor)space->shape.k);
    return true;
}

bool set_check(const Space *space, const Object *set, Element *culprit, Error *error) {
    (void)space;
    for (int i = 1; i < set->size; i++) {
        if (set->at[i] == set->at[i - 1]) {
            *culprit = set->at[i];
            return FAIL(error, "is repeated");
        }
    }
    return true;
}

static bool ksubset_prepare(Space *space, Error *error) {
    return combinadic_prepare(space, space->shape.n, space->shape.k, error);
}

static Combinadic ksubset_system(const Space *space) {
    const unsigned traits = space->ordering->traits;
    const SubsetOrder order = traits & TRAIT_DICTIONARY  ? ORDER_LEX
                              : traits & TRAIT_EXCHANGES ? ORDER_REVDOOR
                                                         : ORDER_COLEX;
    return (Combinadic){order, space->shape.n, space->shape.k, &space->count};
}

static void ksubset_rank(const Space *space, const Object *subset, Number *rank) {
    combinadic_rank(space, ksubset_system(space), subset->at, rank);
}

static void ksubset_unrank(const Space *space, Number *rank, Object *subset) {
    subset->size = space->shape.k;
    combinadic_unrank(space, ksubset_system(space), rank, subset->at);
}

void lowest_items(const Space *space, Object *object) {
    object->size = space->longest;
    elements_count_up(object->at, object->size, 1);
}

static void ksubset_highest(const Space *space, Object *subset) {
    subset->size = space->shape.k;
    elements_count_up(subset->at, subset->size, space->shape.n - subset->size + 1);
}

/* ---- lex: `pivot` is where the last run starts ---- */

void ksubset_lex_resume(const Space *space, Object *subset) {
    (void)space;
    int start = subset->size - 1;
    while (start > 0 && subset->at[start - 1] + 1 == subset->at[start])
        start--;
    subset->pivot = start;
}

/* Raises the last element that can rise, and packs the rest behind it. */
static Change ksubset_lex_next(const Space *space, Object *subset) {
    Element *at = subset->at;
    const int k = subset->size;
    if (k > 0 && at[k - 1] < space->shape.n) {
        at[k - 1]++;
        subset->pivot = k - 1;
        return (Change){k - 1, k};
    }
    if (subset->pivot <= 0)
        return NO_STEP;
    const int i = --subset->pivot;
    if (++at[i] + 1 == at[i + 1])
        return (Change){i, i + 1};
    for (int j = i + 1; j < k; j++)
        at[j] = at[j - 1] + 1;
    return (Change){i, k};
}

/* Lowers the start of the last run, and sends the rest of the run to the top. */
static Change ksubset_lex_prev(const Space *space, Object *subset) {
    Element *at = subset->at;
    const int k = subset->size;
    const int i = subset->pivot;
    if (k == 0 || at[i] == 1)
        return NO_STEP;
    at[i]--;
    if (i == k - 1) {
        ksubset_lex_resume(space, subset);
        return (Change){i, k};
    }
    subset->pivot = i + 1;
    if (at[k - 1] == space->shape.n)
        return (Change){i, i + 1};
    elements_count_up(at + i + 1, k - i - 1, space->shape.n - (k - i - 2));
    return (Change){i, k};
}

const Ordering ksubset_lex = {
    .name = "lex",
    .description = "dictionary order",
    .traits = TRAIT_DICTIONARY,
    .first = lowest_items,
    .last = ksubset_highest,
    .resume = ksubset_lex_resume,
    .next = ksubset_lex_next,
    .prev = ksubset_lex_prev,
    .prepare = ksubset_prepare,
    .rank = ksubset_rank,
    .unrank = ksubset_unrank,
};

/* ---- colex: `pivot` is where the first run ends ---- */

static void ksubset_colex_resume(const Space *space, Object *subset) {
    (void)space;
    int end = 0;
    while (end + 1 < subset->size && subset->at[end] + 1 == subset->at[end + 1])
        end++;
    subset->pivot = end;
}

/* Raises the end of the first run, and sends the rest of the run to the bottom. */
static Change ksubset_colex_next(const Space *space, Object *subset) {
    Element *at = subset->at;
    const int i = subset->pivot;
    if (subset->size == 0 || at[i] == space->shape.n)
        return NO_STEP;
    at[i]++;
    if (i == 0) {
        ksubset_colex_resume(space, subset);
        return (Change){0, 1};
    }
    subset->pivot = i - 1;
    if (at[0] == 1)
        return (Change){i, i + 1};
    elements_count_up(at, i, 1);
    return (Change){0, i + 1};
}

/* Lowers the first element that can fall, and packs those before it up against it. */
static Change ksubset_colex_prev(const Space *space, Object *subset) {
    (void)space;
    Element *at = subset->at;
    if (subset->size == 0)
        return NO_STEP;
    const int i = at[0] > 1 ? 0 : subset->pivot + 1;
    if (i == subset->size)
        return NO_STEP;
    subset->pivot = i;
    if (--at[i] == i + 1)
        return (Change){i, i + 1};
    elements_count_up(at, i, at[i] - i);
    return (Change){0, i + 1};
}

static const Ordering ksubset_colex = {
    .name = "colex",
    .description = "dictionary order of the reversed lists",
    .first = lowest_items,
    .last = ksubset_highest,
    .resume = ksubset_colex_resume,
    .next = ksubset_colex_next,
    .prev = ksubset_colex_prev,
    .prepare = ksubset_prepare,
    .rank = ksubset_rank,
    .unrank = ksubset_unrank,
};

/* ---- revdoor: the subset starts 1, 2, ..., pivot ---- */

static void revdoor_last(const Space *space, Object *subset) {
    lowest_items(space, subset);
    if (subset->size > 0)
        subset->at[subset->size - 1] = space->shape.n;
}

static inline void revdoor_find_pivot(Object *subset, int at_least) {
    while (at_least < subset->size && subset->at[at_least] == at_least + 1)
        at_least++;
    subset->pivot = at_least;
}

static void revdoor_resume(const Space *space, Object *subset) {
    (void)space;
    revdoor_find_pivot(subset, 0);
}

/* The element at position i rises, and the one before it, if any, takes its place. */
static inline Change revdoor_raise(Object *subset, int i) {
    Element *at = subset->at;
    const int from = GREATER(i - 1, 0);
    subset->removed = at[from];
    at[from] = at[i];
    subset->added = ++at[i];
    subset->pivot = from;
    return (Change){from, i + 1};
}

/* The reverse: the element at i falls, and the one before it, if any, drops to the bottom. */
static inline Change revdoor_lower(Object *subset, int i) {
    Element *at = subset->at;
    const int from = GREATER(i - 1, 0);
    subset->removed = at[i]--;
    if (i > 0)
        at[from] = i;
    subset->added = at[from];
    revdoor_find_pivot(subset, from);
    return (Change){from, i + 1};
}

/* Each level of the definition reverses the one inside it. So going forwards the last element
 * rises, the one before it falls, and so on alternately; and the first that can move does. */
static ALWAYS_INLINE Change revdoor_step(const Space *space, Object *subset, bool forwards) {
    const Element *at = subset->at;
    const int k = subset->size;
    const int i = subset->pivot;
    if (i == k)
        return forwards && k > 0 && k < space->shape.n ? revdoor_raise(subset, k - 1) : NO_STEP;
    const bool rises = ((k - i) % 2 != 0) == forwards;
    if (!rises)
        return i == 0 ? revdoor_lower(subset, 0) : revdoor_raise(subset, i - 1);
    if (i == k - 1)
        return at[i] < space->shape.n ? revdoor_raise(subset, i) : NO_STEP;
    return at[i] + 1 < at[i + 1] ? revdoor_raise(subset, i) : revdoor_lower(subset, i + 1);
}

DEFINE_STEPS(static, revdoor)

static const Ordering ksubset_revdoor = {
    .name = "revdoor",
    .description = "revolving-door order",
    .traits = TRAIT_EXCHANGES,
    .first = lowest_items,
    .last = revdoor_last,
    .resume = revdoor_resume,
    .next = revdoor_next,
    .prev = revdoor_prev,
    .prepare = ksubset_prepare,
    .rank = ksubset_rank,
    .unrank = ksubset_unrank,
};

const Family ksubsets_family = {
    .table = "ksubsets",
    .prefix = "ksubset",
    .description = "subsets of size k (combinations)",
    .example_parameters = "5, 3",
    .example_object = "[1,3,5]",
    .k_rule = K_REQUIRED,
    .layout = LAYOUT_ASCENDING,
    .picking = PICKING_ONCE,
    .features = FEATURE_WEIGHTS | FEATURE_BITS,
    .longest = picks_longest,
    .estimate_bits = ksubset_estimate_bits,
    .count = ksubset_count,
    .check = set_check,
    .orderings = {&ksubset_lex, &ksubset_colex, &ksubset_revdoor},
};
