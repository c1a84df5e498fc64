#include "sqlite/table_kind.h"

#define BY_TOTAL                                                                                   \
    "total", {SENSE_LOWEST, SENSE_HIGHEST, SENSE_NEAREST},                                         \
        "|'highest'|'lowest'|'nearest', target", "highest, lowest or nearest",                     \
        .has_heaviest = false

const TableKind *table_kind(const Family *family) {
    static const TableKind plain = {SCOPE_NONE, .lists = "", .senses_signature = ""};
    static const TableKind own_weights = {SCOPE_NONE, 0, "", BY_TOTAL};
    static const TableKind sets = {SCOPE_SETS, MAX_WEIGHT_LISTS, " [, weights ...] [, rule ...]",
                                   BY_TOTAL};
    static const TableKind sequences = {SCOPE_SEQUENCES, MAX_WEIGHT_LISTS,
                                        " [, weights ...] [, rule ...]", BY_TOTAL};
    static const TableKind arrangements = {SCOPE_SEQUENCES, .lists = " [, rule ...]",
                                           .senses_signature = ""};
    static const TableKind routes = {SCOPE_SEQUENCES,
                                     0,
                                     " [, rule ...]",
                                     "step_total",
                                     {SENSE_LOWEST, SENSE_HIGHEST},
                                     "|'highest'|'lowest'",
                                     "highest or lowest",
                                     false};
    static const TableKind splits = {
        SCOPE_SPLITS,  1,          " [, weights] [, rule ...]", "spread", {SENSE_BALANCED},
        "|'balanced'", "balanced", .has_heaviest = false};
    static const TableKind packings = {SCOPE_SPLITS,
                                       1,
                                       " [, weights] [, rule ...]",
                                       "spread",
                                       {SENSE_BALANCED, SENSE_NONE, SENSE_LIGHTEST, SENSE_FEWEST},
                                       "|'balanced'|'lightest'|'fewest'",
                                       "balanced, lightest or fewest",
                                       .has_heaviest = true};
    if (family->features & FEATURE_PACKING)
        return &packings;
    if (family_is_split(family))
        return &splits;
    if (family_arranges(family))
        return family->features & FEATURE_STEP_COSTS ? &routes : &arrangements;
    if (family->features & FEATURE_WEIGHTS)
        return family_is_sequence(family) ? &sequences : &sets;
    return family->picking != PICKING_NONE ? &own_weights : &plain;
}

Phrase total_name(const TableKind *kind, int index) {
    if (index == 0 || kind->has_heaviest)
        return phrase("%s", index == 0 ? kind->total_name : "heaviest");
    return phrase("total%d", index + 1);
}
