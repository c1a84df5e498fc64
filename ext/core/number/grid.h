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

/* A read-only view of a cell, held in `view`, until the cell next changes. Needs no freeing. */
const Number *grid_view(const NumberGrid *grid, size_t cell, Number *view);
#define GRID_CELL(grid, cell) grid_view(grid, cell, &(Number){0})

#endif
