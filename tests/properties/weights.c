#include "properties/weights.h"

#include <stdlib.h>
#include <string.h>

static long long random_up_to(uint64_t *seed, long long most) {
    return (long long)(random_next(seed) % ((uint64_t)most + 1));
}

static const char *random_weight(uint64_t *seed, Sort sort, int count) {
    const char *sign = random_below(seed, 3) == 0 ? "-" : "";
    const int small = random_below(seed, 20);
    switch (sort) {
    case SORT_POSITIVE:
        return text_of("%d", small + 1);
    case SORT_SIGNED:
        return text_of("%d", small - 9);
    case SORT_NEGATIVE:
        return text_of("%d", -small);
    case SORT_REPEATED:
        return text_of("%d", small % 3 - 1);
    case SORT_WIDE:
        return text_of("%s%lld", sign, random_up_to(seed, 400000000000000));
    case SORT_HUGE:
        return text_of("%s%lld", sign, INT64_MAX / 8 - (small % 2 ? small : small * (1LL << 55)));
    case SORT_CENTS:
        return text_of("%s%d.%02d", sign, small / 10, 5 * random_below(seed, 20));
    case SORT_LONG_CENTS: {
        const long long cents = (1LL << 53) / count - 1 - random_up_to(seed, 1LL << 2 * small);
        return text_of("%s%lld.%02lld", sign, cents / 100, cents % 100);
    }
    case SORT_MILLIONTHS:
        return text_of("\"%s%d.%06d\"", sign, small * small, random_below(seed, 1000000));
    default: {
        const int exponent = random_below(seed, 8) == 0 ? 3 * small - 30 : 0;
        return text_of("%s%d.%015lld7e%d", sign, 1 + small % 9, random_up_to(seed, 999999999999999),
                       exponent);
    }
    }
}

const char *random_weights(uint64_t *seed, Sort sort, int count) {
    sqlite3_str *array = sqlite3_str_new(NULL);
    for (int i = 0; i < count; i++)
        sqlite3_str_appendf(array, "%s%s", i > 0 ? "," : "", random_weight(seed, sort, count));
    return text_of("[%s]", finish_text(array));
}

/* The digits without the point. */
static long long units_of(const char *number) {
    long long units = 0;
    for (const char *at = number; !strchr(",]\"", *at); at++)
        units = *at == '-' || *at == '.' ? units : units * 10 + (*at - '0');
    return *number == '-' ? -units : units;
}

bool is_sum_of(sqlite3_stmt *row, int column, Sort sort, const char *weights) {
    long long units = 0;
    double real = 0;
    for (const char *at = weights; at && at[1] != ']'; at = strchr(at + 1, ',')) {
        const char *number = at + 1 + (at[1] == '"');
        if (sort == SORT_DOUBLE)
            real += strtod(number, NULL);
        else
            units += units_of(number);
    }
    const int type = sqlite3_column_type(row, column);
    if (sort < SORT_CENTS)
        return type == SQLITE_INTEGER && sqlite3_column_int64(row, column) == units;
    if (sort != SORT_DOUBLE)
        real = strtod(text_of("%llde-%d", units, sort == SORT_MILLIONTHS ? 6 : 2), NULL);
    return type == SQLITE_FLOAT && sqlite3_column_double(row, column) == real;
}
