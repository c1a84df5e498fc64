/* Counters of one fixed width in the host's memory, for tables that are changed in place.
 *
 * They wrap round. So a cell is exact whenever its true value fits, whatever overflowed or went
 * negative on the way, and the width need only suit the cells that are read. */
#ifndef COMBINATORICS_CORE_NUMBER_GRID_H
#define COMBINATORICS_CORE_NUMBER_GRID_H

#include "core/memory.h"
#include "core/number/number.h"

typedef struct NumberGrid {
    ARRAY(mp_limb_t) limbs;
    size_t width; /* in limbs */
} NumberGrid;

/* The 64-bit words in a cell that holds so many bits. */
double grid_words(double bits);

/* Refuses more than MAX_TABLE_BYTES. */
bool check_grid_size(double cells, double bits, Error *error);

/* Makes so many cells, or refuses. The second also sets them to 0. */
bool grid_reserve(NumberGrid *grid, double cells, double bits, Error *error);
bool grid_open(NumberGrid *grid, double cells, double bits, Error *error);

static inline mp_limb_t *grid_limbs(const NumberGrid *grid, size_t cell) {
    return grid->limbs.at + cell * grid->width;
}

static inline bool grid_exceeds(const NumberGrid *grid, size_t cell, size_t other) {
    const mp_limb_t *a = grid_limbs(grid, cell);
    const mp_limb_t *b = grid_limbs(grid, other);
    size_t i = grid->width - 1;
    while (i > 0 && a[i] == b[i])
        i--;
    return a[i] > b[i];
}

/* The value must fit. */
void grid_set(const NumberGrid *grid, size_t cell, const Number *value);
void grid_clear(const NumberGrid *grid, size_t from, size_t count);
void grid_copy(const NumberGrid *grid, size_t to, size_t from, size_t count);

/* Adds a multiple of each of `count` cells to another. Where the two runs overlap, the direction
 * decides whether a cell is read before or after it is changed. */
typedef struct GridSum {
    size_t to;
    size_t from; /* not `to` */
    size_t count;
    const Number *factor; /* NULL for 1 */
    bool subtracts;
    bool descends;
} GridSum;

void grid_add(const NumberGrid *grid, GridSum sum);

/* Adds a multiple of a run of cells to another that lies apart from it, as one long number. That is
 * quicker than grid_add, but no cell may wrap round. */
void grid_add_run(const NumberGrid *grid, size_t to, size_t from, size_t count,
                  const Number *factor);

/* Adds or subtracts `width` limbs. A call to GMP would cost more than one or two limbs do. */
static ALWAYS_INLINE void limbs_add(mp_limb_t *sum, const mp_limb_t *term, size_t width,
                                    bool subtracts) {
    if (width > 2) {
        (subtracts ? mpn_sub_n : mpn_add_n)(sum, sum, term, (mp_size_t)width);
        return;
    }
    const mp_limb_t low = sum[0];
    sum[0] = subtracts ? low - term[0] : low + term[0];
    if (width == 2)
        sum[1] += subtracts ? -term[1] - (sum[0] > low) : term[1] + (sum[0] < low);
}

/* As grid_add, for a single cell. */
static ALWAYS_INLINE void grid_add_cell(const NumberGrid *grid, size_t to, size_t from,
                                        bool subtracts) {
    limbs_add(grid_limbs(grid, to), grid_limbs(grid, from), grid->width, subtracts);
}

/* Takes the first `count` cells as a power series in q. Divides it by 1 - q^power, which allows a
 * part of that size any number of times; or multiplies it by that. `power` is positive. */
static inline void grid_apply_part(const NumberGrid *grid, size_t count, size_t power,
                                   bool multiplies) {
    ASSERT(power > 0);
    if (power < count)
        grid_add(grid, (GridSum){.to = power,
                                 .count = count - power,
                                 .subtracts = multiplies,
                                 .descends = multiplies});
}

/* Sets the first `count` cells to the coefficients of a Gaussian binomial: the numbers of
 * partitions that fit a box of this height and width. A width of `count` or more is no bound. */
void grid_gaussian_binomial(const NumberGrid *grid, size_t count, size_t height, size_t width);

static inline size_t grid_bytes(const NumberGrid *grid) {
    return grid->limbs.capacity * sizeof(mp_limb_t);
}

/* A read-only view of a cell, held in `view`, until the cell next changes. Needs no freeing. */
static inline const Number *grid_view(const NumberGrid *grid, size_t cell, Number *view) {
    ASSERT((cell + 1) * grid->width <= grid->limbs.capacity);
    const mp_limb_t *limbs = grid_limbs(grid, cell);
    size_t length = grid->width;
    while (length > LIMBS_PER_WORD && limbs[length - 1] == 0)
        length--;
    return number_view(limbs, length, view);
}
#define GRID_CELL(grid, cell) grid_view(grid, cell, &(Number){0})

#endif
