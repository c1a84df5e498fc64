#include "sqlite/tables/family/group_columns.h"

#include "json/put.h"
#include "json/total_text.h"

static bool put_on_scales(Cursor *cursor, const char *column, Problem *problem) {
    if (!cursor_first_weights(cursor, column, problem) ||
        !scales_open(&cursor->scales, &cursor->goal, problem))
        return false;
    scales_load(&cursor->scales, cursor->walk.object);
    return true;
}

bool cursor_spread(Cursor *cursor, Total *spread, Problem *problem) {
    return put_on_scales(cursor, "spread", problem) &&
           scales_spread(&cursor->scales, spread, problem);
}

bool cursor_write_totals(Cursor *cursor, Problem *problem) {
    const Element groups = cursor->listing.space.shape.k;
    if (!put_on_scales(cursor, "totals", problem) ||
        !RESERVE(cursor->buffer, (groups + 1) * LONGEST_TOTAL, problem))
        return false;
    char *out = cursor->buffer.at;
    for (int i = 0; i < groups; i++) {
        const Object group = scales_group(&cursor->scales, i);
        Total total;
        if (!goal_total(&cursor->goal, 0, &group, &total, problem))
            return false;
        *out++ = ',';
        out += spell_total(&cursor->goal.measures.at[0].weights, total, out).length;
    }
    close_text(cursor->buffer.at, out, false);
    return true;
}
