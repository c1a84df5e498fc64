#include "count/polynomials/survey.h"

enum {
    MOST_SURVEY_WORDS = 2 * 1024 * 1024, /* ever allocated */
    FREE_SURVEY_WORK = 4 * 1024 * 1024   /* words passed over, beyond one for each offset added */
};

static bool abandon_survey(Ledger *ledger, Error *error) {
    ledger->is_abandoned = true;
    return REFUSE(error, "the totals are too sparse to survey");
}

static bool reserve_marks(Ledger *ledger, Polynomial *poly, uint64_t top, Error *error) {
    const size_t had = poly->cells.capacity;
    if (top / 64 < had)
        return true;
    if (top / 64 - had + ledger->survey_words > MOST_SURVEY_WORDS)
        return abandon_survey(ledger, error);
    if (!RESERVE_ZEROED(poly->cells, top / 64, error))
        return false;
    ledger->survey_words += poly->cells.capacity - had;
    if (had == 0) /* it is 0 or 1 */
        poly->cells.at[0] = poly->count;
    return true;
}

/* Returns how many were not there before. */
static size_t set_marks(uint64_t *word, uint64_t marks) {
    const uint64_t added = marks & ~*word;
    *word |= added;
    return added ? (size_t)__builtin_popcountll(added) : 0;
}

bool survey_add(Ledger *ledger, Polynomial *sum, Polynomial *addend, uint64_t last, uint64_t shift,
                Error *error) {
    if (!reserve_marks(ledger, addend, last, error) ||
        !reserve_marks(ledger, sum, last + shift, error))
        return false;
    const size_t words = (size_t)(last / 64) + 1;
    const unsigned bit = (unsigned)(shift % 64);
    uint64_t *target = sum->cells.at + shift / 64;
    uint64_t mask = UINT64_MAX >> (63 - last % 64);
    size_t taken = 0;
    size_t count = sum->count;
    for (size_t i = words; i-- > 0; mask = UINT64_MAX) {
        const uint64_t marks = addend->cells.at[i] & mask;
        taken += marks == UINT64_MAX ? 64 : (size_t)__builtin_popcountll(marks);
        if (bit > 0 && marks >> (64 - bit))
            count += set_marks(&target[i + 1], marks >> (64 - bit));
        count += set_marks(&target[i], marks << bit);
    }
    ledger->work += (double)words - (double)taken;
    if (!ledger_foresee(ledger, taken, error) || !poly_reserve(ledger, sum, count, error))
        return false;
    sum->count = count;
    sum->top = GREATER(sum->top, last + shift);
    return (ledger->work <= FREE_SURVEY_WORK || abandon_survey(ledger, error)) &&
           poll_interrupt(ledger->poll, 2 * (int64_t)words, error);
}
