#include "search/partitioning/filling.h"

/* How many free items of a role these groups may take, and leave the others their due. */
static Range takings(const SpreadBound *outlook, Filling filling, int role) {
    const Range each = outlook->squad->roles[role];
    const int64_t own = filling.groups;
    const int64_t others = outlook->groups - own;
    const int64_t all = outlook->free_in_role[role] + outlook->held_in_role[role];
    const int64_t taken = (filling.has_held ? outlook->held_in_role[role] : 0) +
                          (filling.has_heaviest && outlook->roles.at[outlook->count - 1] == role);
    const int64_t low = GREATER(own * each.low, all - others * each.high) - taken;
    const int64_t high = LESSER(own * each.high, all - others * each.low) - taken;
    return high < GREATER(low, 0) ? (Range){1, 0}
                                  : (Range){(Element)GREATER(low, 0), (Element)high};
}

/* Takes the lightest that each role needs, and for the spare places the lightest of any. */
int64_t least_filling(const SpreadBound *outlook, Filling filling) {
    int64_t weight = filling.has_held ? outlook->load : 0;
    if (outlook->squad->role_count == 1)
        return weight + outlook->lightest.at[filling.places];
    Range left[MAX_ROLES];
    Element places = filling.places - filling.has_heaviest;
    Element spare = places;
    for (int role = 0; role < outlook->squad->role_count; role++) {
        left[role] = takings(outlook, filling, role);
        spare -= left[role].low;
        if (left[role].low > left[role].high || spare < 0)
            return CANNOT_FILL;
    }
    for (Element i = 0; places > 0; i++) {
        if (i == outlook->count - filling.has_heaviest)
            return CANNOT_FILL;
        Range *own = &left[outlook->roles.at[i]];
        if (own->high == 0 || (own->low <= 0 && spare == 0))
            continue;
        spare -= own->low <= 0;
        *own = (Range){own->low - 1, own->high - 1};
        weight += free_weight(outlook, i);
        places--;
    }
    return filling.has_heaviest ? weight + free_weight(outlook, outlook->count - 1) : weight;
}
