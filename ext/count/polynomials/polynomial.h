/* A generating polynomial: the coefficient of x^u is how many objects have the offset u.
 *
 * The coefficients lie side by side in cells of one width. A dense polynomial has a cell for every
 * offset up to its highest; a sparse one lists those that occur. */
#ifndef COMBINATORICS_COUNT_POLYNOMIALS_POLYNOMIAL_H
#define COMBINATORICS_COUNT_POLYNOMIALS_POLYNOMIAL_H

#include "core/interrupt.h"
#include "core/memory.h"
#include "core/number/number.h"

typedef struct WordArray {
    uint64_t *at;
    size_t capacity;
} WordArray;

/* A zeroed Polynomial is the polynomial 0. */
typedef struct Polynomial {
    size_t count;      /* of cells */
    size_t width;      /* of a cell, in 64-bit words */
    uint64_t top;      /* the offset of the last cell */
    WordArray cells;   /* the coefficients */
    WordArray offsets; /* ascending, if sparse */
    size_t summed;     /* so many cells hold running sums instead: see poly_sum */
    uint64_t charged;  /* bytes, to the budget */
} Polynomial;

typedef enum CellForm { CELLS_DENSE, CELLS_SPARSE } CellForm;

/* How the polynomials of one computation are kept, and what they have cost.
 *
 * A dry run goes through the same operations, but follows only the sizes. It finds the memory of
 * the dense form exactly, and bounds that of the sparse form, in no time. */
typedef struct Budget {
    CellForm form;
    bool is_dry_run;
    size_t width;       /* that the coefficients need by now */
    size_t final_width; /* that any sum of the result's coefficients fits */
    uint64_t allowed;   /* bytes */
    uint64_t held;
    uint64_t peak;
    double work; /* that a dry run foresees, in words added */
    InterruptPoll *poll;

    bool is_symbolic; /* the exact kind of dry run: see sparse.h */
    bool is_abandoned;
    size_t symbolic_words;
} Budget;

/* So many words are handled between two reports to the poll. */
enum { WORDS_AT_A_TIME = 1 << 15 };

static inline size_t cells_at_a_time(size_t width) {
    return WORDS_AT_A_TIME / width + 1;
}

static inline uint64_t *poly_cell(const Polynomial *poly, size_t index) {
    return poly->cells.at + index * poly->width;
}

static inline uint64_t poly_offset(const Polynomial *poly, size_t index) {
    return poly->offsets.at ? poly->offsets.at[index] : index;
}

/* From now on, coefficients may have about this many bits. */
void budget_expect_bits(Budget *budget, double bits);

/* Each fails with ERROR_LIMIT past the budget. The second only asks whether a result of so
 * many cells could be held. */
bool budget_charge(Budget *budget, uint64_t bytes, Error *error);
bool budget_check_cells(const Budget *budget, uint64_t cells, Error *error);

/* Makes room for `count` cells, no fewer than there are, and brings them to the budget's width.
 * Neither sets Polynomial.count nor fills the new cells. */
bool poly_reserve(Budget *budget, Polynomial *poly, uint64_t count, Error *error);

/* Sets an empty polynomial to 1. */
bool poly_start(Budget *budget, Polynomial *poly, Error *error);

/* How many cells have an offset of at most `offset`. */
size_t poly_count_to(const Polynomial *poly, uint64_t offset);

/* Finds the first offset that occurs on the way from `from` to `to`, which may lead down. `index`
 * comes in as a guess. */
bool poly_find(const Polynomial *poly, uint64_t from, uint64_t to, size_t *index);

/* What the cell holds. */
void poly_read(const Polynomial *poly, size_t index, Number *number);

/* The sum of the first `count` coefficients. Turns their cells into running sums, after which the
 * polynomial takes part in no arithmetic. */
bool poly_sum(Polynomial *poly, size_t count, InterruptPoll *poll, Number *sum, Error *error);

/* Whether or not the cell has been summed. */
void poly_coefficient(const Polynomial *poly, size_t index, Number *coefficient, Number *spare);

/* `budget` may be NULL once the computation is over. */
void poly_release(Budget *budget, Polynomial *poly);

#endif
