#include "core/number/grid.h"

#include "core/limits.h"

#include <math.h>
#include <string.h>

/* A bit to spare, since `bits` is an estimate in floating point. */
double grid_words(double bits) {
    return floor((fmax(bits, 0) + 1) / 64) + 1;
}

bool check_grid_size(double cells, double bits, Error *error) {
    return cells * grid_words(bits) * sizeof(uint64_t) <= MAX_TABLE_BYTES ||
           REFUSE(error, "the counting table would exceed the limit of %d MiB",
                  MAX_TABLE_BYTES >> 20);
}

bool grid_reserve(NumberGrid *grid, double cells, double bits, Error *error) {
    if (!check_grid_size(cells, bits, error))
        return false;
    grid->width = (size_t)grid_words(bits) * LIMBS_PER_WORD;
    const size_t limbs = (size_t)cells * grid->width;
    if (limbs >= grid->limbs.capacity)
        RELEASE(grid->limbs); /* growing it would hold old and new at once */
    return RESERVE(grid->limbs, limbs, error);
}

bool grid_open(NumberGrid *grid, double cells, double bits, Error *error) {
    if (!grid_reserve(grid, cells, bits, error))
        return false;
    grid_clear(grid, 0, (size_t)cells);
    return true;
}

/* 0 past the end. */
static inline mp_limb_t limb_at(const Number *a, size_t i) {
    if (a->is_big)
        return mpz_getlimbn(a->big, (mp_size_t)i);
    return i < LIMBS_PER_WORD ? (mp_limb_t)(a->word >> (i * GMP_NUMB_BITS)) : 0;
}

void grid_set(const NumberGrid *grid, size_t cell, const Number *value) {
    for (size_t i = 0; i < grid->width; i++)
        grid_limbs(grid, cell)[i] = limb_at(value, i);
}

void grid_clear(const NumberGrid *grid, size_t from, size_t count) {
    memset(grid_limbs(grid, from), 0, count * grid->width * sizeof(mp_limb_t));
}

void grid_copy(const NumberGrid *grid, size_t to, size_t from, size_t count) {
    memcpy(grid_limbs(grid, to), grid_limbs(grid, from), count * grid->width * sizeof(mp_limb_t));
}

static inline void add_multiple(mp_limb_t *to, const mp_limb_t *from, mp_size_t width,
                                GridSum sum) {
    const size_t limbs = sum.factor->is_big ? mpz_size(sum.factor->big) : LIMBS_PER_WORD;
    for (mp_size_t i = 0; i < LESSER((mp_size_t)limbs, width); i++) {
        const mp_limb_t limb = limb_at(sum.factor, (size_t)i);
        (void)(sum.subtracts ? mpn_submul_1(to + i, from, width - i, limb)
                             : mpn_addmul_1(to + i, from, width - i, limb));
    }
}

void grid_add(const NumberGrid *grid, GridSum sum) {
    ASSERT((GREATER(sum.to, sum.from) + sum.count) * grid->width <= grid->limbs.capacity);
    mp_limb_t *to = grid_limbs(grid, sum.to);
    const mp_limb_t *from = grid_limbs(grid, sum.from);
    const size_t width = grid->width;
    const ptrdiff_t stride = sum.descends ? -(ptrdiff_t)width : (ptrdiff_t)width;
    ptrdiff_t at = sum.descends ? (ptrdiff_t)((sum.count - 1) * width) : 0;
    if (width == 1) {
        const mp_limb_t factor = sum.factor ? limb_at(sum.factor, 0) : 1;
        const mp_limb_t signed_factor = sum.subtracts ? -factor : factor;
        for (size_t i = 0; i < sum.count; i++, at += stride)
            to[at] += from[at] * signed_factor;
        return;
    }
    if (width == 2 && !sum.factor && !sum.subtracts) { /* common enough for a loop of its own */
        for (size_t i = 0; i < sum.count; i++, at += stride)
            limbs_add(to + at, from + at, 2, false);
        return;
    }
    for (size_t i = 0; i < sum.count; i++, at += stride)
        if (sum.factor)
            add_multiple(to + at, from + at, (mp_size_t)width, sum);
        else
            limbs_add(to + at, from + at, width, sum.subtracts);
}

void grid_add_run(const NumberGrid *grid, size_t to, size_t from, size_t count,
                  const Number *factor) {
    const mp_size_t length = (mp_size_t)(count * grid->width);
    ASSERT(count > 0 && (to + count <= from || from + count <= to));
    if (number_clamped(factor) == 1)
        mpn_add_n(grid_limbs(grid, to), grid_limbs(grid, to), grid_limbs(grid, from), length);
    else
        add_multiple(grid_limbs(grid, to), grid_limbs(grid, from), length,
                     (GridSum){.factor = factor});
}

/* The product over i up to the height of (1 - q^(width + i)) / (1 - q^i). */
void grid_gaussian_binomial(const NumberGrid *grid, size_t count, size_t height, size_t width) {
    grid_clear(grid, 0, count);
    grid_set(grid, 0, NUMBER(1));
    for (size_t i = 1; i <= height && i < count; i++) {
        grid_apply_part(grid, count, width + i, true);
        grid_apply_part(grid, count, i, false);
    }
}
