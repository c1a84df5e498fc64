#include "sqlite/lots.h"

#include "core/limits.h"
#include "json/list.h"

#include <inttypes.h>
#include <stdlib.h>

/* What one such argument is called and may hold. */
typedef struct LotRules {
    const char *name;
    const char *entry;
    const char *example;
    Element least;
} LotRules;

static bool read_lot(const JsonList *list, int index, const LotRules *rules, Lot *lot,
                     Problem *problem) {
    int64_t value = 0;
    Numeral numeral;
    const bool fits = list_whole_number(list, index, &value);
    const bool is_vast = !fits && list_numeral(list, index, &numeral) &&
                         numeral_is_whole(&numeral) && !numeral.is_negative;
    if (is_vast || (fits && value > MAX_N))
        return REFUSE(problem, "the %s %s exceeds the limit of %d", rules->entry,
                      list_excerpt(list, index).chars, MAX_N);
    if (!fits || value < rules->least)
        return FAIL(problem, "a %s must be a whole number, %d or more, not %s", rules->entry,
                    rules->least, list_excerpt(list, index).chars);
    *lot = (Lot){(Element)value, 1};
    return true;
}

static int compare_lots(const void *a, const void *b) {
    return THREE_WAY(((const Lot *)a)->value, ((const Lot *)b)->value);
}

static Lots gather_lots(Lot *lots, int count) {
    int kept = 0;
    qsort(lots, (size_t)count, sizeof *lots, compare_lots);
    for (int i = 0; i < count; i++) {
        if (kept > 0 && lots[kept - 1].value == lots[i].value)
            lots[kept - 1].copies++;
        else
            lots[kept++] = lots[i];
    }
    return (Lots){lots, kept};
}

/* Sets `lots` from a JSON array. For a whole number, `lots->at` is NULL and `lots->count` is it. */
static bool read_lots(const Argument *argument, const LotRules *rules, Buffer *buffer,
                      LotStore *store, Lots *lots, Problem *problem) {
    Form form = FORM_NONE;
    Text text = {0};
    *lots = (Lots){0};
    if (!argument_form(argument, buffer, &form, &text, problem))
        return false;
    if (form == FORM_NUMBER)
        return argument_element(argument, rules->name, &lots->count, problem);
    if (form != FORM_JSON || text.at[0] != '[')
        return FAIL(problem, "%s must be a whole number or a JSON array such as '%s', not %s",
                    rules->name, rules->example, argument_excerpt(argument).chars);
    JsonList list = {0};
    bool ok = list_scan(&list, text, problem) && RESERVE(*store, list.count, problem);
    for (int i = 0; ok && i < list.count; i++)
        ok = read_lot(&list, i, rules, &store->at[i], problem);
    if (ok)
        *lots = gather_lots(store->at, list.count);
    list_free(&list);
    return ok;
}

/* There are no sizes if there can be no such groups. */
static bool share_evenly(Element groups, LotStore *store, Shape *shape, Problem *problem) {
    const Element n = shape->n;
    if (!RESERVE(*store, 1, problem))
        return false;
    shape->k = groups;
    shape->group_sizes = (Lots){store->at, 0};
    if (groups > 0 && groups <= n) {
        store->at[0] = (Lot){n / groups, groups - n % groups};
        store->at[1] = (Lot){n / groups + 1, n % groups};
        shape->group_sizes.count = n % groups ? 2 : 1;
    }
    return true;
}

bool read_group_sizes(const Argument *groups, Buffer *buffer, LotStore *store, Shape *shape,
                      Problem *problem) {
    static const LotRules rules = {"groups", "group size", "[4,4,3]", 1};
    Lots sizes;
    if (!read_lots(groups, &rules, buffer, store, &sizes, problem))
        return false;
    if (!sizes.at)
        return share_evenly(sizes.count, store, shape, problem);
    int64_t places = 0;
    shape->k = 0;
    shape->group_sizes = sizes;
    for (int i = 0; i < sizes.count; i++) {
        places += (int64_t)sizes.at[i].value * sizes.at[i].copies;
        shape->k += sizes.at[i].copies;
    }
    if (places != shape->n)
        return FAIL(problem,
                    "the group sizes %s add up to %" PRId64 ", but the source has %d items",
                    argument_excerpt(groups).chars, places, shape->n);
    return true;
}

bool read_parts(const Argument *parts, Buffer *buffer, LotStore *store, Shape *shape,
                Problem *problem) {
    static const LotRules rules = {"parts", "part", "[1,2,5]", 0};
    if (!read_lots(parts, &rules, buffer, store, &shape->parts, problem))
        return false;
    if (shape->k == NO_K && shape->parts.at && shape->parts.count > 0 &&
        shape->parts.at[0].value == 0)
        return FAIL(problem, "the parts %s include 0, which needs k, the number of parts in a sum",
                    argument_excerpt(parts).chars);
    return true;
}
