/* For tests that call the library's entry point themselves. */
#ifndef COMBINATORICS_TESTS_HOSTS_ENTRY_POINT_H
#define COMBINATORICS_TESTS_HOSTS_ENTRY_POINT_H

#include "support/support.h"

#include <dlfcn.h>
#include <string.h>

typedef int EntryPoint(sqlite3 *db, char **message, const sqlite3_api_routines *api);

/* The library stays loaded. */
static inline EntryPoint *find_entry_point(const char *library) {
    void *handle = dlopen(library, RTLD_NOW);
    void *symbol = handle ? dlsym(handle, "sqlite3_combinatorics_init") : NULL;
    if (!symbol)
        give_up("%s", dlerror());
    EntryPoint *init = NULL;
    memcpy(&init, &symbol, sizeof init);
    return init;
}

#endif
