/* A program with the extension linked in, so that it loads nothing at run time.
 *
 *     cc static_link.c $(pkg-config --cflags --libs sqlite-combinatorics)
 */
#include <combinatorics.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>

static int print_row(void *unused, int column_count, char **values, char **names) {
    (void)unused;
    (void)names;
    for (int i = 0; i < column_count; i++) {
        printf("%s%c", values[i] ? values[i] : "NULL", i + 1 < column_count ? ' ' : '\n');
    }
    return 0;
}

int main(void) {
    static const char query[] = "SELECT rank, value FROM ksubsets(3, 2); SELECT factorial(25)";
    sqlite3 *db = NULL;

    /* Every connection opened from here on has the extension. */
    int status = sqlite3_auto_extension((void (*)(void))sqlite3_combinatorics_init);
    if (status == SQLITE_OK) {
        status = sqlite3_open(":memory:", &db);
    }
    if (status == SQLITE_OK) {
        status = sqlite3_exec(db, query, print_row, NULL, NULL);
    }
    if (status != SQLITE_OK) {
        (void)fprintf(stderr, "%s\n", sqlite3_errmsg(db));
    }
    sqlite3_close(db);
    return status == SQLITE_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
