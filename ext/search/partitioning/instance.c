#include "search/partitioning/instance.h"

#include <stdlib.h>

enum {
    SQUAD_BITS = 57, /* in a weight times the number of items times the number of groups */
    DOUBLE_BITS = 53
};

/* ---- Units ---- */

static int bits_in(double magnitude) {
    int bits = 0;
    (void)frexp(magnitude, &bits);
    return bits;
}

static uint64_t gap_between(int64_t a, int64_t b) {
    return (uint64_t)GREATER(a, b) - (uint64_t)LESSER(a, b);
}

static uint64_t shared_step(uint64_t step, uint64_t gap) {
    while (gap > 0) {
        const uint64_t remainder = step % gap;
        step = gap;
        gap = remainder;
    }
    return step;
}

static Element largest_group(const Shape *shape) {
    return shape->group_sizes.at[shape->group_sizes.count - 1].value;
}

/* Groups of one size keep their spread if every weight is moved alike. */
static void weigh_exactly(PartitionInstance *squad, const Weights *weights, int room) {
    const Element n = squad->shape->n;
    const int64_t base = squad->shape->group_sizes.count == 1 ? weights_at(weights, 0, 1).exact : 0;
    uint64_t step = 0;
    uint64_t farthest = 0;
    for (Element e = 1; e <= n; e++) {
        const uint64_t gap = gap_between(weights_at(weights, 0, e).exact, base);
        step = shared_step(gap, step);
        farthest = GREATER(farthest, gap);
    }
    squad->step = GREATER(step, 1);
    farthest /= squad->step;
    squad->shift = GREATER(bits_in((double)farthest) - room, 0);
    squad->slack = squad->shift > 0 ? 2 * (int64_t)largest_group(squad->shape) : 0;
    for (Element e = 1; e <= n; e++) {
        const int64_t weight = weights_at(weights, 0, e).exact;
        const int64_t units = (int64_t)(gap_between(weight, base) / squad->step >> squad->shift);
        squad->players.at[e - 1].units = weight < base ? -units : units;
    }
}

/* A weight is cut by less than a unit, and each addition of doubles errs by half a last place. */
static void weigh_roughly(PartitionInstance *squad, const Weights *weights, int room) {
    const double size = largest_group(squad->shape);
    squad->shift = bits_in(weights->largest) - room;
    squad->slack = (int64_t)(2 * (size + 1) * (1 + ldexp(size, room - DOUBLE_BITS)));
    for (Element e = 1; e <= squad->shape->n; e++)
        squad->players.at[e - 1].units =
            (int64_t)ldexp(weights_at(weights, 0, e).real, -squad->shift);
}

/* ---- Kinds ---- */

static int compare_kinds(const PartitionItem *a, const PartitionItem *b) {
    return a->units != b->units
               ? THREE_WAY(a->units, b->units)
               : elements_compare(a->labels.at, a->labels.count, b->labels.at, b->labels.count);
}

static int compare_players(const void *a, const void *b) {
    const int order = compare_kinds(a, b);
    return order ? order
                 : THREE_WAY(((const PartitionItem *)a)->item, ((const PartitionItem *)b)->item);
}

static void sort_into_kinds(PartitionInstance *squad) {
    const Element n = squad->shape->n;
    PartitionItem *sorted = squad->by_weight.at;
    memcpy(sorted, squad->players.at, (size_t)n * sizeof *sorted);
    qsort(sorted, (size_t)n, sizeof *sorted, compare_players);
    squad->kinds = 0;
    squad->total = squad->widest = 0;
    for (Element i = 0; i < n; i++) {
        squad->kinds += i == 0 || compare_kinds(&sorted[i - 1], &sorted[i]) != 0;
        squad->players.at[sorted[i].item].kind = sorted[i].kind = squad->kinds - 1;
        squad->total += sorted[i].units;
        squad->widest += GREATER(sorted[i].units, -sorted[i].units);
    }
}

/* ---- Roles ---- */

static bool carries(const PartitionItem *player, int32_t label) {
    for (int32_t i = 0; i < player->labels.count; i++)
        if (player->labels.at[i] == label)
            return true;
    return false;
}

/* Quotas.tallies counts a label's carriers that already have a role. */
static void tally_labels(const Quotas *quotas, const PartitionItem *player, int change) {
    for (int32_t i = 0; i < player->labels.count; i++)
        quotas->tallies.at[player->labels.at[i]] += change;
}

static void cast_roles(PartitionInstance *squad) {
    const Quotas *quotas = squad->quotas;
    const QuotaLabel *labels = quotas->labels.at;
    PartitionItem *const end = squad->players.at + squad->shape->n;
    for (; squad->role_count < MAX_ROLES; squad->role_count++) {
        int32_t best = -1;
        for (int32_t i = 0; i < quotas->label_count; i++)
            if (quotas->tallies.at[i] == 0 &&
                labels[i].carriers > (best < 0 ? 0 : labels[best].carriers))
                best = i;
        if (best < 0)
            break;
        squad->roles[squad->role_count] = labels[best].picks;
        for (PartitionItem *player = squad->players.at; player < end; player++) {
            if (!carries(player, best))
                continue;
            player->role = squad->role_count;
            tally_labels(quotas, player, 1);
        }
    }
    for (const PartitionItem *player = squad->players.at; player < end; player++)
        tally_labels(quotas, player, player->role > 0 ? -1 : 0);
}

bool squad_open(PartitionInstance *squad, const Model *model, bool is_weighed, Error *error) {
    const Shape *shape = &model->space->shape;
    const Weights *weights = &model->measures.at[0].weights;
    const int room = SQUAD_BITS - bits_in((double)shape->n * shape->k);
    if (!RESERVE(squad->players, shape->n, error) || !RESERVE(squad->by_weight, shape->n, error))
        return false;
    squad->shape = shape;
    squad->quotas = model->quotas.count > 0 ? &model->quotas : NULL;
    squad->is_real = is_weighed && weights->kind == WEIGHTS_REAL;
    squad->step = 1;
    squad->slack = squad->shift = 0;
    for (Element item = 0; item < shape->n; item++)
        squad->players.at[item] = (PartitionItem){
            .labels = squad->quotas ? quotas_labels(squad->quotas, item) : (Labels){NULL, 0},
            .item = item};
    if (is_weighed)
        (squad->is_real ? weigh_roughly : weigh_exactly)(squad, weights, room);
    squad->role_count = 1;
    squad->roles[0] = (Range){0, ANY_PICKS};
    if (squad->quotas)
        cast_roles(squad);
    sort_into_kinds(squad);
    return true;
}

/* ---- Between units and keys ---- */

/* `side` is -1 for a low end and 1 for a high one. Past 2^53 a double's own rounding counts. */
static int64_t units_of_key(const PartitionInstance *squad, Wide key, int side) {
    if (squad->slack == 0 && key.high == 0)
        return (int64_t)LESSER(key.low / squad->step + (side < 0 && key.low % squad->step > 0),
                               (uint64_t)UNITS_CEILING);
    const double worth = squad->is_real ? fmin(key_to_real(key), side < 0 ? DBL_MAX : HUGE_VAL)
                                        : wide_to_double(key) / (double)squad->step;
    const double units = ldexp(worth, -squad->shift) * (1 + side * 4 * DBL_EPSILON);
    return (int64_t)fmin(units, (double)UNITS_CEILING) + side * (squad->slack + 1);
}

Range64 squad_spreads(const PartitionInstance *squad, WideRange keys) {
    if (wide_range_is_empty(keys))
        return NO_RANGE64;
    return range64_overlap(
        (Range64){units_of_key(squad, keys.low, -1), units_of_key(squad, keys.high, 1)},
        (Range64){0, squad->widest});
}

static Wide key_of_units(const PartitionInstance *squad, int64_t units, int side) {
    const double worth = squad_worth(squad, (double)GREATER(units + side * squad->slack, 0));
    if (squad->slack == 0 && worth < 0x1p62)
        return wide_of((int64_t)((uint64_t)units * squad->step));
    const double outer = worth * (1 + side * 4 * DBL_EPSILON);
    const Wide key = squad->is_real ? key_of_real(outer) : wide_from_double(outer);
    return wide_max(wide_plus(key, side), wide_of(0));
}

WideRange squad_keys(const PartitionInstance *squad, Range64 spreads) {
    return (WideRange){key_of_units(squad, spreads.low, -1), key_of_units(squad, spreads.high, 1)};
}

void squad_free(PartitionInstance *squad) {
    RELEASE(squad->players);
    RELEASE(squad->by_weight);
}
