#include "sqlite/parameters.h"

/* Sizes in place of k are a natural guess. */
static bool check_not_sizes(const Family *family, const Argument *k, Buffer *buffer, Error *error) {
    Form form = FORM_NONE;
    Text text;
    if (family->layout != LAYOUT_BLOCKS || family_is_split(family))
        return true;
    return argument_form(k, buffer, &form, &text, error) &&
           (form != FORM_JSON ||
            FAIL(error,
                 "k is the number of blocks, not %s; for blocks of given sizes, or with weights, "
                 "use groupings(src, groups)",
                 argument_excerpt(k).chars));
}

bool parameters_take(const Family *family, const Argument *arguments, int count, Buffer *buffer,
                     Parameters *parameters, Error *error) {
    const int k_at = 1 + family_takes_list(family);
    *parameters = (Parameters){.k = NO_K};
    if (family_takes_list(family))
        parameters->list = arguments[1];
    return count <= k_at || (check_not_sizes(family, &arguments[k_at], buffer, error) &&
                             argument_element(&arguments[k_at], "k", &parameters->k, error));
}

bool parameters_read(const Family *family, const Argument *arguments, int count, Buffer *buffer,
                     Parameters *parameters, int *used, Error *error) {
    *used = family_required_parameters(family);
    if (family->k_rule == K_OPTIONAL && *used < count) {
        Form form = FORM_NONE;
        Text text;
        if (!check_not_sizes(family, &arguments[*used], buffer, error) ||
            !argument_form(&arguments[*used], buffer, &form, &text, error))
            return false;
        *used += form == FORM_NUMBER;
    }
    return parameters_take(family, arguments, *used, buffer, parameters, error);
}
