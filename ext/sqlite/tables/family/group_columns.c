#include "sqlite/tables/family/group_columns.h"

#include "json/write/put.h"
#include "json/write/total_text.h"

static bool put_on_scales(Cursor *cursor, const char *column, Error *error) {
    if (!cursor_first_weights(cursor, column, error) ||
        !scales_open(&cursor->scales, &cursor->model, error))
        return false;
    scales_load(&cursor->scales, cursor->scan.object);
    return true;
}

bool cursor_spread(Cursor *cursor, Total *spread, Error *error) {
    return put_on_scales(cursor, "spread", error) && scales_spread(&cursor->scales, spread, error);
}

bool cursor_write_totals(Cursor *cursor, Error *error) {
    const Element groups = cursor->listing.space.shape.k;
    if (!put_on_scales(cursor, "totals", error) ||
        !RESERVE(cursor->buffer, (groups + 1) * LONGEST_TOTAL, error))
        return false;
    char *out = cursor->buffer.at;
    for (int i = 0; i < groups; i++) {
        const Object group = scales_group(&cursor->scales, i);
        Total total;
        if (!model_total(&cursor->model, 0, &group, &total, error))
            return false;
        *out++ = ',';
        out += spell_total(&cursor->model.measures.at[0].weights, total, out).length;
    }
    close_text(cursor->buffer.at, out, false);
    return true;
}
