/* Dyck words: n pairs of balanced brackets, in dictionary order. Ranks come from one running ballot
 * number, the ways to finish the word from where it stands. */
#include "core/number/estimate.h"
#include "families/coding/tree.h"

#include <math.h>

enum { BRACKET_OPEN = 0, BRACKET_CLOSE = 1 };

static Element dyck_longest(const Shape *shape) {
    return (Element)LESSER(2 * (int64_t)shape->n, INT32_MAX);
}

static double dyck_estimate_bits(const Shape *shape) {
    return log2_binomial(2.0 * shape->n, shape->n) - log2(shape->n + 1.0);
}

/* The Catalan number. */
static bool dyck_count(Space *space, Number *count, Error *error) {
    (void)error;
    const Factor n = (Factor)space->shape.n;
    number_binomial(count, NUMBER(2 * (uint64_t)n), n);
    number_divide(count, n + 1);
    return true;
}

static bool dyck_check(const Space *space, const Object *word, Element *culprit, Error *error) {
    (void)space;
    *culprit = 0;
    int depth = 0;
    for (int i = 0; i < word->size; i++) {
        depth += word->at[i] == BRACKET_OPEN ? 1 : -1;
        if (depth < 0)
            return FAIL(error, "the 1 at position %d closes nothing; 0 opens and 1 closes", i + 1);
    }
    return depth == 0 || FAIL(error, "%d brackets are never closed; 0 opens and 1 closes", depth);
}

/* The tree carries the number of closing brackets. */
static inline Range dyck_choices(const Shape *shape, Prefix prefix, Range sizes) {
    (void)sizes;
    const Element closed = prefix.carried;
    const Element opened = prefix.length - closed;
    return (Range){opened < shape->n ? BRACKET_OPEN : BRACKET_CLOSE,
                   closed < opened ? BRACKET_CLOSE : BRACKET_OPEN};
}

DEFINE_TREE(dyck, dyck_choices, tree_carry_sum)

/* What is left of a word after some prefix. */
typedef struct Ballot {
    Factor to_open;
    Factor depth;
    Number ways; /* to finish: C(2 to_open + depth, to_open) (depth + 1) / (to_open + depth + 1) */
    Number opening; /* those of the ways that open a bracket next */
} Ballot;

static Ballot ballot_start(const Space *space) {
    Ballot ballot = {.to_open = (Factor)space->shape.n};
    number_copy(&ballot.ways, &space->count);
    number_copy(&ballot.opening, &space->count);
    return ballot;
}

static void ballot_advance(Ballot *ballot, Element bracket) {
    if (bracket == BRACKET_OPEN) {
        number_copy(&ballot->ways, &ballot->opening);
        ballot->to_open--;
        ballot->depth++;
    } else {
        number_subtract(&ballot->ways, &ballot->opening);
        ballot->depth--;
    }
    const Factor left = 2 * ballot->to_open + ballot->depth;
    if (left > 0)
        number_rescale(&ballot->opening, &ballot->ways, ballot->to_open * (ballot->depth + 2),
                       left * (ballot->depth + 1));
}

static void ballot_free(Ballot *ballot) {
    number_free(&ballot->ways);
    number_free(&ballot->opening);
}

static void dyck_rank(const Space *space, const Object *word, Number *rank) {
    Ballot ballot = ballot_start(space);
    number_set(rank, 0);
    for (int i = 0; i < word->size; i++) {
        if (word->at[i] == BRACKET_CLOSE)
            number_add(rank, &ballot.opening);
        ballot_advance(&ballot, word->at[i]);
    }
    ballot_free(&ballot);
}

static void dyck_unrank(const Space *space, Number *rank, Object *word) {
    Ballot ballot = ballot_start(space);
    word->size = space->longest;
    for (int i = 0; i < word->size; i++) {
        word->at[i] = number_compare(rank, &ballot.opening) < 0 ? BRACKET_OPEN : BRACKET_CLOSE;
        if (word->at[i] == BRACKET_CLOSE)
            number_subtract(rank, &ballot.opening);
        ballot_advance(&ballot, word->at[i]);
    }
    ballot_free(&ballot);
}

static const Ordering dyck_lex = {
    .name = "lex",
    .description = "dictionary order",
    TREE_VERBS(dyck),
    .rank = dyck_rank,
    .unrank = dyck_unrank,
};

const Family dyck_words_family = {
    .table = "dyck_words",
    .prefix = "dyck_word",
    .description = "n pairs of balanced brackets, with 0 to open and 1 to close",
    .example_parameters = "3",
    .example_object = "[0,0,1,1,0,1]",
    .source = SOURCE_BRACKETS,
    .longest = dyck_longest,
    .estimate_bits = dyck_estimate_bits,
    .count = dyck_count,
    .check = dyck_check,
    .orderings = {&dyck_lex},
};
