/* Ranks by Burnside's lemma and Möbius inversion, over the cycles of a string-matching automaton.
 *
 * Call a necklace "above" a prenecklace p if all its rotations begin with something greater than p.
 * Matching p round such a necklace cuts it, in one way only, into blocks: each is a proper prefix
 * of p and then a letter greater than p's next. So there are n - p[i] blocks of length i + 1, and
 * the necklaces above p are the cycles of blocks, which take k * |p| operations to count.
 *
 * A rank is one such count, from the far end. Unranking by bisecting each letter would take k log n
 * of them. We guess many letters at once from a lower bound, and prove the guess with one count. */
#include "families/words/necklace_ranks.h"

#include "families/coding/summands.h"

#include <math.h>

/* ---- From words to necklaces ---- */

/* Euler's totient of m, or for aperiodic necklaces the Möbius function. */
static int64_t rotation_weight(NecklaceKind kind, Element m) {
    int64_t weight = 1;
    for (Element prime = 2; m > 1; prime++) {
        if (prime > m / prime)
            prime = m;
        for (bool is_first = true; m % prime == 0; is_first = false, m /= prime) {
            if (kind == NECKLACES_ALL)
                weight *= is_first ? prime - 1 : prime;
            else
                weight = is_first ? -weight : 0;
        }
    }
    return weight;
}

/* Counts the words of this length that give, repeated, a rotation of a necklace that is wanted. */
typedef void WordCounter(const void *context, Element length, Number *words);

static void count_up_to_rotation(NecklaceKind kind, Element k, WordCounter *count_words,
                                 const void *context, Number *count) {
    Number words = {0};
    Number negative = {0};
    number_set(count, 0);
    for (Element low = 1; low <= k / low; low++) {
        const Element divisors[] = {low, k / low};
        for (int i = 0; k % low == 0 && i < (low == k / low ? 1 : 2); i++) {
            const int64_t weight = rotation_weight(kind, k / divisors[i]);
            count_words(context, divisors[i], &words);
            number_add_product(weight < 0 ? &negative : count, &words,
                               (Factor)(weight < 0 ? -weight : weight));
        }
    }
    number_subtract(count, &negative);
    number_rescale(count, count, 1, (Factor)k);
    number_free(&words);
    number_free(&negative);
}

static void count_all_words(const void *context, Element length, Number *words) {
    const Shape *shape = context;
    number_power(words, (Factor)shape->n, (Factor)length);
}

void necklaces_count(const Shape *shape, NecklaceKind kind, Number *count) {
    if (shape->k == 0)
        number_set(count, kind == NECKLACES_ALL);
    else
        count_up_to_rotation(kind, shape->k, count_all_words, shape, count);
}

/* ---- The necklaces above a prefix ---- */

static size_t chains_bytes(const void *own) {
    return number_table_bytes(own);
}

static void chains_release(void *own) {
    number_table_free(own);
}

static const OwnType chains_type = {sizeof(NumberTable), chains_bytes, chains_release};

bool necklaces_prepare(Space *space, Error *error) {
    enum { BITS_PER_STEP = 100, STEPS_PER_OPERATION = 12 }; /* fitted to the time to unrank */
    const double k = space->shape.k;
    const double bits = k * log2(GREATER(space->shape.n, 1));
    const double operations = space->shape.n > 1 ? k * k : 0;
    if (!check_sum_steps(operations * (bits / BITS_PER_STEP + STEPS_PER_OPERATION), "ranking",
                         error))
        return false;
    TablePlan plan = {0};
    (void)table_plan_add(&plan, k + 1, bits + 1);
    NumberTable *chains = space_own(space, &chains_type, error);
    space->has_table = chains && number_table_open(chains, &plan, error);
    return space->has_table;
}

typedef struct NecklacePrefix {
    Element n;
    Element k;
    NecklaceKind kind;
    Element *letters;
    int length;
    Element *block_lengths; /* those that occur, ascending */
    int block_length_count;
    NumberTable *chains; /* for each m below k, the sequences of blocks that have m letters */
} NecklacePrefix;

static NecklacePrefix prefix_of_word(const Space *space, NecklaceKind kind, const Object *word) {
    return (NecklacePrefix){.n = space->shape.n,
                            .k = space->shape.k,
                            .kind = kind,
                            .letters = word->at,
                            .block_lengths = space->scratch.at,
                            .chains = space->own};
}

static Factor blocks_of_length(const NecklacePrefix *prefix, int length) {
    return (Factor)(prefix->n - prefix->letters[length - 1]);
}

static void count_chains(const NecklacePrefix *prefix) {
    const Element *lengths = prefix->block_lengths;
    Number ways = {0};
    prefix->chains->count = 0;
    for (int m = 0; m < prefix->k; m++) {
        number_set(&ways, m == 0);
        for (int i = 0; i < prefix->block_length_count && lengths[i] <= m; i++)
            number_add_product(&ways, TABLE_CELL(prefix->chains, (size_t)(m - lengths[i])),
                               blocks_of_length(prefix, lengths[i]));
        Error unused;
        const bool had_room = number_table_append(prefix->chains, &ways, &unused);
        ASSERT(had_room); /* necklaces_prepare made it */
        (void)had_room;
    }
    number_free(&ways);
}

/* Such a word starts at any letter of one block, and a chain fills the rest of the circle. */
static void count_words_of_blocks(const void *context, Element length, Number *words) {
    const NecklacePrefix *prefix = context;
    const Element *lengths = prefix->block_lengths;
    Number ways = {0};
    number_set(words, 0);
    for (int i = 0; i < prefix->block_length_count && lengths[i] <= length; i++) {
        number_product(&ways, TABLE_CELL(prefix->chains, (size_t)(length - lengths[i])),
                       blocks_of_length(prefix, lengths[i]));
        number_add_product(words, &ways, (Factor)lengths[i]);
    }
    number_free(&ways);
}

/* Makes the prefix this long, and counts its chains and the necklaces above it. */
static void count_above(NecklacePrefix *prefix, int length, Number *above) {
    prefix->length = length;
    prefix->block_length_count = 0;
    for (int i = 1; i <= length; i++)
        if (blocks_of_length(prefix, i) > 0)
            prefix->block_lengths[prefix->block_length_count++] = i;
    count_chains(prefix);
    count_up_to_rotation(prefix->kind, prefix->k, count_words_of_blocks, prefix, above);
}

void necklaces_rank(const Space *space, NecklaceKind kind, const Object *word, Number *rank) {
    NecklacePrefix prefix = prefix_of_word(space, kind, word);
    number_set(rank, 0);
    if (word->size > 0)
        count_above(&prefix, word->size, rank);
    number_reflect(rank, &space->count);
}

/* ---- Unranking ---- */

/* Each letter is the least that leaves no more necklaces above the prefix than follow the word. */
typedef struct NecklaceSearch {
    NecklacePrefix prefix;
    const Number *later; /* the necklaces that follow the word */
    Number above;        /* those above the prefix */
    int guessed_lengths; /* the block_length_count of a wrong guess */
    int wrong_at;        /* its first wrong letter */
} NecklaceSearch;

/* Writes the letters from the end of the prefix up to `to`, counting only the necklaces in which
 * one block is longer than the prefix. So the first wrong letter, if any, is too low; and none is
 * wrong if two such blocks cannot fit. */
static void guess_letters(const NecklaceSearch *search, int to) {
    const NecklacePrefix *prefix = &search->prefix;
    Element *letters = prefix->letters;
    Number slack = {0};
    Number most = {0};
    number_difference(&slack, search->later, &search->above);
    for (int i = 0, period = 1; i < to; period = prenecklace_next_period(letters, i++, period)) {
        if (i < prefix->length)
            continue;
        const Number *each = TABLE_CELL(prefix->chains, (size_t)(prefix->k - 1 - i));
        uint64_t blocks = (uint64_t)(prefix->n - prenecklace_least_next(letters, i, period));
        if (!number_is_zero(each)) {
            number_quotient(&most, &slack, each, NULL);
            blocks = LESSER(blocks, number_clamped(&most));
        }
        number_subtract_product(&slack, each, (Factor)blocks);
        letters[i] = prefix->n - (Element)blocks;
    }
    number_free(&slack);
    number_free(&most);
}

/* Makes the prefix this long, and says whether it is at least that of the word. */
static bool is_high_enough(NecklaceSearch *search, int length) {
    count_above(&search->prefix, length, &search->above);
    return number_compare(&search->above, search->later) <= 0;
}

typedef bool PrefixTrial(NecklaceSearch *search, Element x);

/* Exponential search for the least x that passes, which is above `fails` and at most `passes`. */
static Element least_to_pass(NecklaceSearch *search, PrefixTrial *trial, Element fails,
                             Element passes) {
    for (Element stride = 1; passes - fails > 1; stride *= 2) {
        stride = LESSER(stride, (passes - fails) / 2);
        const Element x = fails + stride;
        *(trial(search, x) ? &passes : &fails) = x;
    }
    return passes;
}

/* Where the guess has the x-th last of its letters that are below n. Only those can be too low. */
static int low_letter_position(const NecklaceSearch *search, Element x) {
    return search->prefix.block_lengths[search->guessed_lengths - x] - 1;
}

static bool try_shorter_guess(NecklaceSearch *search, Element x) {
    return is_high_enough(search, low_letter_position(search, x));
}

static bool try_letter(NecklaceSearch *search, Element letter) {
    search->prefix.letters[search->wrong_at] = letter;
    return is_high_enough(search, search->wrong_at + 1);
}

/* The letters from wrong_at are all n. Tries to end their run at this position. */
static bool try_end_of_run(NecklaceSearch *search, Element position) {
    search->prefix.letters[position]--;
    const bool passes = is_high_enough(search, position + 1);
    search->prefix.letters[position]++;
    return passes;
}

/* The prefix is a wrong guess. Cuts it at its first wrong letter and puts that right. If it is n,
 * finds the run of them too, up to `longest`, since guesses there would fail letter by letter. */
static void correct_guess(NecklaceSearch *search, int longest) {
    const Element n = search->prefix.n;
    Element *letters = search->prefix.letters;
    search->guessed_lengths = search->prefix.block_length_count;
    const int at = search->wrong_at = low_letter_position(
        search, least_to_pass(search, try_shorter_guess, 0, search->guessed_lengths));
    const Element letter = least_to_pass(search, try_letter, letters[at], n);
    for (int i = at; i < longest; i++)
        letters[i] = letter;
    const int length = letter < n ? at + 1 : least_to_pass(search, try_end_of_run, at, longest);
    count_above(&search->prefix, length, &search->above);
}

void necklaces_unrank(const Space *space, NecklaceKind kind, Number *rank, Object *word) {
    const Element k = word->size = space->shape.k;
    if (k == 0)
        return;
    number_reflect(rank, &space->count);
    NecklaceSearch search = {.prefix = prefix_of_word(space, kind, word), .later = rank};
    count_above(&search.prefix, 0, &search.above);
    while (search.prefix.length < k / 2) {
        /* A guess usually holds until the prefix has nearly doubled. */
        const int length = LESSER(search.prefix.length * 3 / 2 + 1, k / 2);
        guess_letters(&search, length);
        if (!is_high_enough(&search, length))
            correct_guess(&search, k / 2);
    }
    guess_letters(&search, k);
    number_free(&search.above);
}
