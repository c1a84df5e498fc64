#include "properties/catalogue.h"

#include <string.h>

enum { FAMILIES_AT_LEAST = 24 };

/* The orderings are the quoted words of the signature, up to shuffle. Those after it are best
 * first. They, `any` and `sample` have tests of their own. */
static void check_table(const char *table, const char *signature, unsigned parts,
                        void (*check)(const Entry *)) {
    const Definition *definition = find_definition(table);
    if (!tally_check(&tally, definition, "model_families.c does not define %s", table) ||
        (definition->features & HAS_PARTS) != parts)
        return;
    for (const char *at = strchr(signature, '\''); at; at = strchr(at + 1, '\'')) {
        const size_t mark = scratch_mark();
        const int length = (int)strcspn(at + 1, "'");
        const char *name = text_of("%.*s", length, at + 1);
        const Entry entry = {definition, name, find_order(table, name),
                             strcmp(name, "shuffle") == 0};
        if (strcmp(name, "any") != 0 && strcmp(name, "sample") != 0) {
            tally_check(&tally, entry.order || entry.is_shuffle,
                        "model_orders.c does not define the ordering %s of %s", name, table);
            check(&entry);
        }
        scratch_release(mark);
        if (entry.is_shuffle)
            break;
        at += length + 1;
    }
}

static void check_tables(unsigned parts, void (*check)(const Entry *entry)) {
    sqlite3_stmt *help = prepare(
        "SELECT name, signature FROM combinatorics_help WHERE instr(signature, '''shuffle''')");
    int tables = 0;
    for (; sqlite3_step(help) == SQLITE_ROW; tables++)
        check_table((const char *)sqlite3_column_text(help, 0),
                    (const char *)sqlite3_column_text(help, 1), parts, check);
    tally_check(&tally, sqlite3_finalize(help) == SQLITE_OK && tables >= FAMILIES_AT_LEAST,
                "combinatorics_help lists only %d families", tables);
}

void for_each_entry(void (*check)(const Entry *entry)) {
    check_tables(0, check);
}

void for_each_entry_with_parts(void (*check)(const Entry *entry)) {
    check_tables(HAS_PARTS, check);
}

bool entry_has(const Entry *entry, unsigned order_feature) {
    return entry->order && entry->order->features & order_feature;
}

bool entry_accepts(const Entry *entry, const Instance *instance) {
    const KRule rule = entry->definition->k_rule;
    if (rule == (instance->k == NO_K ? K_REQUIRED : K_NEVER))
        return false;
    return !entry_has(entry, NEEDS_ALL_N) || length_of(instance) == instance->n;
}

const char *ordering_arguments(const Entry *entry) {
    return text_of(", %Q%s", entry->ordering, entry->is_shuffle ? ", -77" : "");
}
