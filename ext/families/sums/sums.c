/* Sums to n from given parts: ordered or not, and with each part used freely or no more often than
 * it is listed. The four families differ only in those two flags of their Summands. */
#include "families/sums/sums.h"

#include "core/number/divisors.h"
#include "core/number/estimate.h"
#include "families/coding/parts.h"
#include "families/sums/sum_steps.h"
#include "families/sums/sum_tree.h"

#include <math.h>

/* The parts as given, without those above n. */
static Summands summands_given(const Family *family, const Shape *shape) {
    Summands summands = {shape->parts.at,
                         shape->parts.count,
                         .is_limited = family->features & FEATURE_STRICT,
                         .is_ordered = family->layout == LAYOUT_SEQUENCE,
                         .n = shape->n,
                         .k = shape->k};
    summands.kinds = summands_find(&summands, (int64_t)shape->n + 1);
    return summands;
}

/* The sum of the least or the greatest so many parts, or -1 if there are too few. */
static int64_t extreme_sum(const Summands *summands, int64_t picks, bool greatest) {
    const Element kinds = summands->kinds;
    if (!summands->is_limited)
        return picks * summands_value(summands, greatest ? kinds - 1 : 0);
    if (!summands->runs)
        return picks > kinds ? -1
                             : picks * (picks + 1) / 2 + (greatest ? picks * (kinds - picks) : 0);
    int64_t sum = 0;
    for (Element i = 0; i < kinds && picks > 0; i++) {
        const Run run = summands->runs[greatest ? kinds - 1 - i : i];
        sum += LESSER(picks, run.copies) * run.value;
        picks -= LESSER(picks, run.copies);
    }
    return picks > 0 ? -1 : sum;
}

/* For a list this may be too many, and there may be no members after all. */
static Element summands_longest(const Summands *summands) {
    if (summands->n == 0 && summands->k <= 0)
        return 0;
    if (summands->kinds == 0)
        return NO_MEMBERS;
    Range picks = summands->k == NO_K ? (Range){0, summands->n} : (Range){summands->k, summands->k};
    while (picks.low < picks.high) {
        const Element middle = picks.high - (picks.high - picks.low) / 2;
        const int64_t least = extreme_sum(summands, middle, false);
        picks = least >= 0 && least <= summands->n ? (Range){middle, picks.high}
                                                   : (Range){picks.low, middle - 1};
    }
    const bool may_fit = extreme_sum(summands, picks.low, false) <= summands->n &&
                         extreme_sum(summands, picks.low, true) >= summands->n;
    return may_fit ? picks.low : NO_MEMBERS;
}

/* The least of several bounds: all partitions of n, those into k parts, each part's own choices,
 * and the choices of so many parts. */
static double selection_bits(const Summands *summands) {
    const double n = summands->n;
    const double most = summands->longest;
    double bits = fmin(3.701 * sqrt(n), log2_binomial(summands->kinds + most, most));
    bits =
        fmin(bits, log2_binomial(n + most * (most + 1) / 2 - 1, most - 1) - log2_factorial(most));
    if (!summands->runs)
        return summands->is_limited ? fmin(bits, fmin(2.617 * sqrt(n), summands->kinds)) : bits;
    double choices = 0;
    for (const Run *run = summands->runs + 1; run < summands->runs + summands->kinds; run++) {
        const Element fitting = copies_that_fit(run->value, summands->longest, summands->n);
        choices += log2(1.0 + (summands->is_limited ? LESSER(run->copies, fitting) : fitting));
    }
    return fmin(bits, choices);
}

static double summands_bits(const Summands *summands) {
    const double most = summands->longest;
    if (summands->longest <= 0)
        return 0;
    const double unordered = fmax(selection_bits(summands), 0);
    if (!summands->is_ordered)
        return unordered;
    const double any_parts =
        summands->k == NO_K ? summands->n : log2_binomial(summands->n + most - 1, most - 1);
    return fmin(fmin(any_parts, most * log2(summands->kinds)), unordered + log2_factorial(most));
}

static Summands summands_measured(const Family *family, const Shape *shape) {
    Summands summands = summands_given(family, shape);
    summands.longest = summands_longest(&summands);
    summands.bits = summands_bits(&summands);
    return summands;
}

/* ---- The space's own ---- */

static void sums_free(void *own) {
    Sums *sums = own;
    RELEASE(sums->runs);
    RELEASE(sums->ends);
    RELEASE(sums->item_kinds);
    RELEASE(sums->totals);
    RELEASE(sums->rows);
    RELEASE(sums->needs);
    RELEASE(sums->copies_left);
    RELEASE(sums->nogoods);
    count_table_free(&sums->partitions.table);
    sequences_free(&sums->compositions);
}

static size_t sums_bytes(const void *own) {
    const Sums *sums = own;
    return count_table_bytes(&sums->partitions.table) +
           count_table_bytes(&sums->compositions.table) +
           sums->nogoods.capacity * sizeof(SumNogood) +
           (sums->needs.capacity + sums->copies_left.capacity + 6 * sums->item_kinds.capacity) *
               sizeof(Element);
}

/* Scales a list down and lays it out as items. A limit that no sum can reach is no limit. */
static bool take_list(Sums *sums, Error *error) {
    Summands *summands = &sums->summands;
    if (!RESERVE(sums->runs, summands->kinds, error) ||
        !RESERVE(sums->ends, summands->kinds, error))
        return false;
    Element divisor = summands->n;
    for (Element kind = 0; kind < summands->kinds; kind++)
        divisor = (Element)gcd_of((uint64_t)summands->runs[kind].value, (uint64_t)divisor);
    sums->unit = GREATER(divisor, 1);
    bool may_run_out = false;
    for (Element kind = 0; kind < summands->kinds; kind++) {
        const Run run = summands->runs[kind];
        const Element fitting = copies_that_fit(
            run.value, summands->k == NO_K ? summands->n : summands->k, summands->n);
        may_run_out |= run.copies < fitting;
        sums->runs.at[kind] = (Run){run.value / sums->unit, LESSER(run.copies, fitting)};
    }
    summands->is_limited &= may_run_out;
    summands->runs = sums->runs.at;
    summands->n /= sums->unit;
    summands->bits = summands_bits(summands);

    Element *ends = sums->ends.at;
    ends[0] = 0;
    for (Element kind = 0; kind < summands->kinds; kind++)
        ends[kind + 1] = ends[kind] + (summands->is_limited ? summands->runs[kind].copies : 1);
    if (!RESERVE(sums->item_kinds, ends[summands->kinds], error) ||
        !RESERVE(sums->totals, ends[summands->kinds], error))
        return false;
    sums->item_kinds.at[0] = -1;
    sums->totals.at[0] = 0;
    for (Element kind = 0; kind < summands->kinds; kind++) {
        for (Element item = ends[kind] + 1; item <= ends[kind + 1]; item++) {
            sums->item_kinds.at[item] = kind;
            sums->totals.at[item] = sums->totals.at[item - 1] + summands->runs[kind].value;
        }
    }
    return true;
}

static Sums *sums_open(Space *space, Error *error) {
    static const OwnType type = {sizeof(Sums), sums_bytes, sums_free};
    Sums *sums = space_own(space, &type, error);
    if (!sums)
        return NULL;
    sums->summands = summands_measured(space->family, &space->shape);
    count_table_free(sums->summands.is_ordered ? &sums->partitions.table
                                               : &sums->compositions.table);
    sums->unit = 1;
    if (space->longest == 0) /* only the empty sum, which needs no parts */
        sums->summands = (Summands){.k = 0};
    return !sums->summands.runs || take_list(sums, error) ? sums : NULL;
}

static bool sum_open_steps(Space *space, Error *error) {
    Sums *sums = sums_open(space, error);
    bool has_members = false;
    if (!sums || !sums_prepare_steps(sums, &has_members, error))
        return false;
    if (!has_members)
        space->longest = NO_MEMBERS;
    return true;
}

static bool sum_check(const Space *space, const Object *parts, Element *culprit, Error *error) {
    const Summands summands = summands_given(space->family, &space->shape);
    Element *sorted = space->scratch.at;
    *culprit = 0;
    for (int i = 0; i < parts->size; i++)
        sorted[i] = parts->at[i];
    elements_sort(sorted, parts->size);
    for (int start = 0, end = 0; start < parts->size; start = end) {
        const Element kind = summands_find(&summands, sorted[start]);
        while (end < parts->size && sorted[end] == sorted[start])
            end++;
        if (kind == summands.kinds || summands_value(&summands, kind) != sorted[start])
            return FAIL(error, "%d is not one of the parts", sorted[start]);
        if (summands.is_limited && end - start > summands_copies(&summands, kind))
            return FAIL(error, "part %d is used %d times, but listed only %d", sorted[start],
                        end - start, summands_copies(&summands, kind));
    }
    return parts_check_sum(space, parts, culprit, error);
}

/* ---- Counts and ranks ---- */

/* Different parts from 1..m can come in any order, and partitions are far cheaper to count. */
static bool count_by_partitions(Sums *sums, Number *count, Error *error) {
    Summands unordered = sums->summands;
    const Range sizes = {GREATER(unordered.k, 1), unordered.longest};
    Number ways = {0};
    Number orders = {0};
    bool ok = unordered.k != NO_K ||
              check_sum_steps((double)unordered.n * sizes.high * sizes.high, "counting", error);
    unordered.is_ordered = false;
    number_set(count, 0);
    for (unordered.k = sizes.low; ok && unordered.k <= sizes.high; unordered.k++) {
        if (summands_longest(&unordered) == NO_MEMBERS)
            continue;
        unordered.longest = unordered.k;
        unordered.bits = summands_bits(&unordered);
        ok = selections_count(&sums->partitions, &unordered, false, &ways, error);
        number_factorial(&orders, (Factor)unordered.k);
        number_multiply(&ways, &orders);
        number_add(count, &ways);
    }
    number_free(&ways);
    number_free(&orders);
    return ok;
}

static bool sums_tabulate(Space *space, bool for_ranks, Number *count, Error *error) {
    Sums *sums = sums_open(space, error);
    if (!sums)
        return false;
    const Summands *summands = &sums->summands;
    if (space->longest == 0) {
        number_set(count, 1);
        return true;
    }
    if (!summands->is_ordered)
        return selections_count(&sums->partitions, summands, for_ranks, count, error);
    if (!for_ranks && summands->is_limited && !summands->runs)
        return count_by_partitions(sums, count, error);
    return sequences_count(&sums->compositions, summands, for_ranks, count, error);
}

static bool sum_count(Space *space, Number *count, Error *error) {
    return sums_tabulate(space, false, count, error);
}

/* Counting again would replace the tables. */
static bool sum_prepare(Space *space, Error *error) {
    return space->is_counted = sums_tabulate(space, true, &space->count, error);
}

static void sum_rank(const Space *space, const Object *parts, Number *rank) {
    const Sums *sums = space->own;
    const Object kinds = {.at = space->scratch.at, .size = parts->size};
    for (int i = 0; i < parts->size; i++)
        kinds.at[i] = summands_find(&sums->summands, parts->at[i] / sums->unit);
    if (sums->summands.is_ordered)
        sequences_rank(&sums->compositions, &sums->summands, &kinds, rank);
    else
        selections_rank(&sums->partitions, &sums->summands, &kinds, rank);
}

static void sum_unrank(const Space *space, Number *rank, Object *parts) {
    const Sums *sums = space->own;
    if (sums->summands.is_ordered)
        sequences_unrank(&sums->compositions, &sums->summands, rank, parts);
    else
        selections_unrank(&sums->partitions, &sums->summands, rank, parts);
    for (int i = 0; i < parts->size; i++)
        parts->at[i] = summands_value(&sums->summands, parts->at[i]) * sums->unit;
}

static const Ordering sum_lex = {
    .name = "lex",
    .description = "dictionary order",
    .traits = TRAIT_DICTIONARY,
    .tree = &sum_tree,
    .first = sum_first,
    .last = sum_last,
    .resume = sum_resume,
    .next = sum_next,
    .prev = sum_prev,
    .prepare = sum_prepare,
    .rank = sum_rank,
    .unrank = sum_unrank,
};

/* A Shape does not say whose it is, so each family needs its own way in. */
#define DEFINE_SUM_MEASURES(name)                                                                  \
    static Element name##_longest(const Shape *shape) {                                            \
        return summands_measured(&name##s_family, shape).longest;                                  \
    }                                                                                              \
    static double name##_estimate_bits(const Shape *shape) {                                       \
        return summands_measured(&name##s_family, shape).bits;                                     \
    }

/* The fields that the four have in common. */
#define SUM_FAMILY(name)                                                                           \
    .table = #name "s", .prefix = #name, .source = SOURCE_SUM, .k_rule = K_OPTIONAL,               \
    .longest = name##_longest, .prepare_steps = sum_open_steps,                                    \
    .estimate_bits = name##_estimate_bits, .count = sum_count, .check = sum_check,                 \
    .orderings = {&sum_lex}

DEFINE_SUM_MEASURES(restricted_partition)
DEFINE_SUM_MEASURES(strict_partition)
DEFINE_SUM_MEASURES(restricted_composition)
DEFINE_SUM_MEASURES(strict_composition)

const Family restricted_partitions_family = {
    SUM_FAMILY(restricted_partition),
    .description = "sums that make n from the parts, largest first, using each any number of times",
    .example_parameters = "10, '[1,2,5]'",
    .example_object = "[5,2,2,1]",
    .layout = LAYOUT_DESCENDING,
    .features = FEATURE_ANY_SIZE | FEATURE_PARTS,
};

const Family strict_partitions_family = {
    SUM_FAMILY(strict_partition),
    .description =
        "sums that make n from the parts, largest first, using each only as often as listed",
    .example_parameters = "10, 10",
    .example_object = "[5,4,1]",
    .layout = LAYOUT_DESCENDING,
    .features = FEATURE_ANY_SIZE | FEATURE_PARTS | FEATURE_STRICT,
};

const Family restricted_compositions_family = {
    SUM_FAMILY(restricted_composition),
    .description = "ordered sums that make n from the parts, using each any number of times",
    .example_parameters = "10, 6, 3",
    .example_object = "[3,6,1]",
    .layout = LAYOUT_SEQUENCE,
    .features = FEATURE_ANY_SIZE | FEATURE_PARTS,
};

const Family strict_compositions_family = {
    SUM_FAMILY(strict_composition),
    .description = "ordered sums that make n from the parts, using each only as often as listed",
    .example_parameters = "4, '[1,1,2,3]'",
    .example_object = "[1,2,1]",
    .layout = LAYOUT_SEQUENCE,
    .features = FEATURE_ANY_SIZE | FEATURE_PARTS | FEATURE_STRICT,
};
