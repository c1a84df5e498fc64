/* All our memory is SQLite's, so the host's heap limits and accounting apply to it. */
#include "core/host.h"

#include "sqlite/api.h"

void *host_reallocate(void *block, size_t size) {
    return sqlite3_realloc64(block, size);
}

void host_free(void *block) {
    sqlite3_free(block);
}
