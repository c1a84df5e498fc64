#include "json/text/advice.h"

#include "core/compiler.h"

#define ADVICE_FOR_NUMPY "; from NumPy pass json.dumps(x.tolist()), not str(x)"

/* As in [1 2 3]. */
static bool lacks_comma(Text json, size_t offset) {
    const Text before = text_trim((Text){json.at, offset});
    return before.length > 0 && before.length < offset &&
           char_is_digit(before.at[before.length - 1]) && char_is_digit(json.at[offset]);
}

const char *advice_for_json(Text json, size_t offset) {
    static const struct {
        const char *starts[4];
        const char *advice;
    } mistakes[] = {
        {{"'"}, ADVICE_FOR_QUOTES},
        {{"NaN", "nan", "NaT", "<NA>"},
         "; JSON has no NaN, which usually marks a missing value: drop it or fill it in"},
        {{"Inf", "inf"}, "; JSON has no Infinity: drop it, or use a finite number"},
        {{"True", "False", "None"}, "; from Python pass json.dumps(x), not str(x)"},
        {{"np.", "array("}, ADVICE_FOR_NUMPY},
    };
    for (size_t i = 0; i < LENGTH_OF(mistakes); i++)
        for (size_t j = 0; j < LENGTH_OF(mistakes[i].starts) && mistakes[i].starts[j]; j++)
            if (text_starts_with(text_after(json, offset), mistakes[i].starts[j]))
                return mistakes[i].advice;
    return lacks_comma(json, offset) ? ADVICE_FOR_NUMPY : "";
}
