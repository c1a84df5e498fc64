#include "sqlite/parameters.h"

bool parameters_read(const Family *family, const Argument *arguments, int count, Buffer *buffer,
                     Parameters *parameters, int *used, Problem *problem) {
    *parameters = (Parameters){.k = NO_K};
    *used = 1;
    Form form = FORM_NONE;
    Text text;
    if (family->k_rule == K_OPTIONAL && *used < count &&
        !argument_form(&arguments[*used], buffer, &form, &text, problem))
        return false;
    return (family->k_rule != K_REQUIRED && form != FORM_NUMBER) ||
           argument_element(&arguments[(*used)++], "k", &parameters->k, problem);
}
