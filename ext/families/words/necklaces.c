/* Necklaces and Lyndon words in dictionary order, by the FKM algorithm (Fredricksen, Kessler and
 * Maiorana), which we also run backwards. It steps through the prenecklaces of k letters. One is a
 * necklace if its period divides k, and a Lyndon word if its period is k.
 *
 * notes[i] is the period of the first i letters. */
#include "families/coding/steps.h"
#include "families/words/necklace_ranks.h"

#include <math.h>

/* ---- Prenecklaces ---- */

static void prenecklace_note_periods(Object *word, int from) {
    for (int i = from; i < word->size; i++)
        word->notes[i + 1] = prenecklace_next_period(word->at, i, word->notes[i]);
}

static void prenecklace_resume(const Space *space, Object *word) {
    (void)space;
    word->notes[0] = 1;
    prenecklace_note_periods(word, 0);
}

/* Raises the last letter that can rise, and repeats the word up to there. Returns its position. */
static ALWAYS_INLINE int prenecklace_next(Object *word, Element n) {
    Element *at = word->at;
    Element *periods = word->notes;
    const int k = word->size;
    int raised = k - 1;
    while (at[raised] == n)
        raised--;
    at[raised]++;
    const int period = periods[raised + 1] = raised + 1;
    for (int i = period; i < k; i++) {
        at[i] = at[i - period];
        periods[i + 1] = period;
    }
    return raised;
}

/* Lowers the last letter that can fall, which ends the first period, and follows it with the
 * greatest letter. Returns its position. */
static ALWAYS_INLINE int prenecklace_prev(Object *word, Element n) {
    const int lowered = word->notes[word->size] - 1;
    word->at[lowered]--;
    for (int i = lowered + 1; i < word->size; i++)
        word->at[i] = n;
    prenecklace_note_periods(word, lowered);
    return lowered;
}

/* To the nearest necklace of the kind on that side, which must exist. */
static ALWAYS_INLINE Change prenecklace_skip(const Space *space, Object *word, NecklaceKind kind,
                                             bool forwards) {
    const int k = word->size;
    for (int from = k;;) {
        const int changed = forwards ? prenecklace_next(word, space->shape.n)
                                     : prenecklace_prev(word, space->shape.n);
        from = LESSER(from, changed);
        const int period = word->notes[k];
        if (period == k || (kind == NECKLACES_ALL && 2 * period <= k && k % period == 0))
            return (Change){from, k};
    }
}

/* ---- Necklaces ---- */

static Element necklace_longest(const Shape *shape) {
    return shape->n > 0 || shape->k == 0 ? shape->k : NO_MEMBERS;
}

/* Nearly all words have k different rotations. */
static double necklace_estimate_bits(const Shape *shape) {
    return shape->n < 2 || shape->k == 0 ? 0 : shape->k * log2(shape->n) - log2(shape->k) + 1;
}

static bool necklace_count(Space *space, Number *count, Error *error) {
    (void)error;
    necklaces_count(&space->shape, NECKLACES_ALL, count);
    return true;
}

static void necklace_end(const Space *space, Object *word, bool is_last) {
    word->size = space->shape.k;
    for (int i = 0; i < word->size; i++)
        word->at[i] = is_last ? space->shape.n : 1;
}

static ALWAYS_INLINE Change necklace_step(const Space *space, Object *word, bool forwards) {
    /* A necklace starts with its least letter, and ends with it only if it has no other. */
    if (word->size == 0 ||
        (forwards ? word->at[0] == space->shape.n : word->at[word->size - 1] == 1))
        return NO_STEP;
    return prenecklace_skip(space, word, NECKLACES_ALL, forwards);
}

DEFINE_ENDS(static, necklace)
DEFINE_STEPS(static, necklace)

static void necklace_rank(const Space *space, const Object *word, Number *rank) {
    necklaces_rank(space, NECKLACES_ALL, word, rank);
}

static void necklace_unrank(const Space *space, Number *rank, Object *word) {
    necklaces_unrank(space, NECKLACES_ALL, rank, word);
}

static const Ordering necklace_lex = {
    .name = "lex",
    .description = "dictionary order of the least rotation",
    .first = necklace_first,
    .last = necklace_last,
    .resume = prenecklace_resume,
    .next = necklace_next,
    .prev = necklace_prev,
    .prepare = necklaces_prepare,
    .rank = necklace_rank,
    .unrank = necklace_unrank,
};

const Family necklaces_family = {
    .table = "necklaces",
    .prefix = "necklace",
    .description = "sequences of k items up to rotation, each in its least rotation",
    .example_parameters = "2, 4",
    .example_object = "[1,2,1,2]",
    .k_rule = K_REQUIRED,
    .layout = LAYOUT_CYCLIC,
    .longest = necklace_longest,
    .estimate_bits = necklace_estimate_bits,
    .count = necklace_count,
    .orderings = {&necklace_lex},
};

/* ---- Lyndon words ---- */

static Element lyndon_longest(const Shape *shape) {
    return shape->k > 0 && shape->n >= LESSER(shape->k, 2) ? shape->k : NO_MEMBERS;
}

static bool lyndon_count(Space *space, Number *count, Error *error) {
    (void)error;
    necklaces_count(&space->shape, NECKLACES_APERIODIC, count);
    return true;
}

static bool lyndon_check(const Space *space, const Object *word, Element *culprit, Error *error) {
    (void)space;
    *culprit = 0;
    int period = 1;
    for (int i = 0; i < word->size; i++)
        period = prenecklace_next_period(word->at, i, period);
    return period == word->size ||
           FAIL(error, "the word equals its rotation by %d, so it is a necklace but no Lyndon word",
                period);
}

/* From two letters on, the ends are 1 ... 1 2 and n-1 n ... n. */
static void lyndon_end(const Space *space, Object *word, bool is_last) {
    necklace_end(space, word, is_last);
    if (word->size > 1)
        word->at[is_last ? 0 : word->size - 1] += is_last ? -1 : 1;
}

static ALWAYS_INLINE bool lyndon_is_end(const Object *word, Element n, bool is_last) {
    const Element *at = word->at;
    const int k = word->size;
    if (k == 1)
        return at[0] == (is_last ? n : 1);
    if (!is_last)
        return word->notes[k - 1] == 1 && at[0] == 1 && at[k - 1] == 2;
    int greatest_from = 1;
    while (at[0] == n - 1 && greatest_from < k && at[greatest_from] == n)
        greatest_from++;
    return greatest_from == k;
}

static ALWAYS_INLINE Change lyndon_step(const Space *space, Object *word, bool forwards) {
    if (lyndon_is_end(word, space->shape.n, forwards))
        return NO_STEP;
    return prenecklace_skip(space, word, NECKLACES_APERIODIC, forwards);
}

DEFINE_ENDS(static, lyndon)
DEFINE_STEPS(static, lyndon)

static void lyndon_rank(const Space *space, const Object *word, Number *rank) {
    necklaces_rank(space, NECKLACES_APERIODIC, word, rank);
}

static void lyndon_unrank(const Space *space, Number *rank, Object *word) {
    necklaces_unrank(space, NECKLACES_APERIODIC, rank, word);
}

static const Ordering lyndon_lex = {
    .name = "lex",
    .description = "dictionary order of the least rotation",
    .first = lyndon_first,
    .last = lyndon_last,
    .resume = prenecklace_resume,
    .next = lyndon_next,
    .prev = lyndon_prev,
    .prepare = necklaces_prepare,
    .rank = lyndon_rank,
    .unrank = lyndon_unrank,
};

const Family lyndon_words_family = {
    .table = "lyndon_words",
    .prefix = "lyndon_word",
    .description = "the necklaces of k items that equal none of their other rotations",
    .example_parameters = "2, 4",
    .example_object = "[1,1,2,2]",
    .k_rule = K_REQUIRED,
    .layout = LAYOUT_CYCLIC,
    .longest = lyndon_longest,
    .estimate_bits = necklace_estimate_bits,
    .count = lyndon_count,
    .check = lyndon_check,
    .orderings = {&lyndon_lex},
};
