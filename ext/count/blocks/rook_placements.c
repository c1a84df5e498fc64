#include "count/blocks/rook_placements.h"

#include "count/diagrams/path_counts.h"

enum { WORK_PER_SQUARE = 4, WORK_PER_ROOK = 60 };

/* The board has a side for the items and a side for the positions. */
enum { ITEM_SIDE, POSITION_SIDE, SIDES };

typedef struct RookPlacements {
    BlockSuperset base;
    int32_t blocks;
    Elements members[SIDES]; /* block after block */
    Elements starts[SIDES];  /* of each block there, and then the end of the last */
    uint64_t start;
    Elements room;
} RookPlacements;

static int32_t block_size(const RookPlacements *own, int side, int32_t block) {
    return own->starts[side].at[block + 1] - own->starts[side].at[block];
}

/* ---- The machine ---- */

/* Some of a block's members on one side each take a different one of those open on the other. */
static void scale_by_matchings(Number *ways, int32_t members, int32_t matched, int32_t open) {
    number_scale_by_binomial(ways, members, matched);
    for (int32_t i = 0; i < matched; i++)
        number_scale(ways, (Factor)(open - i));
}

/* A choice is how many of the block's items are matched, and how many of its positions. */
static bool expand_placements(StateMachine *machine, Diagram *diagram, int32_t block,
                              const uint64_t *state, Error *error) {
    RookPlacements *own = (RookPlacements *)block_superset_of(machine);
    const int32_t items = block_size(own, ITEM_SIDE, block);
    const int32_t positions = block_size(own, POSITION_SIDE, block);
    const int32_t open_positions = (int32_t)*state;
    const int32_t open_items =
        open_positions + own->starts[ITEM_SIDE].at[block] - own->starts[POSITION_SIDE].at[block];
    const int32_t later_items = own->base.order->item_count - own->starts[ITEM_SIDE].at[block + 1];
    for (int32_t i = 0; i <= LESSER(items, open_positions); i++)
        for (int32_t j = GREATER(open_positions - i + positions - later_items, 0);
             j <= LESSER(positions, open_items); j++) {
            const uint64_t next = (uint64_t)(open_positions - i + positions - j);
            int32_t move = 0;
            number_set(&own->base.ways, 1);
            scale_by_matchings(&own->base.ways, items, i, open_positions);
            scale_by_matchings(&own->base.ways, positions, j, open_items);
            if (!allowance_spend(diagram->allowance,
                                 WORK_PER_SQUARE * (int64_t)(i + j + 4) * (12 + (i + j) / 16), 0,
                                 error) ||
                !diagram_add_move(diagram, i * (positions + 1) + j, 0, &own->base.ways, &move,
                                  error) ||
                !diagram_add_arc(diagram, move, &next, error))
                return false;
        }
    return true;
}

/* ---- Finding the blocks ---- */

/* Moves the positions that this item may not take to the front of the list, and counts them. */
static int32_t front_forbidden(const OrderRules *order, Element item, Element *positions,
                               int32_t count) {
    int32_t forbidden = 0;
    for (int32_t i = 0; i < count; i++)
        if (!order_may_stand(order, item, positions[i]))
            elements_swap(&positions[i], &positions[forbidden++]);
    return forbidden;
}

static void end_block(RookPlacements *own, int32_t items, int32_t positions) {
    own->starts[ITEM_SIDE].at[own->blocks + 1] = own->starts[ITEM_SIDE].at[own->blocks] + items;
    own->starts[POSITION_SIDE].at[own->blocks + 1] =
        own->starts[POSITION_SIDE].at[own->blocks] + positions;
    own->blocks++;
}

/* A block starts with the first item that is left, and takes each other that makes its area grow.
 * The positions and the items that are in no such block make two more. */
static bool find_blocks(RookPlacements *own, Allowance *allowance, Error *error) {
    const OrderRules *order = own->base.order;
    int32_t free_items = 0;
    int64_t uncovered = 0;
    for (Element item = 0; item < order->item_count; item++) {
        uncovered += front_forbidden(order, item, own->members[POSITION_SIDE].at, order->length);
        if (!allowance_spend(allowance, WORK_PER_SQUARE * (int64_t)order->length, 0, error))
            return false;
    }
    for (int32_t left = order->item_count; left > 0;) {
        Element *items = own->members[ITEM_SIDE].at + own->starts[ITEM_SIDE].at[own->blocks];
        const int32_t first = own->starts[POSITION_SIDE].at[own->blocks];
        Element *positions = own->members[POSITION_SIDE].at + first;
        int32_t width = front_forbidden(order, items[0], positions, order->length - first);
        int32_t height = 1;
        if (!allowance_spend(allowance, WORK_PER_SQUARE * ((int64_t)left * width + order->length),
                             0, error))
            return false;
        if (width == 0) {
            elements_swap(&items[0], &items[--left]);
            free_items++;
            continue;
        }
        for (int32_t i = 1; i < left; i++) {
            const int32_t shared = front_forbidden(order, items[i], positions, width);
            if ((int64_t)shared * (height + 1) > (int64_t)width * height) {
                elements_swap(&items[i], &items[height++]);
                width = shared;
            }
        }
        uncovered -= (int64_t)width * height;
        left -= height;
        end_block(own, height, width);
    }
    end_block(own, 0, order->length - own->starts[POSITION_SIDE].at[own->blocks]);
    end_block(own, free_items, 0);
    own->base.is_exact = uncovered == 0;
    return true;
}

static bool open_placements(BlockSuperset *base, Allowance *allowance, Error *error) {
    RookPlacements *own = (RookPlacements *)base;
    const OrderRules *order = base->order;
    const int32_t counts[SIDES] = {order->item_count, order->length};
    const int64_t squares = (int64_t)counts[ITEM_SIDE] * counts[POSITION_SIDE];
    if (WORK_PER_SQUARE * squares > allowance->work)
        return REFUSE(error, "too many items");
    if (!allowance_spend(allowance, 0, 24 * (int64_t)order->item_count, error) ||
        !RESERVE(own->room, 3 * (size_t)order->item_count, error))
        return false;
    for (int side = 0; side < SIDES; side++) {
        if (!RESERVE(own->members[side], counts[side], error) ||
            !RESERVE_ZEROED(own->starts[side], order->length + 2, error))
            return false;
        elements_count_up(own->members[side].at, counts[side], 0);
    }
    if (!find_blocks(own, allowance, error))
        return false;
    number_set(&base->ways, 1);
    scale_by_matchings(&base->ways, order->length, order->length, order->item_count);
    base->machine = (StateMachine){own->blocks,        1,
                                   &own->start,        number_bit_length(&base->ways),
                                   .stays_wide = true, .expand = expand_placements};
    return true;
}

/* ---- Reading a path ---- */

static int64_t unrank_placement(Superset *superset, Number *rank, Object *sequence) {
    RookPlacements *own = (RookPlacements *)superset;
    const Element n = own->base.order->item_count;
    const int64_t work = diagram_unrank(&own->base.diagram, rank);
    Element *open[SIDES] = {own->room.at, own->room.at + n};
    Element *chosen = open[POSITION_SIDE] + n;
    int32_t open_counts[SIDES] = {0, 0};
    sequence->size = own->base.order->length;
    for (int32_t block = 0; block < own->blocks; block++) {
        PathStep *step = &own->base.diagram.path.at[block];
        const int32_t base = block_size(own, POSITION_SIDE, block) + 1;
        const int32_t matched[SIDES] = {step->choice / base, step->choice % base};
        Element *subsets[SIDES] = {chosen, chosen + matched[ITEM_SIDE]};
        for (int side = 0; side < SIDES; side++) {
            const Element *members = own->members[side].at + own->starts[side].at[block];
            way_take_subset(&own->base.reader, &step->way, block_size(own, side, block),
                            matched[side], subsets[side]);
            for (int32_t i = 0; i < matched[side]; i++) {
                Element *partner = &open[!side][way_take_digit(&step->way, open_counts[!side])];
                const Element member = members[subsets[side][i] - 1];
                sequence->at[side == ITEM_SIDE ? *partner : member] =
                    (side == ITEM_SIDE ? member : *partner) + 1;
                *partner = open[!side][--open_counts[!side]];
            }
        }
        for (int side = 0; side < SIDES; side++)
            for (int32_t i = 0, passed = 0; i < block_size(own, side, block); i++)
                if (passed < matched[side] && subsets[side][passed] == i + 1)
                    passed++;
                else
                    open[side][open_counts[side]++] =
                        own->members[side].at[own->starts[side].at[block] + i];
    }
    return work + WORK_PER_ROOK * (int64_t)n;
}

static void release_placements(Superset *superset) {
    RookPlacements *own = (RookPlacements *)superset;
    for (int side = 0; side < SIDES; side++) {
        RELEASE(own->members[side]);
        RELEASE(own->starts[side]);
    }
    RELEASE(own->room);
    block_superset_free(&own->base);
}

static bool suits_placements(const OrderRules *order) {
    return order->has_positions && !order->repeats && !order->is_cyclic &&
           !order->space->shape.multiset;
}

const BlockMethod rook_placement_method = {{unrank_placement, release_placements},
                                           sizeof(RookPlacements),
                                           1U << ORDER_POSITIONS,
                                           suits_placements,
                                           open_placements};
