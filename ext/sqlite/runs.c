#include "sqlite/runs.h"

#include "core/limits.h"
#include "json/text/list.h"

#include <inttypes.h>
#include <stdlib.h>

/* What one such argument is called and may hold. */
typedef struct RunSyntax {
    const char *name;
    const char *entry;
    const char *example;
    Element least;
} RunSyntax;

static bool read_run(const JsonList *list, int index, const RunSyntax *syntax, Run *run,
                     Error *error) {
    int64_t value = 0;
    Numeral numeral;
    const bool fits = list_whole_number(list, index, &value);
    const bool is_vast = !fits && list_numeral(list, index, &numeral) &&
                         numeral_is_whole(&numeral) && !numeral.is_negative;
    if (is_vast || (fits && value > MAX_N))
        return REFUSE(error, "the %s %s exceeds the limit of %d", syntax->entry,
                      list_excerpt(list, index).chars, MAX_N);
    if (!fits || value < syntax->least)
        return FAIL(error, "a %s must be a whole number, %d or more, not %s", syntax->entry,
                    syntax->least, list_excerpt(list, index).chars);
    *run = (Run){(Element)value, 1};
    return true;
}

static int compare_runs(const void *a, const void *b) {
    return THREE_WAY(((const Run *)a)->value, ((const Run *)b)->value);
}

static Runs gather_runs(Run *runs, int count) {
    int kept = 0;
    qsort(runs, (size_t)count, sizeof *runs, compare_runs);
    for (int i = 0; i < count; i++) {
        if (kept > 0 && runs[kept - 1].value == runs[i].value)
            runs[kept - 1].copies++;
        else
            runs[kept++] = runs[i];
    }
    return (Runs){runs, kept};
}

/* Sets `runs` from a JSON array. For a whole number, `runs->at` is NULL and `runs->count` is it. */
static bool read_runs(const Argument *argument, const RunSyntax *syntax, Buffer *buffer,
                      RunStore *store, Runs *runs, Error *error) {
    Form form = FORM_NONE;
    Text text = {0};
    *runs = (Runs){0};
    if (!argument_form(argument, buffer, &form, &text, error))
        return false;
    if (form == FORM_NUMBER)
        return argument_element(argument, syntax->name, &runs->count, error);
    if (form != FORM_JSON || text.at[0] != '[')
        return FAIL(error, "%s must be a whole number or a JSON array such as '%s', not %s",
                    syntax->name, syntax->example, argument_excerpt(argument).chars);
    JsonList list = {0};
    bool ok = list_scan(&list, text, error) && RESERVE(*store, list.count, error);
    for (int i = 0; ok && i < list.count; i++)
        ok = read_run(&list, i, syntax, &store->at[i], error);
    if (ok)
        *runs = gather_runs(store->at, list.count);
    list_free(&list);
    return ok;
}

/* There are no sizes if there can be no such groups. */
static bool share_evenly(Element groups, RunStore *store, Shape *shape, Error *error) {
    const Element n = shape->n;
    if (!RESERVE(*store, 1, error))
        return false;
    shape->k = groups;
    shape->group_sizes = (Runs){store->at, 0};
    if (groups > 0 && groups <= n) {
        store->at[0] = (Run){n / groups, groups - n % groups};
        store->at[1] = (Run){n / groups + 1, n % groups};
        shape->group_sizes.count = n % groups ? 2 : 1;
    }
    return true;
}

bool read_group_sizes(const Argument *groups, Buffer *buffer, RunStore *store, Shape *shape,
                      Error *error) {
    static const RunSyntax syntax = {"groups", "group size", "[4,4,3]", 1};
    Runs sizes;
    if (!read_runs(groups, &syntax, buffer, store, &sizes, error))
        return false;
    if (!sizes.at)
        return share_evenly(sizes.count, store, shape, error);
    int64_t places = 0;
    shape->k = 0;
    shape->group_sizes = sizes;
    for (int i = 0; i < sizes.count; i++) {
        places += (int64_t)sizes.at[i].value * sizes.at[i].copies;
        shape->k += sizes.at[i].copies;
    }
    if (places != shape->n)
        return FAIL(error, "the group sizes %s add up to %" PRId64 ", but the source has %d items",
                    argument_excerpt(groups).chars, places, shape->n);
    return true;
}

bool read_parts(const Argument *parts, Buffer *buffer, RunStore *store, Shape *shape,
                Error *error) {
    static const RunSyntax syntax = {"parts", "part", "[1,2,5]", 0};
    if (!read_runs(parts, &syntax, buffer, store, &shape->parts, error))
        return false;
    if (shape->k == NO_K && shape->parts.at && shape->parts.count > 0 &&
        shape->parts.at[0].value == 0)
        return FAIL(error, "the parts %s include 0, which needs k, the number of parts in a sum",
                    argument_excerpt(parts).chars);
    return true;
}
