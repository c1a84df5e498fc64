/* What SQLite runs when the WebAssembly build starts. */
#include "combinatorics.h"

#include <stddef.h>
#include <wasi/api.h>

int sqlite3_series_init(sqlite3 *db, char **error_message, const sqlite3_api_routines *api);
int sqlite3_wasm_extra_init(const char *unused);

/* Without /dev/urandom, SQLite would seed random() from the time in seconds. */
static int fill_randomly(sqlite3_vfs *vfs, int size, char *bytes) {
    (void)vfs;
    return __wasi_random_get((uint8_t *)bytes, (size_t)size) == 0 ? size : 0;
}

int sqlite3_wasm_extra_init(const char *unused) {
    (void)unused;
    sqlite3_vfs_find(NULL)->xRandomness = fill_randomly;
    const int code = sqlite3_auto_extension((void (*)(void))sqlite3_series_init);
    return code == SQLITE_OK ? sqlite3_auto_extension((void (*)(void))sqlite3_combinatorics_init)
                             : code;
}
