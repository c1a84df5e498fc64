#include "sqlite/tables/help/peer_names.h"

#include "core/compiler.h"

#include <string.h>

/* docs/coming-from.md gives most of the calls in full. With its description, each must fit a
 * Phrase. */
const PeerNames *peer_names_of(const char *ours) {
    static const PeerNames names[] = {
        {"subsets", "powerset", NULL},
        {"ksubsets", "combinations", "comboGeneral"},
        {"permutations", "permutations", "permuteGeneral"},
        {"kmultisets", "combinations_with_replacement", "comboGeneral(repetition)"},
        {"distinct_ksubsets", "distinct_combinations, multiset_combinations",
         "comboGeneral(freqs)"},
        {"distinct_permutations", "multiset_permutations", "permuteGeneral(freqs)"},
        {"derangements", "generate_derangements", NULL},
        {"circular_permutations", "CyclicPermutations", NULL},
        {"tuples", "product", "expandGrid"},
        {"ktuples", "product(repeat)", "permuteGeneral(repetition)"},
        {"set_partitions", "multiset_partitions", NULL},
        {"distinct_set_partitions", "multiset_partitions", NULL},
        {"groupings", NULL, "comboGroups"},
        {"int_partitions", "partitions", "partitionsGeneral(repetition)"},
        {"restricted_partitions", NULL, "partitionsGeneral(repetition, target)"},
        {"strict_partitions", NULL, "partitionsGeneral(freqs, target)"},
        {"compositions", NULL, "compositionsGeneral(repetition)"},
        {"weak_compositions", NULL, "compositionsGeneral(weak)"},
        {"restricted_compositions", NULL, "compositionsGeneral(repetition, target)"},
        {"strict_compositions", NULL, "compositionsGeneral(freqs, target)"},
        {"necklaces", "necklaces", NULL},
        {"lyndon_words", "LyndonWords", NULL},
        {"dyck_words", "DyckWords", NULL},

        {"ksubset_count", "comb", "comboCount"},
        {"ksubset_lex_rank", "combination_index", "comboRank"},
        {"ksubset_lex_unrank", "nth_combination", "comboSample"},
        {"kmultiset_lex_rank", "combination_with_replacement_index", NULL},
        {"kmultiset_lex_unrank", "nth_combination_with_replacement", NULL},
        {"perm_count", "perm", "permuteCount"},
        {"perm_lex_rank", "permutation_index", "permuteRank"},
        {"perm_lex_unrank", "nth_permutation", "permuteSample"},
        {"tuple_lex_rank", "product_index", NULL},
        {"tuple_lex_unrank", "nth_product", NULL},
        {"grouping_count", NULL, "comboGroupsCount"},
        {"int_partition_count", NULL, "partitionsCount"},
        {"composition_count", NULL, "compositionsCount"},
    };
    for (size_t i = 0; i < LENGTH_OF(names); i++)
        if (strcmp(names[i].ours, ours) == 0)
            return &names[i];
    return NULL;
}
