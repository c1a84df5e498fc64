#include "families/catalogue.h"

#include "families/partitions/set_partitions.h"
#include "families/permutations/permutations.h"
#include "families/subsets/ksubsets.h"
#include "families/subsets/subsets.h"
#include "families/sums/sums.h"

#include <stdio.h>
#include <string.h>

/* Only this list names these, so they have no headers. Each is defined in the file that bears its
 * name or that of its sibling. */
extern const Family kmultisets_family;
extern const Family distinct_ksubsets_family;
extern const Family distinct_permutations_family;
extern const Family derangements_family;
extern const Family circular_permutations_family;
extern const Family tuples_family;
extern const Family ktuples_family;
extern const Family distinct_set_partitions_family;
extern const Family groupings_family;
extern const Family bin_packings_family;
extern const Family int_partitions_family;
extern const Family compositions_family;
extern const Family weak_compositions_family;
extern const Family necklaces_family;
extern const Family lyndon_words_family;
extern const Family dyck_words_family;

const Family *catalogue_family(size_t index) {
    static const Family *const families[] = {
        &subsets_family,
        &ksubsets_family,
        &permutations_family,
        &kmultisets_family,
        &distinct_ksubsets_family,
        &distinct_permutations_family,
        &derangements_family,
        &circular_permutations_family,
        &tuples_family,
        &ktuples_family,
        &set_partitions_family,
        &distinct_set_partitions_family,
        &groupings_family,
        &bin_packings_family,
        &int_partitions_family,
        &compositions_family,
        &weak_compositions_family,
        &restricted_partitions_family,
        &strict_partitions_family,
        &restricted_compositions_family,
        &strict_compositions_family,
        &necklaces_family,
        &lyndon_words_family,
        &dyck_words_family,
    };
    return index < LENGTH_OF(families) ? families[index] : NULL;
}

static bool is_spelling_of(Text typed, const char *name) {
    if (typed.length != strlen(name))
        return false;
    for (size_t i = 0; i < typed.length; i++) {
        const char c = typed.at[i];
        const int folded = c == '_' || c == ' ' ? '-' : c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
        if (folded != name[i])
            return false;
    }
    return true;
}

static Text resolve_alias(Text typed) {
    static const char *const aliases[][2] = {
        {"lexicographic", "lex"},
        {"revolving-door", "revdoor"},
        {"trotter-johnson", "tj"},
        {"johnson-trotter", "tj"},
        {"sjt", "tj"},
    };
    for (size_t i = 0; i < LENGTH_OF(aliases); i++)
        if (is_spelling_of(typed, aliases[i][0]))
            return text_of(aliases[i][1]);
    return typed;
}

static bool fail_unknown_ordering(const Family *family, Text name, Error *error) {
    char known[80] = "";
    for (const Ordering *const *each = family->orderings; *each; each++) {
        const size_t used = strlen(known);
        (void)snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "", (*each)->name);
    }
    return FAIL(error, "unknown ordering '%s'; use %s or shuffle", text_excerpt(name).chars, known);
}

bool catalogue_ordering(const Family *family, Text name, const Ordering **ordering,
                        bool *is_shuffle, Error *error) {
    const Text typed = resolve_alias(text_trim(name));
    *is_shuffle = is_spelling_of(typed, "shuffle");
    for (const Ordering *const *each = family->orderings; *each; each++) {
        *ordering = *each;
        if (*is_shuffle || is_spelling_of(typed, (*each)->name))
            return true;
    }
    return fail_unknown_ordering(family, name, error);
}
