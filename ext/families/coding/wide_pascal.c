#include "families/coding/wide_pascal.h"

#include "core/limits.h"
#include "core/number/estimate.h"

enum { REQUESTS_BEFORE_FILLING = 4 };

static size_t wide_pascal_bytes(const void *own) {
    return grid_bytes(&((const WidePascal *)own)->grid);
}

static void wide_pascal_free(void *own) {
    RELEASE(((WidePascal *)own)->grid.limbs);
}

static const OwnType wide_pascal_type = {sizeof(WidePascal), wide_pascal_bytes, wide_pascal_free};

bool wide_pascal_prepare(Space *space, Element n, Element k, Error *error) {
    const double cells = (n + 1.0) * (k + 1.0) + 1;
    const double bits = log2_binomial(n, LESSER(k, n / 2));
    if (cells * grid_words(bits) > MAX_WIDE_PASCAL_WORDS)
        return true;
    WidePascal *pascal = space_own(space, &wide_pascal_type, error);
    if (!pascal)
        return false;
    pascal->n = -1;
    if (!grid_reserve(&pascal->grid, cells, bits, error))
        return false;
    *pascal = (WidePascal){pascal->grid, n, k, 0};
    return true;
}

/* Each row is the running sum of the one before. */
static void wide_pascal_fill(const WidePascal *pascal) {
    const NumberGrid *grid = &pascal->grid;
    const size_t n = (size_t)pascal->n;
    for (Element top = 0; top <= pascal->n; top++)
        grid_set(grid, wide_pascal_cell(pascal, top, 0), NUMBER(1));
    for (Element i = 1; i <= pascal->k; i++) {
        const size_t row = wide_pascal_cell(pascal, 0, i);
        grid_set(grid, row, NUMBER(0));
        grid_copy(grid, row + 1, row - n - 1, n);
        grid_add(grid, (GridSum){.to = row + 1, .from = row, .count = n});
    }
}

const WidePascal *wide_pascal_of(const Space *space, Element n, Element k) {
    WidePascal *pascal = space->own_type == &wide_pascal_type ? space->own : NULL;
    if (!pascal || n > pascal->n || k > pascal->k)
        return NULL;
    if (pascal->requests < REQUESTS_BEFORE_FILLING && ++pascal->requests == REQUESTS_BEFORE_FILLING)
        wide_pascal_fill(pascal);
    return pascal->requests == REQUESTS_BEFORE_FILLING ? pascal : NULL;
}
