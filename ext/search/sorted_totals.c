#include "search/sorted_totals.h"

#include "core/debug.h"
#include "core/limits.h"
#include "core/sort.h"

#include <math.h>
#include <string.h>

enum { SHARE_BEFORE_SWITCHING = 32 }; /* one row in so many of the family comes from the search */

#define SIGN_BIT (UINT64_C(1) << 63)

/* Keys sort as the totals do. */
static uint64_t key_of_total(Total total) {
    uint64_t bits = (uint64_t)total.integer;
    if (total.is_real)
        memcpy(&bits, &total.real, sizeof bits);
    return total.is_real && bits & SIGN_BIT ? ~bits : bits ^ SIGN_BIT;
}

Total sorted_totals_present(const SortedTotals *totals) {
    const bool descends = totals->order->sense == SENSE_HIGHEST;
    const uint64_t key =
        totals->ascending[descends ? totals->count - 1 - totals->row : totals->row];
    const uint64_t bits = totals->is_real && !(key & SIGN_BIT) ? ~key : key ^ SIGN_BIT;
    Total total = {.is_real = totals->is_real, .integer = (int64_t)bits};
    memcpy(&total.real, &bits, sizeof bits);
    return total;
}

static bool start_in_order(SortedTotals *totals, const Order *order, Error *error) {
    Scan *scan = totals->scan;
    scan_follow(scan, scan->space, scan->object);
    return search_start(totals->search, scan, totals->model, order, totals->poll, error);
}

/* Goes through the rows as a query without the ORDER BY would. */
static bool list_totals(SortedTotals *totals, Error *error) {
    static const Order by_rank = {.sense = SENSE_NONE};
    Scan *scan = totals->scan;
    const bool is_searched = search_is_needed(totals->model, &by_rank);
    if (totals->keys.capacity <= 2 * totals->most_rows) /* growing it would overshoot the limit */
        RELEASE(totals->keys);
    if (!RESERVE(totals->keys, 2 * totals->most_rows, error))
        return false;
    bool ok = is_searched ? start_in_order(totals, &by_rank, error)
                          : scan_start(scan, scan->space, scan->object, error);
    for (totals->count = 0; ok && !scan->is_over; totals->count++) {
        Total total;
        ASSERT(totals->count < totals->most_rows);
        if (!RESERVE(totals->keys, 2 * totals->count + 1, error) ||
            !model_total(totals->model, 0, scan->object, &total, error) ||
            !poll_interrupt(totals->poll, scan->object->size + 1, error))
            return false;
        totals->is_real = total.is_real;
        totals->keys.at[totals->count] = key_of_total(total);
        if (is_searched)
            ok = search_next(totals->search, error);
        else
            scan_next(scan);
    }
    return ok;
}

static void serve_row(SortedTotals *totals) {
    totals->was_read_through = totals->scan->is_over = totals->row == totals->count;
}

static bool catch_up(SortedTotals *totals, Error *error) {
    bool ok = start_in_order(totals, totals->order, error);
    for (size_t row = 0; ok && row < totals->row; row++)
        ok = search_next(totals->search, error) && poll_interrupt(totals->poll, 1, error);
    return ok;
}

static bool start_serving(SortedTotals *totals, Error *error) {
    if (!list_totals(totals, error)) { /* the reader may never reach a total that overflows */
        totals->state = TOTALS_OFF;
        totals->model->totals.at[0].overflow = (Overflow){0};
        return error->kind == ERROR_INPUT && catch_up(totals, error);
    }
    uint64_t *keys = totals->keys.at;
    totals->ascending = radix_sort(keys, keys + totals->count, totals->count, totals->poll, error);
    if (!totals->ascending)
        return false;
    totals->state = TOTALS_SERVING;
    totals->scan->quick_until = 0;
    serve_row(totals);
    return true;
}

bool sorted_totals_start(SortedTotals *totals, Search *search, Scan *scan, Model *model,
                         const Order *order, InterruptPoll *poll, Error *error) {
    const double rows = exp2(scan->space->family->estimate_bits(&scan->space->shape));
    const bool fits = rows <= MAX_SORTED_TOTALS;
    const bool serves_at_once = fits && totals->was_read_through;
    *totals = (SortedTotals){.state = fits ? TOTALS_WATCHING : TOTALS_OFF,
                             .most_rows = fits ? (size_t)rows + 1 : 0,
                             .search = search,
                             .scan = scan,
                             .model = model,
                             .order = order,
                             .poll = poll,
                             .keys = totals->keys};
    return serves_at_once ? start_serving(totals, error) : start_in_order(totals, order, error);
}

bool sorted_totals_next(SortedTotals *totals, Error *error) {
    totals->row++;
    if (totals->state == TOTALS_SERVING) {
        serve_row(totals);
        return true;
    }
    const size_t switching_row = 2 + totals->most_rows / SHARE_BEFORE_SWITCHING;
    return totals->row < switching_row ? search_next(totals->search, error)
                                       : start_serving(totals, error);
}

/* Beside max(total), SQLite reads the other columns of first rows alone. */
bool sorted_totals_find_object(SortedTotals *totals, Error *error) {
    const bool is_behind = totals->state == TOTALS_SERVING;
    totals->state = totals->row == 0 ? TOTALS_WATCHING : TOTALS_OFF;
    return !is_behind || catch_up(totals, error);
}
