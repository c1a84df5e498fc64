#include "core/radix_sort.h"

#include "core/compiler.h"

uint64_t *radix_sort(uint64_t *keys, uint64_t *spare, size_t count, InterruptPoll *poll,
                     Error *error) {
    uint64_t varying = 0;
    for (size_t i = 0; i < count; i++)
        varying |= keys[i] ^ keys[0];
    for (int shift = 0; shift < 64; shift += 8) {
        if ((uint8_t)(varying >> shift) == 0)
            continue;
        size_t starts[UINT8_MAX + 2] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(uint8_t)(keys[i] >> shift) + 1]++;
        for (int digit = 0; digit < UINT8_MAX; digit++)
            starts[digit + 1] += starts[digit];
        uint64_t *sorted = spare;
        for (size_t i = 0; i < count; i++) {
            if (i % WORK_BETWEEN_POLLS == 0 &&
                !poll_interrupt(poll, (int64_t)LESSER(count, WORK_BETWEEN_POLLS), error))
                return NULL;
            sorted[starts[(uint8_t)(keys[i] >> shift)]++] = keys[i];
        }
        spare = keys;
        keys = sorted;
    }
    return keys;
}
