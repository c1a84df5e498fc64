/* Derangements: permutations that leave no element in its own place. They are stepped by
 * backtracking over dancing links (Knuth), and ranked by a recurrence. */
#include "core/number/estimate.h"
#include "enumerate/space.h"
#include "families/coding/lehmer.h"
#include "families/coding/steps.h"
#include "families/permutations/permutations.h"

static Element derangement_longest(const Shape *shape) {
    return shape->n == 1 ? NO_MEMBERS : shape->n;
}

static double derangement_estimate_bits(const Shape *shape) {
    return log2_factorial(shape->n) - 1;
}

/* D(n) = n D(n-1) + (-1)^n */
static bool derangement_count(Space *space, Number *count, Error *error) {
    (void)error;
    number_set(count, 1);
    for (Element n = 1; n <= space->shape.n; n++) {
        number_scale(count, (Factor)n);
        if (n % 2 == 0)
            number_add(count, NUMBER(1));
        else
            number_subtract(count, NUMBER(1));
    }
    return true;
}

static bool derangement_check(const Space *space, const Object *derangement, Element *culprit,
                              Error *error) {
    if (!permutations_family.check(space, derangement, culprit, error))
        return false;
    for (int i = 0; i < derangement->size; i++) {
        if (derangement->at[i] == i + 1) {
            *culprit = i + 1;
            return FAIL(error, "is a fixed point: it stays in position %d", i + 1);
        }
    }
    return true;
}

/* ---- Stepping. The notes hold a ring of the unused elements, through 0. An element keeps its
 * links when it leaves, so elements can rejoin in reverse order. ---- */

typedef struct Ring {
    Element *above;
    Element *below;
} Ring;

static inline Ring ring_of(const Object *derangement) {
    return (Ring){derangement->notes, derangement->notes + derangement->size + 1};
}

static Ring ring_fill(const Object *derangement) {
    const Ring ring = ring_of(derangement);
    for (Element element = 0; element <= derangement->size; element++) {
        ring.above[element] = element < derangement->size ? element + 1 : 0;
        ring.below[element] = element > 0 ? element - 1 : derangement->size;
    }
    return ring;
}

static inline void ring_leave(Ring ring, Element element) {
    ASSERT(element > 0 && ring.above[ring.below[element]] == element);
    ring.above[ring.below[element]] = ring.above[element];
    ring.below[ring.above[element]] = ring.below[element];
}

static inline void ring_rejoin(Ring ring, Element element) {
    ring.above[ring.below[element]] = element;
    ring.below[ring.above[element]] = element;
}

/* The nearest unused element beyond `after` that may stand at position i, or 0. The only dead end
 * is to leave n for the last place, so an unused n must take the place before. */
static ALWAYS_INLINE Element derangement_candidate(Ring ring, Element n, int i, Element after,
                                                   bool forwards) {
    const Element *beyond = forwards ? ring.above : ring.below;
    Element candidate = beyond[after];
    if (i == n - 2 && ring.below[0] == n)
        return after == n ? 0 : n;
    return candidate == i + 1 ? beyond[candidate] : candidate;
}

static ALWAYS_INLINE void derangement_complete(Object *derangement, int from, bool forwards) {
    const Ring ring = ring_of(derangement);
    const Element n = derangement->size;
    for (int i = from; i < n; i++) {
        derangement->at[i] = derangement_candidate(ring, n, i, 0, forwards);
        ring_leave(ring, derangement->at[i]);
    }
}

static void derangement_end(const Space *space, Object *derangement, bool is_last) {
    derangement->size = space->shape.n;
    ring_fill(derangement);
    derangement_complete(derangement, 0, !is_last);
}

DEFINE_ENDS(static, derangement)

static void derangement_resume(const Space *space, Object *derangement) {
    (void)space;
    const Ring ring = ring_fill(derangement);
    for (int i = 0; i < derangement->size; i++)
        ring_leave(ring, derangement->at[i]);
}

static ALWAYS_INLINE Change derangement_step(const Space *space, Object *derangement,
                                             bool forwards) {
    const Ring ring = ring_of(derangement);
    const Element n = derangement->size;
    for (int i = n - 1; i >= 0; i--) {
        ring_rejoin(ring, derangement->at[i]);
        const Element candidate = derangement_candidate(ring, n, i, derangement->at[i], forwards);
        if (candidate) {
            derangement->at[i] = candidate;
            ring_leave(ring, candidate);
            derangement_complete(derangement, i + 1, forwards);
            return (Change){i, n};
        }
    }
    derangement_resume(space, derangement);
    return NO_STEP;
}

DEFINE_STEPS(static, derangement)

/* ---- Ranking. Let D(m, t) count the ways to fill m places when t of them are restricted, that
 * is, their own element is still unused. Then
 *
 *     D(m, t) = D(m, t-1) - D(m-1, t-1)  and  D(m, t) = (m-t) D(m-1, t) + t D(m-1, t-1),
 *
 * so two neighbouring values lead to all the others, and no table is needed. ---- */

typedef struct Fillings {
    Element places;     /* m */
    Element restricted; /* t */
    Number as_is;       /* D(m, t) */
    Number one_fewer;   /* D(m, t-1); meaningless once t is 0 */
    Number spare;       /* their difference, D(m-1, t-1), while it is needed */
    Used used;
} Fillings;

static void fillings_start(Fillings *f, const Space *space) {
    const Element n = space->shape.n;
    *f = (Fillings){.places = n, .restricted = n, .used = {space->scratch.at, 0}};
    number_copy(&f->as_is, &space->count);
    number_copy(&f->one_fewer, &space->count);
    number_add(&f->one_fewer, NUMBER((uint64_t)n % 2));
    number_divide(&f->one_fewer, (Factor)GREATER(n, 1)); /* D(n-1) */
    number_add(&f->one_fewer, &space->count);
}

static void fillings_free(Fillings *f) {
    number_free(&f->as_is);
    number_free(&f->one_fewer);
    number_free(&f->spare);
}

/* Turns `one_fewer` into D(m-1, t-2), given the difference. */
static void fillings_shrink_one_fewer(Fillings *f) {
    if (f->restricted < 2)
        return;
    number_subtract_product(&f->one_fewer, &f->spare, (Factor)(f->places - f->restricted) + 1);
    number_divide(&f->one_fewer, (Factor)f->restricted - 1);
}

/* Moves past the place of `own`. Returns whether it was restricted. */
static bool fillings_pass(Fillings *f, Element own) {
    const bool was_restricted = !used_contains(&f->used, own);
    if (f->restricted > 0)
        number_difference(&f->spare, &f->one_fewer, &f->as_is);
    if (was_restricted) {
        fillings_shrink_one_fewer(f);
        number_copy(&f->as_is, &f->spare);
        f->restricted--;
    } else {
        number_subtract_product(&f->as_is, &f->spare, (Factor)f->restricted);
        number_divide(&f->as_is, (Factor)(f->places - f->restricted));
        number_copy(&f->one_fewer, &f->spare);
    }
    f->places--;
    return was_restricted;
}

/* An element that belongs further on was used, so its place is no longer restricted. */
static void fillings_unrestrict(Fillings *f) {
    number_difference(&f->spare, &f->one_fewer, &f->as_is);
    number_copy(&f->as_is, &f->one_fewer);
    fillings_shrink_one_fewer(f);
    number_add(&f->one_fewer, &f->as_is);
    f->restricted--;
}

/* Of the unused elements, m + 1 in all, the `lower` ones come before the place's own and leave
 * `as_is` fillings each. The last t come after it and leave `one_fewer` each. */
static void derangement_rank(const Space *space, const Object *derangement, Number *rank) {
    Fillings f;
    fillings_start(&f, space);
    number_set(rank, 0);
    for (int i = 0; i < derangement->size; i++) {
        const bool own_unused = fillings_pass(&f, i + 1);
        const Element lower = f.places + 1 - f.restricted - own_unused;
        const Element digit = used_add_element(&f.used, derangement->at[i]);
        number_add_product(rank, &f.as_is, (Factor)LESSER(digit, lower));
        if (digit >= lower) {
            number_add_product(rank, &f.one_fewer, (Factor)(digit - lower - own_unused));
            fillings_unrestrict(&f);
        }
    }
    fillings_free(&f);
}

static void derangement_unrank(const Space *space, Number *rank, Object *derangement) {
    Fillings f;
    Number part = {0};
    fillings_start(&f, space);
    derangement->size = space->shape.n;
    for (int i = 0; i < derangement->size; i++) {
        const bool own_unused = fillings_pass(&f, i + 1);
        const Element lower = f.places + 1 - f.restricted - own_unused;
        number_product(&part, &f.as_is, (Factor)lower);
        const bool is_higher = number_compare(rank, &part) >= 0;
        if (is_higher)
            number_subtract(rank, &part);
        number_quotient(&part, rank, is_higher ? &f.one_fewer : &f.as_is, rank);
        const Element digit = (Element)part.word + (is_higher ? lower + own_unused : 0);
        derangement->at[i] = used_add_digit(&f.used, digit);
        if (is_higher)
            fillings_unrestrict(&f);
    }
    number_free(&part);
    fillings_free(&f);
}

static const Ordering derangement_lex = {
    .name = "lex",
    .description = "dictionary order",
    .traits = TRAIT_DICTIONARY,
    .first = derangement_first,
    .last = derangement_last,
    .resume = derangement_resume,
    .next = derangement_next,
    .prev = derangement_prev,
    .rank = derangement_rank,
    .unrank = derangement_unrank,
};

const Family derangements_family = {
    .table = "derangements",
    .prefix = "derangement",
    .description = "permutations that leave nothing in place",
    .example_parameters = "4",
    .example_object = "[2,4,1,3]",
    .features = FEATURE_ARRANGES | FEATURE_DERANGES,
    .longest = derangement_longest,
    .estimate_bits = derangement_estimate_bits,
    .count = derangement_count,
    .check = derangement_check,
    .orderings = {&derangement_lex},
};
