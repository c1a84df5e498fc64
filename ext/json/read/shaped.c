#include "json/read/shaped.h"

#include "core/limits.h"
#include "json/text/advice.h"

#include <stdio.h>

bool shaped_mirror(Shaped *shaped, Domain *domain, Error *error) {
    if (!RESERVE(shaped->axes, domain_source_count(domain), error))
        return false;
    for (int axis = 0; axis < domain_source_count(domain); axis++)
        shaped->axes.at[axis].given = domain_source(domain, axis);
    return true;
}

static bool match_axis_of(Shaped *shaped, Domain *domain, int given_axis, const char *noun,
                          Error *error) {
    const Source *given = domain_source(&shaped->given, given_axis);
    int axis = given_axis;
    if (domain_is_named(&shaped->given) &&
        !domain_find_axis(domain, &shaped->given.source.items, 2 * given_axis, &axis, error))
        return false;
    const Source *source = domain_source(domain, axis);
    char where[32] = "";
    if (domain->kind == SOURCE_AXES)
        (void)snprintf(where, sizeof where, " on axis %d", axis + 1);
    if (!given->has_items && source->has_items)
        return FAIL(error, "expected an array of %d %ss%s, not %d", source->count, noun, where,
                    given->count);
    if (given->count < source->count)
        return FAIL(error, "there are %d %ss for %d items%s, so item %s has none", given->count,
                    noun, source->count, where, source_excerpt(source, given->count + 1).chars);
    if (given->count > source->count)
        return FAIL(error, "there are %d %ss for %d items%s, so the %s %s has no item",
                    given->count, noun, source->count, where, noun,
                    source_excerpt(given, source->count + 1).chars);
    shaped->axes.at[axis].given = given;
    return true;
}

static bool read_given(Domain *given, bool has_axes, Text json, Error *error) {
    Numeral numeral;
    int64_t n = 0;
    if (text_starts_with(json, "[") || (has_axes && text_starts_with(json, "{")))
        return domain_set_json(given, has_axes ? SOURCE_AXES : SOURCE_ITEMS, json, error);
    if (text_starts_with(json, "{"))
        return FAIL(error, "expected an array, not the object %s" ADVICE_FOR_OBJECT,
                    text_excerpt(json).chars);
    if (has_axes || !numeral_parse(json, &numeral) || !numeral_to_integer(&numeral, 0, &n) ||
        n < 0 || n > MAX_N)
        return FAIL(error, "expected an array, not %s", text_excerpt(json).chars);
    domain_set_number(given, SOURCE_ITEMS, (Element)n);
    return true;
}

bool shaped_read(Shaped *shaped, Domain *domain, Text json, const char *noun, Error *error) {
    shaped->given.poll = domain->poll;
    if (!shaped_mirror(shaped, domain, error) ||
        !read_given(&shaped->given, domain->kind == SOURCE_AXES, json, error))
        return false;
    if (domain_is_named(&shaped->given) && !domain_is_named(domain))
        return FAIL(error, "the axes have no names, so expected an array, not %s" ADVICE_FOR_OBJECT,
                    text_excerpt(json).chars);
    if (domain_source_count(&shaped->given) != domain_source_count(domain))
        return FAIL(error, "expected an array for each of %d axes, but %s has %d",
                    domain->axis_count, text_excerpt(json).chars, shaped->given.axis_count);
    for (int axis = 0; axis < domain_source_count(domain); axis++)
        if (!match_axis_of(shaped, domain, axis, noun, error))
            return false;
    return true;
}

void shaped_free(Shaped *shaped) {
    domain_free(&shaped->given);
    RELEASE(shaped->axes);
}
