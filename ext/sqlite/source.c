#include "sqlite/source.h"

bool read_source(Domain *domain, SourceKind kind, const Argument *source, Buffer *buffer,
                 Error *error) {
    Text text = {0};
    Numeral numeral;
    if (argument_has_bytes(source) && !argument_text(source, buffer, &text, error))
        return false;
    if (!source_is_number(kind) && text.length > 0 && (text.at[0] == '[' || text.at[0] == '{'))
        return domain_set_json(domain, kind, text, error);
    if (kind == SOURCE_AXES)
        return FAIL(error, "the axes must be a JSON array or object, such as '[2,3]', not %s",
                    argument_excerpt(source).chars);
    if (!source_is_number(kind) && argument_has_bytes(source) && !numeral_parse(text, &numeral))
        return FAIL(error,
                    "the source must be a whole number or a JSON array, not %s; build an array "
                    "with json_group_array or json_array, or Python's json.dumps",
                    argument_excerpt(source).chars);
    Element n = 0;
    if (!argument_element(source, "n", &n, error))
        return false;
    domain_set_number(domain, kind, n);
    return true;
}
