#include "sqlite/collation.h"

#include "core/number/numeral.h"

static int compare_bigints(void *unused, int a_length, const void *a_bytes, int b_length,
                           const void *b_bytes) {
    (void)unused;
    const Text a = {a_length ? a_bytes : "", (size_t)a_length};
    const Text b = {b_length ? b_bytes : "", (size_t)b_length};
    Numeral first;
    Numeral second;
    const bool a_is_number = numeral_parse(a, &first);
    const bool b_is_number = numeral_parse(b, &second);
    if (a_is_number != b_is_number)
        return a_is_number ? -1 : 1;
    return a_is_number ? numeral_compare(&first, &second) : text_compare(a, b);
}

int collation_register(sqlite3 *db) {
    return sqlite3_create_collation(db, "bigint", SQLITE_UTF8, NULL, compare_bigints);
}
