#include "core/memory.h"

#include "core/host.h"

#include <string.h>

bool memory_grow(void *pointer, size_t *capacity, uint64_t last, size_t entry_size, bool zeroed,
                 Error *error) {
    if (last >= INT32_MAX / entry_size) /* so no size below overflows even 32 bits */
        return OUT_OF_MEMORY(error);
    const size_t count = GREATER((size_t)last + 1, *capacity + *capacity / 2);
    char *block = NULL;
    memcpy(&block, pointer, sizeof block);
    block = host_reallocate(block, count * entry_size);
    if (!block)
        return OUT_OF_MEMORY(error);
    if (zeroed)
        memset(block + *capacity * entry_size, 0, (count - *capacity) * entry_size);
    memcpy(pointer, &block, sizeof block);
    *capacity = count;
    return true;
}

void *memory_new(size_t size) {
    void *block = host_reallocate(NULL, size);
    return block ? memset(block, 0, size) : NULL;
}

void memory_free(void *block) {
    host_free(block);
}
