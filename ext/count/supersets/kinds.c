#include "count/supersets/kinds.h"

#include "core/sort.h"

enum { WORK_PER_COMPARED_ITEM = 150, BYTES_PER_COMPARED_ITEM = 72, WORK_PER_TRAVERSED_ENTRY = 6 };

/* A traversal always follows rows with so few entries, such as those of a pair. */
enum { SHORT_ROW = 4, ALL_PARTS = -1, NO_PART = -2 };

int counted_row_bits(const CountedRow *row) {
    const bool saturates =
        row->allowed.high == UNITS_CEILING && row->sums.low == 0 && row->allowed.low > 0;
    return (int)number_bit_length(
        NUMBER((uint64_t)(saturates ? row->allowed.low : row->sums.high - row->sums.low)));
}

/* ---- Finding the kinds ---- */

static int compare_kind_columns(const CountedKind *a, const CountedKind *b) {
    for (int32_t i = 0; i < a->length && i < b->length; i++) {
        if (a->column[i].index != b->column[i].index)
            return THREE_WAY(a->column[i].index, b->column[i].index);
        if (a->column[i].coefficient != b->column[i].coefficient)
            return THREE_WAY(a->column[i].coefficient, b->column[i].coefficient);
    }
    return THREE_WAY(b->length, a->length);
}

/* Before they are gathered, `first` is the item itself. */
static int compare_kind_items(const void *a, const void *b) {
    const int order = compare_kind_columns(a, b);
    return order != 0 ? order
                      : THREE_WAY(((const CountedKind *)a)->first, ((const CountedKind *)b)->first);
}

/* A kind for each item, by a counting sort of the entries. */
static void list_item_columns(KindList *kinds, const CountedRows *counted) {
    CountedKind *list = kinds->list.at;
    const CountedEntry *entries = counted->entries.at;
    Element *ends = memset(kinds->items.at, 0, (size_t)counted->item_count * sizeof *ends);
    for (int32_t i = 0; i < counted->entry_count; i++)
        ends[entries[i].index]++;
    for (int32_t item = 0, start = 0; item < counted->item_count; start += list[item++].length) {
        list[item] = (CountedKind){kinds->columns.at + start, ends[item], item, 1};
        ends[item] = start;
    }
    for (int32_t row = 0, i = 0; row < counted->count; row++)
        for (; i < counted->rows.at[row].end; i++)
            kinds->columns.at[ends[entries[i].index]++] =
                (CountedEntry){row, entries[i].coefficient};
}

static void gather_kinds(KindList *kinds, int32_t item_count) {
    CountedKind *list = kinds->list.at;
    for (int32_t i = 0; i < item_count; i++) {
        kinds->items.at[i] = list[i].first;
        if (i > 0 && compare_kind_columns(&list[kinds->count - 1], &list[i]) == 0)
            list[kinds->count - 1].copies++;
        else
            list[kinds->count++] = (CountedKind){list[i].column, list[i].length, i, 1};
    }
}

/* ---- Ordering them ---- */

typedef struct Traversal {
    const CountedRows *counted;
    const KindList *kinds;
    int32_t *starts;  /* of each row's kinds in `members`; then the end of the last */
    int32_t *members; /* ascending in each row */
    int32_t *waiting; /* rows that were reached, and are still to be followed */
    int32_t *left;    /* by row: its kinds that are not yet in the order */
    int32_t *order;
    int32_t *is_placed; /* by kind */
} Traversal;

/* The bits of the rows that are open, at the most and added up over the layers. */
typedef struct FrontierWidth {
    int64_t open;
    int64_t most;
    int64_t total;
} FrontierWidth;

static void list_row_members(const Traversal *walk) {
    const CountedKind *list = walk->kinds->list.at;
    for (int32_t kind = 0; kind < walk->kinds->count; kind++)
        for (int32_t i = 0; i < list[kind].length; i++)
            walk->starts[list[kind].column[i].index]++;
    for (int32_t row = 0; row < walk->counted->count; row++)
        walk->starts[row + 1] += walk->starts[row];
    for (int32_t kind = walk->kinds->count - 1; kind >= 0; kind--)
        for (int32_t i = 0; i < list[kind].length; i++)
            walk->members[--walk->starts[list[kind].column[i].index]] = kind;
}

/* Opens and closes the kind's rows, and returns the new end of those that wait. */
static int32_t pass_kind(const Traversal *walk, const CountedKind *kind, int part, int32_t end,
                         FrontierWidth *width) {
    for (int32_t i = 0; i < kind->length; i++) {
        const int32_t row = kind->column[i].index;
        const CountedRow *own = &walk->counted->rows.at[row];
        const int32_t length = walk->starts[row + 1] - walk->starts[row];
        const int32_t entries = own->end - counted_row_start(walk->counted, row);
        if (walk->left[row] == length) {
            width->open += counted_row_bits(own);
            if (part == ALL_PARTS || part == own->part || (part >= 0 && entries <= SHORT_ROW))
                walk->waiting[end++] = row;
        }
        if (--walk->left[row] == 0)
            width->open -= counted_row_bits(own);
    }
    width->most = GREATER(width->most, width->open);
    width->total += width->open;
    return end;
}

/* Finishes each row of this part that it reaches: the earliest first, or the latest. */
static FrontierWidth traverse_kinds(const Traversal *walk, int part, bool is_depth_first) {
    FrontierWidth width = {0};
    Range waiting = {0, 0};
    Range members = {0, 0};
    memset(walk->is_placed, 0, (size_t)walk->kinds->count * sizeof *walk->is_placed);
    for (int32_t row = 0; row < walk->counted->count; row++)
        walk->left[row] = walk->starts[row + 1] - walk->starts[row];
    for (int32_t placed = 0, next = 0; placed < walk->kinds->count;) {
        if (members.low == members.high && waiting.low < waiting.high) {
            const int32_t row = walk->waiting[is_depth_first ? --waiting.high : waiting.low++];
            members = (Range){walk->starts[row], walk->starts[row + 1]};
        }
        const int32_t kind = members.low < members.high ? walk->members[members.low++] : next++;
        if (walk->is_placed[kind])
            continue;
        walk->is_placed[kind] = true;
        walk->order[placed++] = kind;
        waiting.high = pass_kind(walk, &walk->kinds->list.at[kind], part, waiting.high, &width);
    }
    return width;
}

/* Leaves the narrowest in `order`. */
static bool try_traversals(const Traversal *walk, Allowance *allowance, Error *error) {
    const CountedRows *counted = walk->counted;
    int32_t rows_in[PART_COUNT] = {0};
    FrontierWidth best = traverse_kinds(walk, NO_PART, false);
    int best_part = NO_PART;
    int best_depth = 0;
    for (int32_t row = 0; row < counted->count; row++)
        rows_in[counted->rows.at[row].part]++;
    for (int part = ALL_PARTS; part < PART_COUNT; part++)
        for (int depth = 0; depth < 2 && (part == ALL_PARTS || rows_in[part] > 1); depth++) {
            if (!allowance_spend(
                    allowance, WORK_PER_TRAVERSED_ENTRY * (int64_t)counted->entry_count, 0, error))
                return false;
            const FrontierWidth width = traverse_kinds(walk, part, depth);
            if (width.most < best.most || (width.most == best.most && width.total < best.total)) {
                best = width;
                best_part = part;
                best_depth = depth;
            }
        }
    traverse_kinds(walk, best_part, best_depth);
    return true;
}

static bool order_kinds(KindList *kinds, const CountedRows *counted, Allowance *allowance,
                        Error *error) {
    const size_t rows = (size_t)counted->count + 1;
    const size_t count = (size_t)kinds->count;
    Elements room = {0};
    if (!RESERVE_ZEROED(room, 3 * rows + 2 * count + (size_t)counted->entry_count, error) ||
        !room.at)
        return false;
    const Traversal walk = {counted,
                            kinds,
                            .starts = room.at,
                            .waiting = room.at + rows,
                            .left = room.at + 2 * rows,
                            .order = room.at + 3 * rows,
                            .is_placed = room.at + 3 * rows + count,
                            .members = room.at + 3 * rows + 2 * count};
    list_row_members(&walk);
    const bool ok =
        try_traversals(&walk, allowance, error) && RESERVE(kinds->list, 2 * count, error);
    if (ok) {
        const CountedKind *sorted =
            memcpy(kinds->list.at + count, kinds->list.at, count * sizeof *sorted);
        for (size_t i = 0; i < count; i++)
            kinds->list.at[i] = sorted[walk.order[i]];
    }
    RELEASE(room);
    return ok;
}

bool kinds_open(KindList *kinds, const CountedRows *counted, Allowance *allowance, Error *error) {
    const int32_t items = counted->item_count;
    if (counted->count == 0) {
        if (!RESERVE(kinds->list, 0, error))
            return false;
        kinds->list.at[kinds->count++] = (CountedKind){.copies = items};
        return true;
    }
    if (!allowance_spend(allowance, WORK_PER_COMPARED_ITEM * (int64_t)items,
                         BYTES_PER_COMPARED_ITEM * (int64_t)items, error) ||
        !RESERVE(kinds->list, items, error) || !RESERVE(kinds->items, items, error) ||
        !RESERVE(kinds->columns, counted->entry_count, error))
        return false;
    list_item_columns(kinds, counted);
    if (!sort_polled(kinds->list.at, (size_t)items, sizeof(CountedKind), compare_kind_items,
                     allowance->clock->poll, error))
        return false;
    gather_kinds(kinds, items);
    return order_kinds(kinds, counted, allowance, error);
}

void kinds_free(KindList *kinds) {
    RELEASE(kinds->list);
    RELEASE(kinds->items);
    RELEASE(kinds->columns);
}
