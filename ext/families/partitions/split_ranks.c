/* Ranking the partitions of a multiset, here called splits, by dynamic programming over its
 * sub-multisets.
 *
 * Every cell of either table is a run of counts: one for each number of blocks up to k, or a single
 * one without k. */
#include "families/partitions/split_ranks.h"

#include "core/limits.h"
#include "core/number/grid.h"
#include "families/coding/multisets.h"
#include "families/coding/summands.h"

typedef struct SplitTable {
    NumberGrid grid;
    ARRAY(uint32_t) starts;               /* the first cell of each remainder */
    Element strides[MAX_SPLIT_KINDS + 1]; /* of the kinds, in the number of a remainder */
} SplitTable;

static void split_table_free(void *own) {
    SplitTable *table = own;
    RELEASE(table->grid.limbs);
    RELEASE(table->starts);
}

static size_t split_table_bytes(const void *own) {
    const SplitTable *table = own;
    return grid_bytes(&table->grid) + table->starts.capacity * sizeof(uint32_t);
}

static size_t split_layers(const Space *space) {
    return (size_t)GREATER(space->shape.k, 0) + 1;
}

/* Cell 0 is for nothing left, which is one way to make no blocks. */
static SplitTable *split_table_open(Space *space, double cells, Error *error) {
    static const OwnType type = {sizeof(SplitTable), split_table_bytes, split_table_free};
    SplitTable *table = space_own(space, &type, error);
    if (!table || !grid_open(&table->grid, cells * (double)split_layers(space),
                             space->family->estimate_bits(&space->shape), error))
        return NULL;
    grid_set(&table->grid, 0, NUMBER(1));
    return table;
}

/* Adds the counts in one cell to those in another, for as many blocks or for one more. */
static void split_cell_add(const Space *space, size_t to, size_t from, bool adds_block) {
    const size_t layers = split_layers(space);
    const size_t shift = adds_block && space->shape.k != NO_K;
    grid_add(&((const SplitTable *)space->own)->grid,
             (GridSum){.to = to * layers + shift, .from = from * layers, .count = layers - shift});
}

/* The count in a cell for the blocks still owed after so many. */
static const Number *split_cell_view(const Space *space, size_t cell, Element blocks,
                                     Number *view) {
    const size_t layer = space->shape.k == NO_K ? 0 : (size_t)(space->shape.k - blocks);
    return grid_view(&((const SplitTable *)space->own)->grid, cell * split_layers(space) + layer,
                     view);
}

#define SPLITS(space, cell, blocks) split_cell_view(space, cell, blocks, &(Number){0})

/* ---- Equal items. For each remainder, and each block that it can start with, the table has the
 * ways to split it starting with that block or a higher one. ---- */

/* A sub-multiset: the copies of each kind, from 1. */
typedef struct SubMultiset {
    Element copies[MAX_SPLIT_KINDS + 1];
} SubMultiset;

/* A remainder's first blocks, in dictionary order, have places from 0. Among those that agree
 * before some kind, the ones that end with it come first, the shortest first. Then come the ones
 * that go on, with the most copies of it first. */
typedef struct Remainder {
    SubMultiset left;
    Element kinds;
    Element least;                      /* kind in it */
    Element later[MAX_SPLIT_KINDS + 1]; /* how many sub-multisets the higher kinds have */
    Element places;
    size_t start;
} Remainder;

static void remainder_measure(Remainder *rest, const SplitTable *table) {
    ASSERT(rest->kinds <= MAX_SPLIT_KINDS);
    Element number = 0;
    rest->least = rest->kinds + 1;
    rest->places = 0;
    for (Element kind = rest->kinds, later = 1; kind >= 1; kind--) {
        const Element copies = rest->left.copies[kind];
        rest->later[kind] = later;
        if (copies > 0) {
            rest->least = kind;
            rest->places = copies * later;
        }
        number += copies * table->strides[kind];
        later *= copies + 1;
    }
    rest->start = table->starts.at[number];
}

/* Returns the block's last kind. */
static Element block_at(const Remainder *rest, Element place, SubMultiset *block) {
    *block = (SubMultiset){{0}};
    Element kind = rest->least;
    for (; place >= rest->left.copies[kind]; kind++) {
        place -= rest->left.copies[kind];
        block->copies[kind] = rest->left.copies[kind] - place / (rest->later[kind] - 1);
        place %= rest->later[kind] - 1;
    }
    block->copies[kind] = place + 1;
    return kind;
}

/* How many of the remainder's first blocks are lower than this block, which starts no higher. */
static Element blocks_below(const Remainder *rest, const SubMultiset *block, Element last_kind) {
    Element below = 0;
    for (Element kind = 1; kind < last_kind; kind++) {
        const Element spare = rest->left.copies[kind] - block->copies[kind];
        if (spare < 0)
            return below + rest->left.copies[kind];
        below += block->copies[kind] + spare * rest->later[kind];
    }
    return below + LESSER(block->copies[last_kind] - 1, rest->left.copies[last_kind]);
}

/* Takes a block out, and returns the place of the lowest that may come next. */
static Element remainder_take(Remainder *rest, const SplitTable *table, const SubMultiset *block,
                              Element last_kind) {
    for (Element kind = rest->least; kind <= last_kind; kind++)
        rest->left.copies[kind] -= block->copies[kind];
    remainder_measure(rest, table);
    return blocks_below(rest, block, last_kind);
}

static Remainder remainder_whole(const Space *space) {
    Remainder rest = {.kinds = space->shape.multiset->kinds};
    for (Element kind = 1; kind <= rest.kinds; kind++)
        rest.left.copies[kind] = multiset_copies(space->shape.multiset, kind);
    remainder_measure(&rest, space->own);
    return rest;
}

/* After a remainder's places comes a cell of zeros. */
static void split_fill(const Space *space, const Remainder *rest) {
    for (Element place = rest->places - 1; place >= 0; place--) {
        SubMultiset block;
        Remainder after = *rest;
        const Element last_kind = block_at(rest, place, &block);
        const Element lowest = remainder_take(&after, space->own, &block, last_kind);
        const size_t cell = rest->start + (size_t)place;
        split_cell_add(space, cell, cell + 1, false);
        split_cell_add(space, cell, after.start + (size_t)lowest, true);
    }
}

/* The cells, or at least more than any table may have. */
static double split_cells(const Multiset *multiset, double *remainders) {
    double pairs = 1;
    double cells = 0;
    *remainders = 1;
    for (Element kind = multiset->kinds; kind >= 1 && cells <= MAX_TABLE_BYTES; kind--) {
        const double copies = multiset_copies(multiset, kind);
        cells += pairs * copies * (copies + 1) / 2;
        pairs *= (copies + 1) * (copies + 2) / 2;
        *remainders *= copies + 1;
    }
    return cells + *remainders;
}

double split_prepare_steps(const Shape *shape) {
    enum { STEPS_PER_KIND = 4, STEPS_PER_CELL = 24 };
    return split_cells(shape->multiset, &(double){0}) *
           (shape->multiset->kinds * STEPS_PER_KIND + STEPS_PER_CELL);
}

bool split_prepare(Space *space, Error *error) {
    const Multiset *multiset = space->shape.multiset;
    double remainders = 0;
    const double cells = split_cells(multiset, &remainders);
    if (!check_grid_size(cells, 0, error) ||
        !check_sum_steps(split_prepare_steps(&space->shape), "counting", error))
        return false;
    SplitTable *table = split_table_open(space, cells, error);
    if (!table || !RESERVE(table->starts, remainders, error))
        return false;
    for (Element kind = 1, stride = 1; kind <= multiset->kinds; kind++) {
        table->strides[kind] = stride;
        stride *= multiset_copies(multiset, kind) + 1;
    }
    Remainder rest = {.kinds = multiset->kinds};
    table->starts.at[0] = 0;
    for (size_t number = 1; number < (size_t)remainders; number++) {
        table->starts.at[number] = (uint32_t)rest.start + (uint32_t)rest.places + 1;
        for (Element kind = 1; ++rest.left.copies[kind] > multiset_copies(multiset, kind); kind++)
            rest.left.copies[kind] = 0;
        remainder_measure(&rest, table);
        split_fill(space, &rest);
    }
    number_copy(&space->count, SPLITS(space, rest.start, 0));
    space->is_counted = space->has_table = true;
    return true;
}

void split_rank(const Space *space, const Object *object, Number *rank) {
    const Element blocks = object_entries(space->family, object);
    Element *members = space->scratch.at;
    Element *starts = members + object->size;
    blocks_list(object, blocks, members, starts);
    starts[blocks] = object->size;
    Remainder rest = remainder_whole(space);
    number_set(rank, 0);
    for (Element done = 0, lowest = 0; done < blocks; done++) {
        SubMultiset block = {{0}};
        Element kind = 0;
        for (Element i = starts[done]; i < starts[done + 1]; i++)
            block.copies[kind = space->shape.multiset->sorted[members[i] - 1]]++;
        number_add(rank, SPLITS(space, rest.start + (size_t)lowest, done));
        number_subtract(
            rank, SPLITS(space, rest.start + (size_t)blocks_below(&rest, &block, kind), done));
        lowest = remainder_take(&rest, space->own, &block, kind);
    }
}

/* The rank is turned round to count from the last split, as the table does. */
void split_unrank(const Space *space, Number *rank, Object *object) {
    const Element *ends = space->shape.multiset->ends;
    Remainder rest = remainder_whole(space);
    object->size = space->shape.n;
    number_reflect(rank, &space->count);
    for (Element done = 0, place = 0; rest.places > 0; done++) {
        for (Element too_high = rest.places; too_high - place > 1;) {
            const Element middle = place + (too_high - place) / 2;
            *(number_compare(SPLITS(space, rest.start + (size_t)middle, done), rank) > 0
                  ? &place
                  : &too_high) = middle;
        }
        number_subtract(rank, SPLITS(space, rest.start + (size_t)place + 1, done));
        SubMultiset block;
        const Element last_kind = block_at(&rest, place, &block);
        for (Element kind = rest.least; kind <= last_kind; kind++)
            for (Element copy = 0; copy < block.copies[kind]; copy++)
                object->at[ends[kind] - rest.left.copies[kind] + copy] = done + 1;
        place = remainder_take(&rest, space->own, &block, last_kind);
    }
}

/* ---- No equal items. The table has the ways to finish, with `left` items unplaced of which the
 * open block may still take any among `eligible`. ---- */

static size_t plain_cell(Element left, Element eligible) {
    return (size_t)left * ((size_t)left + 1) / 2 + (size_t)eligible;
}

bool plain_split_prepare(Space *space, Error *error) {
    const Element n = space->shape.n;
    if (!split_table_open(space, n * (n + 1.0) / 2 + 1, error))
        return false;
    for (Element left = 1; left < n; left++) {
        split_cell_add(space, plain_cell(left, 0), plain_cell(left - 1, left - 1), true);
        for (Element eligible = 1; eligible <= left; eligible++) {
            const size_t cell = plain_cell(left, eligible);
            split_cell_add(space, cell, cell - 1, false);
            split_cell_add(space, cell, plain_cell(left - 1, eligible - 1), false);
        }
    }
    number_copy(&space->count, n > 0 ? SPLITS(space, plain_cell(n - 1, n - 1), 1) : NUMBER(1));
    space->is_counted = true;
    return true;
}

/* Goes through the choices in order, and sums those that come before the object's; or, to unrank,
 * takes them off the rank and so finds the object. After each item, a block may end or go on with
 * one of the later items. */
static ALWAYS_INLINE void plain_split_follow(const Space *space, Element *block_of, Number *rank,
                                             bool unranks) {
    Element *unplaced = space->scratch.at;
    Element left = space->shape.n;
    elements_count_up(unplaced, left, 0);
    for (Element block = 1; left > 0; block++) {
        const Element count = left--;
        Element last = 0; /* the place of the block's last item, once that is known */
        for (Element place = 1; !unranks && place < count; place++)
            last = block_of[unplaced[place]] == block ? place : last;
        if (unranks)
            block_of[unplaced[0]] = block;
        bool has_joined = true;
        bool is_closed = false;
        for (Element place = 1, kept = 0; place < count; place++) {
            const Element item = unplaced[place];
            if (has_joined) {
                const Number *ending = SPLITS(space, plain_cell(left, 0), block);
                is_closed = unranks ? number_compare(rank, ending) < 0 : place > last;
                if (!is_closed)
                    (unranks ? number_subtract : number_add)(rank, ending);
            }
            const Number *joining = SPLITS(space, plain_cell(left - 1, count - 1 - place), block);
            has_joined = !is_closed &&
                         (unranks ? number_compare(rank, joining) < 0 : block_of[item] == block);
            if (has_joined && unranks)
                block_of[item] = block;
            if (!has_joined && !is_closed)
                (unranks ? number_subtract : number_add)(rank, joining);
            if (has_joined)
                left--;
            else
                unplaced[kept++] = item;
        }
    }
}

void plain_split_rank(const Space *space, const Object *object, Number *rank) {
    number_set(rank, 0);
    plain_split_follow(space, object->at, rank, false);
}

void plain_split_unrank(const Space *space, Number *rank, Object *object) {
    object->size = space->shape.n;
    plain_split_follow(space, object->at, rank, true);
}
