/* Counters of one fixed width in the host's memory, for tables that are changed in place.
 *
 * They wrap round. So a cell is exact whenever its true value fits, whatever overflowed or went
 * negative on the way, and the width need only suit the cells that are read. */
#ifndef COMBINATORICS_CORE_NUMBER_GRID_H
#define COMBINATORICS_CORE_NUMBER_GRID_H

#include "core/memory.h"
#include "core/number.h"

typedef struct NumberGrid {
    ARRAY(mp_limb_t) limbs;
    size_t width; /* in limbs */
} NumberGrid;

/* The 64-bit words in a cell that holds so many bits. */
double grid_words(double bits);

/* Refuses more than MAX_TABLE_BYTES. */
bool check_grid_size(double cells, double bits, Problem *problem);

/* Makes so many cells, all 0, or refuses. */
bool grid_open(NumberGrid *grid, double cells, double bits, Problem *problem);

void grid_set(const NumberGrid *grid, size_t cell, bool value);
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
