#include "sqlite/tables/family/table_kind.h"

#define BY_TOTAL                                                                                   \
    "total", {SENSE_LOWEST, SENSE_HIGHEST, SENSE_NEAREST},                                         \
        "|'highest'|'lowest'|'nearest', target", "highest, lowest or nearest"

const TableKind *table_kind(const Family *family) {
    static const TableKind plain = {.lists = "", .senses_signature = ""};
    static const TableKind own_weights = {0, "", BY_TOTAL};
    static const TableKind sets = {MAX_TOTALS, " [, weights ...] [, quota ...]", BY_TOTAL};
    static const TableKind splits = {
        1, " [, weights] [, quota ...]", "spread", {SENSE_BALANCED}, "|'balanced'", "balanced"};
    if (family_is_split(family))
        return &splits;
    if (family->features & FEATURE_WEIGHTS)
        return &sets;
    return family->picking != PICKING_NONE ? &own_weights : &plain;
}
