/* All that the library needs of the program it runs in. Only sqlite/host.c provides it. */
#ifndef COMBINATORICS_CORE_HOST_H
#define COMBINATORICS_CORE_HOST_H

#include <stddef.h>

/* As realloc and free. */
void *host_reallocate(void *block, size_t size);
void host_free(void *block);

#endif
