#include "core/number/table.h"

#include "core/limits.h"

#include <math.h>
#include <string.h>

/* Counted in 64-bit words, so that every platform refuses the same sizes. */
static bool plan_fits(const TablePlan *plan) {
    return plan->cells * sizeof(uint32_t) + plan->words * sizeof(uint64_t) <= MAX_TABLE_BYTES;
}

bool table_plan_add(TablePlan *plan, double cells, double bits) {
    plan->cells += cells;
    plan->words += cells * (floor(bits / 64) + 1);
    return plan_fits(plan);
}

bool number_table_open(NumberTable *table, const TablePlan *plan, Error *error) {
    if (!plan_fits(plan))
        return REFUSE(error, "the counting table would exceed the limit of %d MiB",
                      MAX_TABLE_BYTES >> 20);
    number_table_free(table); /* growing it would hold old and new at once */
    if (!RESERVE(table->starts, (size_t)plan->cells + 1, error) ||
        !RESERVE(table->limbs, plan->words * LIMBS_PER_WORD, error))
        return false;
    table->starts.at[0] = 0;
    return true;
}

bool number_table_append(NumberTable *table, const Number *value, Error *error) {
    const size_t start = table->starts.at[table->count];
    const size_t length = value->is_big ? mpz_size(value->big) : LIMBS_PER_WORD;
    if (!RESERVE(table->starts, table->count + 1, error) ||
        !RESERVE(table->limbs, start + length, error))
        return false;
    if (value->is_big)
        memcpy(table->limbs.at + start, mpz_limbs_read(value->big), length * sizeof(mp_limb_t));
    else
        memcpy(table->limbs.at + start, &value->word, sizeof value->word);
    table->starts.at[++table->count] = (uint32_t)(start + length);
    return true;
}

const Number *number_table_view(const NumberTable *table, size_t cell, Number *view) {
    ASSERT(cell < table->count);
    const mp_limb_t *limbs = table->limbs.at + table->starts.at[cell];
    const uint32_t length = table->starts.at[cell + 1] - table->starts.at[cell];
    return number_view(limbs, length, view);
}

size_t number_table_bytes(const NumberTable *table) {
    return table->starts.capacity * sizeof(uint32_t) + table->limbs.capacity * sizeof(mp_limb_t);
}

void number_table_free(NumberTable *table) {
    memory_free(table->starts.at);
    memory_free(table->limbs.at);
    *table = (NumberTable){0};
}
