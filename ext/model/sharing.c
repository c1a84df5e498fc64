#include "model/sharing.h"

static const Element *kept_multiset(const Sharing *sharing, int32_t index) {
    return sharing->kept.at + (size_t)index * (size_t)sharing->size;
}

static bool test_sharing(Constraint *constraint, const Object *object, bool *holds, Error *error) {
    const Sharing *sharing = (Sharing *)constraint;
    (void)error;
    *holds = true;
    for (int32_t i = 0; *holds && i < sharing->count; i++) {
        const Element *kept = kept_multiset(sharing, i);
        int shared = 0;
        for (int a = 0, b = 0; a < object->size && b < sharing->size;) {
            const int order = THREE_WAY(object->at[a], kept[b]);
            shared += order == 0;
            a += order <= 0;
            b += order >= 0;
        }
        *holds = shared <= sharing->most;
    }
    return true;
}

static bool start_sharing(Constraint *constraint, int longest, InterruptPoll *poll, Error *error) {
    Sharing *sharing = (Sharing *)constraint;
    (void)poll;
    sharing->depth = 0;
    if (!RESERVE(sharing->path, longest, error) || !RESERVE(sharing->shared, sharing->count, error))
        return false;
    memset(sharing->shared.at, 0, (size_t)sharing->count * sizeof *sharing->shared.at);
    return true;
}

/* The last pick of the path is some copy of its element, and is shared with the multisets that have
 * so many. Returns the most that the path then shares with any. */
static Element count_last_pick(Sharing *sharing, int change) {
    const Element element = sharing->path.at[sharing->depth - 1];
    const int copy = sharing->depth - 1 - elements_below(sharing->path.at, sharing->depth, element);
    Element most = 0;
    for (int32_t i = 0; i < sharing->count; i++) {
        const Element *kept = kept_multiset(sharing, i);
        const int at = elements_below(kept, sharing->size, element) + copy;
        sharing->shared.at[i] += at < sharing->size && kept[at] == element ? change : 0;
        most = GREATER(most, sharing->shared.at[i]);
    }
    return most;
}

static bool push_sharing(Constraint *constraint, const Pick *pick) {
    Sharing *sharing = (Sharing *)constraint;
    for (; sharing->depth > pick->depth; sharing->depth--)
        count_last_pick(sharing, -1);
    sharing->path.at[sharing->depth++] = pick->element;
    return count_last_pick(sharing, 1) <= sharing->most;
}

bool sharing_open(Sharing *sharing, LinearRows *rows, const Space *space, int32_t most,
                  Error *error) {
    static const ConstraintKind kind = {test_sharing, start_sharing, .push = push_sharing};
    sharing->base.kind = &kind;
    sharing->most = LESSER(sharing->most, most);
    sharing->size = space->family->picking == PICKING_AGAIN ? GREATER(space->longest, 0) : 0;
    return rows_add_row(rows, (Range64){0, ANY_PICKS}, error);
}

/* Of k picks, x copies share at least x c / k with the c that a multiset has. */
bool sharing_exclude(Sharing *sharing, LinearRows *rows, const Object *set, Error *error) {
    ASSERT(set->size > sharing->most);
    if (rows->count == MAX_LABELS ||
        set->size + GREATER(rows->entry_count, sharing->count * sharing->size) > MAX_CARRIED_LABELS)
        return REFUSE(error,
                      "sharing_at_most cannot remember more than %d sets or %d picks; add top(n)",
                      MAX_LABELS, MAX_CARRIED_LABELS);
    if (!rows_add_row(rows, (Range64){0, (int64_t)sharing->most * GREATER(sharing->size, 1)},
                      error))
        return false;
    for (int first = 0, end = 1; first < set->size; first = end++) {
        while (sharing->size > 0 && end < set->size && set->at[end] == set->at[first])
            end++;
        if (!rows_add_entry(rows, rows_item(rows, first, set->at[first]), end - first, error))
            return false;
    }
    if (sharing->size == 0)
        return true;
    if (!RESERVE(sharing->kept, (sharing->count + INT64_C(1)) * sharing->size, error))
        return false;
    memcpy(sharing->kept.at + (size_t)sharing->count++ * (size_t)sharing->size, set->at,
           (size_t)set->size * sizeof *set->at);
    return true;
}

void sharing_free(Sharing *sharing) {
    RELEASE(sharing->kept);
    RELEASE(sharing->shared);
    RELEASE(sharing->path);
}
