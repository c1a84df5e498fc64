#include "sqlite/tables/vtab.h"

#include "core/memory.h"

int vtab_connect(sqlite3 *db, const char *schema, size_t size, sqlite3_vtab **table) {
    int code = sqlite3_declare_vtab(db, schema);
    if (code == SQLITE_OK)
        code = sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
    if (code != SQLITE_OK)
        return code;
    *table = memory_new(size);
    return *table ? SQLITE_OK : SQLITE_NOMEM;
}

int vtab_disconnect(sqlite3_vtab *table) {
    memory_free(table);
    return SQLITE_OK;
}
