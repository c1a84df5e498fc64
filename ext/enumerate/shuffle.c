/* A Feistel network over the bits of a rank, repeated until the result is in range. Halves of a
 * few bits mix too poorly for every order to be equally likely, so tiny families are dealt by
 * Fisher and Yates's method instead. */
#include "enumerate/shuffle.h"

#include <string.h>

/* The increment and the finaliser of SplitMix64 (Steele, Lea and Flood; constants by Stafford). */
#define GOLDEN_GAMMA UINT64_C(0x9E3779B97F4A7C15)

static uint64_t mix(uint64_t z) {
    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31;
}

static uint64_t stream(uint64_t key, uint64_t index) {
    return mix(key + index * GOLDEN_GAMMA);
}

static uint64_t absorb(uint64_t state, const uint64_t *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        state = mix(state ^ words[i]);
    return state;
}

static size_t words_for(size_t bits) {
    return (bits + 63) / 64;
}

/* The bits in use in the last word of a number of `bits` bits. */
static uint64_t top_mask(size_t bits) {
    return UINT64_MAX >> ((64 - bits % 64) % 64);
}

static bool is_dealt(const Shuffle *shuffle) {
    return number_clamped(shuffle->count) <= SHUFFLE_DEALT_MAX;
}

static void deal(Shuffle *shuffle, uint64_t key) {
    for (uint64_t i = 0; i < shuffle->count->word; i++) {
        const uint64_t j = stream(key, i + 1) % (i + 1);
        shuffle->dealt[i] = shuffle->dealt[j];
        shuffle->dealt[j] = (uint8_t)i;
    }
}

bool shuffle_open(Shuffle *shuffle, const Number *count, uint64_t seed, Error *error) {
    const size_t bits = number_bit_length(count);
    shuffle->count = count;
    shuffle->half_bits[0] = bits / 2;
    shuffle->half_bits[1] = bits - bits / 2;
    shuffle->half_words = words_for(shuffle->half_bits[1]);
    if (!RESERVE(shuffle->words, 4 * shuffle->half_words, error))
        return false;

    number_to_words(count, shuffle->words.at, words_for(bits));
    const uint64_t key = absorb(stream(seed, 1), shuffle->words.at, words_for(bits));
    if (is_dealt(shuffle))
        deal(shuffle, key);
    for (int round = 0; round < SHUFFLE_ROUNDS; round++)
        shuffle->round_keys[round] = stream(key, (uint64_t)round + 1);
    return true;
}

/* Each round adds a hash of one half to the other, word by word. `sign` is 1, or -1 to undo. */
static void run_rounds(const Shuffle *shuffle, uint64_t *const halves[2], int sign) {
    for (int i = 0; i < SHUFFLE_ROUNDS; i++) {
        const int round = sign > 0 ? i : SHUFFLE_ROUNDS - 1 - i;
        const int from = round % 2;
        const size_t bits = shuffle->half_bits[!from];
        uint64_t *to = halves[!from];
        const uint64_t hash =
            absorb(shuffle->round_keys[round], halves[from], words_for(shuffle->half_bits[from]));
        for (size_t j = 0; j < words_for(bits); j++)
            to[j] += (uint64_t)sign * (j == 0 ? hash : stream(hash, j));
        to[words_for(bits) - 1] &= top_mask(bits);
    }
}

static void permute_bits(const Shuffle *shuffle, Number *x, int sign) {
    const size_t room = shuffle->half_words;
    const size_t low_words = words_for(shuffle->half_bits[0]);
    const size_t skipped = shuffle->half_bits[0] / 64;
    const size_t shift = shuffle->half_bits[0] % 64;
    uint64_t *low = shuffle->words.at; /* the whole number, and once masked its low half */
    uint64_t *high = low + 2 * room + 1;

    number_to_words(x, low, 2 * room + 1);
    for (size_t j = 0; j < room; j++)
        high[j] = low[skipped + j] >> shift | low[skipped + j + 1] << 1 << (63 - shift);
    low[low_words - 1] &= top_mask(shuffle->half_bits[0]);
    memset(low + low_words, 0, (2 * room + 1 - low_words) * sizeof *low);

    run_rounds(shuffle, (uint64_t *const[]){low, high}, sign);

    for (size_t j = 0; j < room; j++) {
        low[skipped + j] |= high[j] << shift;
        low[skipped + j + 1] |= high[j] >> 1 >> (63 - shift);
    }
    number_from_words(x, low, 2 * room);
}

/* permute_bits forwards, for a count that fits a word. */
static uint64_t permute_word(const Shuffle *shuffle, uint64_t x) {
    const uint64_t low_mask = top_mask(shuffle->half_bits[0]);
    const uint64_t high_mask = top_mask(shuffle->half_bits[1]);
    uint64_t low = x & low_mask;
    uint64_t high = x >> shuffle->half_bits[0];
    for (int round = 0; round < SHUFFLE_ROUNDS; round += 2) {
        high = (high + mix(shuffle->round_keys[round] ^ low)) & high_mask;
        low = (low + mix(shuffle->round_keys[round + 1] ^ high)) & low_mask;
    }
    return high << shuffle->half_bits[0] | low;
}

void shuffle_apply(Shuffle *shuffle, Number *position) {
    if (is_dealt(shuffle)) {
        position->word = shuffle->dealt[position->word];
        return;
    }
    do {
        if (shuffle->count->is_big)
            permute_bits(shuffle, position, 1);
        else
            position->word = permute_word(shuffle, position->word);
    } while (number_compare(position, shuffle->count) >= 0);
}

void shuffle_invert(Shuffle *shuffle, Number *rank) {
    if (is_dealt(shuffle)) {
        uint64_t position = 0;
        while (shuffle->dealt[position] != rank->word)
            position++;
        rank->word = position;
        return;
    }
    do
        permute_bits(shuffle, rank, -1);
    while (number_compare(rank, shuffle->count) >= 0);
}
