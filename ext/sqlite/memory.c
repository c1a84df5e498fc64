/* All our memory is SQLite's, so the host's heap limits and accounting apply to it. */
#include "core/memory.h"

#include "sqlite/api.h"

#include <string.h>

bool memory_grow(void *pointer, size_t *capacity, uint64_t last, size_t entry_size, bool zeroed,
                 Problem *problem) {
    if (last >= INT32_MAX / entry_size) /* SQLite never allocates more */
        return OUT_OF_MEMORY(problem);
    const size_t count = GREATER((size_t)last + 1, *capacity + *capacity / 2);
    char *block = NULL;
    memcpy(&block, pointer, sizeof block);
    block = sqlite3_realloc64(block, (uint64_t)count * entry_size);
    if (!block)
        return OUT_OF_MEMORY(problem);
    if (zeroed)
        memset(block + *capacity * entry_size, 0, (count - *capacity) * entry_size);
    memcpy(pointer, &block, sizeof block);
    *capacity = count;
    return true;
}

void *memory_new(size_t size) {
    void *block = sqlite3_malloc64(size);
    return block ? memset(block, 0, size) : NULL;
}

void memory_free(void *block) {
    sqlite3_free(block);
}
