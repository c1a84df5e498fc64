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

/* Keeps one entry for each kind of item, as the source does. */
static bool merge_equal_items(Source *given, const Domain *domain, const char *noun, Error *error) {
    JsonList *entries = &given->items;
    Element kinds = 0;
    if (!given->has_items || given->count != domain->item_count)
        return FAIL(error, "expected an array of %d %ss, one for each item, not %s%d",
                    domain->item_count, noun, given->has_items ? "of " : "", given->count);
    for (int i = 0; i < given->count; i++) {
        const Element kind = domain->kinds[i];
        if (!list_poll_item(entries, error))
            return false;
        if (kind > kinds)
            entries->items.at[kinds++] = entries->items.at[i];
        const Key first = key_for(entries, kind - 1, COMPARE_AS_TYPED);
        const Key own = key_for(entries, i, COMPARE_AS_TYPED);
        if (key_compare(&first, &own) != 0)
            return FAIL(error, "equal items must have equal %ss, but %s has both %s and %s", noun,
                        source_excerpt(&domain->source, kind).chars,
                        list_excerpt(entries, kind - 1).chars, list_excerpt(entries, i).chars);
    }
    given->count = entries->count = kinds;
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
    if (domain->has_repeats && !merge_equal_items(&shaped->given.source, domain, noun, error))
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

/* A string that only begins like an array is one value. */
bool shaped_entries(const Source *given, Element element, JsonList *inner, const JsonList **list,
                    Range *values, Error *error) {
    *list = given->has_items ? &given->items : NULL;
    *values = (Range){element - 1, element - 1};
    if (!given->has_items)
        return true;
    const Text content = text_trim(list_content(&given->items, element - 1));
    if (!text_starts_with(content, "["))
        return true;
    if (!list_scan(inner, content, error))
        return error->kind == ERROR_INPUT;
    *list = inner;
    *values = (Range){0, inner->count - 1};
    return true;
}

void shaped_free(Shaped *shaped) {
    domain_free(&shaped->given);
    RELEASE(shaped->axes);
}
