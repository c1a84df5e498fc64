#include "count/polynomials/sparse.h"

#include "core/limits.h"
#include "core/number/run.h"

#include <string.h>

/* What a cell costs in a merge, beside its words, as words added in a dense pass. */
enum { MERGE_OVERHEAD = 16 };

/* The cells of `sum` from `first` to `own`, and the first `taken` of `addend`, yet to be merged. */
typedef struct Merge {
    Polynomial *sum;
    const Polynomial *addend;
    uint64_t shift;
    uint32_t factor;
    size_t first;
    size_t own;
    size_t taken;
} Merge;

/* How many offsets the two lists share. */
static bool count_shared(Merge merge, InterruptPoll *poll, size_t *shared, Error *error) {
    const uint64_t *own = merge.sum->offsets.at;
    const uint64_t *added = merge.addend->offsets.at;
    *shared = 0;
    while (merge.own > merge.first && merge.taken > 0) {
        const size_t steps = LESSER(LESSER(merge.own - merge.first, merge.taken), WORDS_AT_A_TIME);
        size_t equal = 0;
        for (size_t step = 0; step < steps; step++) {
            const uint64_t a = own[merge.own - 1];
            const uint64_t b = added[merge.taken - 1] + merge.shift;
            equal += a == b;
            merge.own -= a >= b;
            merge.taken -= a <= b;
        }
        *shared += equal;
        if (!poll_interrupt(poll, 2 * (int64_t)steps, error))
            return false;
    }
    return true;
}

/* Writes the cells below `end`, `steps` of them, while both lists last. Going down, a cell is
 * never written before it has been read, even when the two lists are one. */
static void merge_words(Merge *merge, size_t end, size_t steps) {
    uint64_t *offsets = merge->sum->offsets.at;
    uint64_t *cells = merge->sum->cells.at;
    const uint64_t *added_offsets = merge->addend->offsets.at;
    const uint64_t *added_cells = merge->addend->cells.at;
    const uint64_t shift = merge->shift;
    const uint64_t factor = merge->factor;
    size_t own = merge->own;
    size_t taken = merge->taken;
    for (size_t out = end; out-- > end - steps;) { /* masks, as no branch could be predicted */
        const uint64_t a = offsets[own - 1];
        const uint64_t b = added_offsets[taken - 1] + shift;
        cells[out] = (cells[own - 1] & -(uint64_t)(a >= b)) +
                     (added_cells[taken - 1] * factor & -(uint64_t)(a <= b));
        offsets[out] = GREATER(a, b);
        own -= a >= b;
        taken -= a <= b;
    }
    merge->own = own;
    merge->taken = taken;
}

/* Likewise one cell of any width, while the addend lasts. `spare` is room for a cell. */
static void merge_cell(Merge *merge, size_t out, uint64_t *spare) {
    Polynomial *sum = merge->sum;
    const size_t bytes = sum->width * sizeof *spare;
    const uint64_t added = merge->addend->offsets.at[merge->taken - 1] + merge->shift;
    const uint64_t own = merge->own > merge->first ? sum->offsets.at[merge->own - 1] : 0;
    const bool has_own = merge->own > merge->first && own >= added;
    if (has_own)
        memcpy(spare, poly_cell(sum, --merge->own), bytes);
    else
        memset(spare, 0, bytes);
    if (own <= added)
        number_run_add(spare, poly_cell(merge->addend, --merge->taken), sum->width, merge->factor);
    memcpy(poly_cell(sum, out), spare, bytes);
    sum->offsets.at[out] = GREATER(own, added);
}

static bool merge_down(Merge *merge, size_t end, uint64_t *spare, InterruptPoll *poll,
                       Error *error) {
    const size_t width = merge->sum->width;
    while (merge->taken > 0) { /* what is left of `sum` after that is in place */
        size_t steps = LESSER(LESSER(merge->own - merge->first, merge->taken), WORDS_AT_A_TIME);
        if (width == 1 && steps > 0) {
            merge_words(merge, end, steps);
        } else {
            steps = 1;
            merge_cell(merge, end - 1, spare);
        }
        end -= steps;
        if (!poll_interrupt(poll, (int64_t)(steps * (4 + width)), error))
            return false;
    }
    return true;
}

/* Supposes that no two offsets coincide unless they must. */
bool sparse_dry_run(Budget *budget, Polynomial *sum, size_t taken, uint64_t top, Error *error) {
    top = GREATER(top, sum->top);
    const uint64_t count = LESSER((uint64_t)sum->count + taken - 1, top) + 1;
    if (!poly_reserve(budget, sum, count, error))
        return false;
    /* Short addends wait for each other: see convolution_collect. */
    const double moved = LESSER((double)count, 24 * (double)taken);
    budget->work += moved * (MERGE_OVERHEAD + 2 * (double)budget->width);
    sum->count = (size_t)count;
    sum->top = top;
    return true;
}

bool sparse_add(Budget *budget, Polynomial *sum, const Polynomial *addend, size_t taken,
                uint64_t shift, uint32_t factor, Error *error) {
    const uint64_t lowest = addend->offsets.at[0] + shift;
    const size_t first = lowest == 0 ? 0 : poly_count_to(sum, lowest - 1);
    Merge merge = {sum, addend, shift, factor, first, sum->count, taken};
    size_t shared = 0;
    if (!count_shared(merge, budget->poll, &shared, error))
        return false;
    const size_t count = sum->count + taken - shared;
    if (!poly_reserve(budget, sum, count + 1, error) ||
        !merge_down(&merge, count, poly_cell(sum, count), budget->poll, error))
        return false;
    sum->count = count;
    sum->top = sum->offsets.at[count - 1];
    return true;
}

/* ---- The symbolic phase ---- */

/* Words passed over, beyond one for each offset added. */
enum { FREE_SYMBOLIC_WORK = 4 * 1024 * 1024 };

static bool abandon_symbolic_phase(Budget *budget, Error *error) {
    budget->is_abandoned = true;
    return REFUSE(error, "the totals are too sparse for a symbolic phase");
}

static bool reserve_marks(Budget *budget, Polynomial *poly, uint64_t top, Error *error) {
    const size_t had = poly->cells.capacity;
    if (top / 64 < had)
        return true;
    if (top / 64 - had + budget->symbolic_words > MAX_SYMBOLIC_WORDS)
        return abandon_symbolic_phase(budget, error);
    if (!RESERVE_ZEROED(poly->cells, top / 64, error))
        return false;
    budget->symbolic_words += poly->cells.capacity - had;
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

bool sparse_add_symbolic(Budget *budget, Polynomial *sum, Polynomial *addend, uint64_t last,
                         uint64_t shift, Error *error) {
    if (!reserve_marks(budget, addend, last, error) ||
        !reserve_marks(budget, sum, last + shift, error))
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
    budget->work += (double)words - (double)taken;
    if (!budget_check_cells(budget, taken, error) || !poly_reserve(budget, sum, count, error))
        return false;
    sum->count = count;
    sum->top = GREATER(sum->top, last + shift);
    return (budget->work <= FREE_SYMBOLIC_WORK || abandon_symbolic_phase(budget, error)) &&
           poll_interrupt(budget->poll, 2 * (int64_t)words, error);
}
