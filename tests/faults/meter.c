#include "faults/meter.h"

#include "support/support.h"

#include <gmp.h>
#include <stdlib.h>

static Meter meter;
static sqlite3_mem_methods system_methods;

static void note_peak(int64_t extra) {
    if (meter.bytes + extra > meter.peak)
        meter.peak = meter.bytes + extra;
}

static bool is_due_to_fail(void) {
    if (meter.countdown == 0 || --meter.countdown > 0)
        return false;
    meter.countdown = meter.is_lasting;
    meter.has_failed = true;
    return true;
}

static int size_of(void *block) {
    return block ? system_methods.xSize(block) : 0;
}

static void *metered_realloc(void *block, int size) {
    const int old_size = size_of(block);
    note_peak(size - old_size);
    if (is_due_to_fail())
        return NULL;
    void *moved = block ? system_methods.xRealloc(block, size) : system_methods.xMalloc(size);
    if (moved)
        meter.bytes += size_of(moved) - old_size;
    return moved;
}

static void *metered_malloc(int size) {
    return metered_realloc(NULL, size);
}

static void metered_free(void *block) {
    meter.bytes -= size_of(block);
    system_methods.xFree(block);
}

static void *limbs_realloc(void *limbs, size_t old_size, size_t size) {
    meter.bytes += (int64_t)size - (int64_t)old_size;
    note_peak(0);
    void *moved = realloc(limbs, size);
    if (!moved)
        give_up("GMP ran out of memory, asking for %zu bytes", size);
    return moved;
}

static void *limbs_malloc(size_t size) {
    return limbs_realloc(NULL, 0, size);
}

static void limbs_free(void *limbs, size_t size) {
    meter.bytes -= (int64_t)size;
    free(limbs);
}

Meter *meter_install(void) {
    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &system_methods);
    sqlite3_mem_methods methods = system_methods;
    methods.xMalloc = metered_malloc;
    methods.xRealloc = metered_realloc;
    methods.xFree = metered_free;
    /* Lookaside would serve small allocations unseen. */
    if (sqlite3_config(SQLITE_CONFIG_MALLOC, &methods) != SQLITE_OK ||
        sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0) != SQLITE_OK)
        give_up("cannot replace SQLite's allocator");
    mp_set_memory_functions(limbs_malloc, limbs_realloc, limbs_free);
    return &meter;
}
