#include "sqlite/table_kind.h"

#define BY_TOTAL                                                                                   \
    "total", {SENSE_LOWEST, SENSE_HIGHEST, SENSE_NEAREST},                                         \
        "|'highest'|'lowest'|'nearest', target", "highest, lowest or nearest"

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
                                     "highest or lowest"};
    static const TableKind splits = {
        SCOPE_SPLITS,  1,         " [, weights] [, rule ...]", "spread", {SENSE_BALANCED},
        "|'balanced'", "balanced"};
    if (family_is_split(family))
        return &splits;
    if (family_arranges(family))
        return family->features & FEATURE_STEP_COSTS ? &routes : &arrangements;
    if (family->features & FEATURE_WEIGHTS)
        return family_is_sequence(family) ? &sequences : &sets;
    return family->picking != PICKING_NONE ? &own_weights : &plain;
}

Phrase total_name(const TableKind *kind, int index) {
    return index == 0 ? phrase("%s", kind->total_name) : phrase("total%d", index + 1);
}
