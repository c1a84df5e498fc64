#include "families/coding/lehmer.h"

#include "enumerate/space.h"

#include <string.h>

/* How many entries have sorted[i] - slope * i < bound. Bisects without a branch to mispredict. */
static ALWAYS_INLINE int count_under(const Used *used, Element bound, int slope) {
    int under = 0;
    for (int span = used->count + 1; span > 1; span -= span / 2) {
        const int probe = under + span / 2 - 1;
        under = used->sorted[probe] - slope * probe < bound ? probe + 1 : under;
    }
    return under;
}

bool used_contains(const Used *used, Element element) {
    const int place = count_under(used, element, 0);
    return place < used->count && used->sorted[place] == element;
}

/* sorted[i] has sorted[i] - 1 - i unused elements below it. */
Element used_peek(const Used *used, Element digit) {
    return digit + 1 + count_under(used, digit + 2, 1);
}

static void used_insert(Used *used, int place, Element element) {
    ASSERT(place == used->count || element < used->sorted[place]);
    Element *at = used->sorted + place;
    memmove(at + 1, at, (size_t)(used->count++ - place) * sizeof *at);
    *at = element;
}

Element used_add_element(Used *used, Element element) {
    const int place = count_under(used, element, 0);
    used_insert(used, place, element);
    return element - 1 - place;
}

Element used_add_digit(Used *used, Element digit) {
    const Element element = used_peek(used, digit);
    used_insert(used, element - 1 - digit, element);
    return element;
}

void used_remove(Used *used, Element element) {
    ASSERT(used_contains(used, element));
    const int place = count_under(used, element, 0);
    Element *at = used->sorted + place;
    memmove(at, at + 1, (size_t)(--used->count - place) * sizeof *at);
}

/* Up to 16 elements, the whole state is a word of 4-bit fields, and field i starts as i. */
enum { NIBBLES = 16 };
#define NIBBLES_COUNTING UINT64_C(0xFEDCBA9876543210)
#define NIBBLES_ONE_ABOVE UINT64_C(0x1111111111111110)

void lehmer_encode(Element n, int count, const Element *from, Element *to, Element *scratch) {
    if (n <= NIBBLES) {
        uint64_t digits = NIBBLES_COUNTING; /* of each element, were it next */
        for (int i = 0; i < count; i++) {
            const int shift = 4 * (from[i] - 1);
            to[i] = (Element)(digits >> shift & 15);
            digits -= NIBBLES_ONE_ABOVE << shift;
        }
        return;
    }
    Used used = {scratch, 0};
    for (int i = 0; i < count; i++)
        to[i] = used_add_element(&used, from[i]);
}

void lehmer_decode(Element n, int count, const Element *from, Element *to, Element *scratch) {
    if (n <= NIBBLES) {
        uint64_t unused = NIBBLES_COUNTING; /* ascending, each less one */
        for (int i = 0; i < count; i++) {
            const int shift = 4 * from[i];
            const uint64_t moved = UINT64_MAX << shift;
            to[i] = (Element)(unused >> shift & 15) + 1;
            unused = (unused & ~moved) | (unused >> 4 & moved);
        }
        return;
    }
    if (count == n) { /* there is room to list the unused elements instead, which spares a search */
        elements_count_up(scratch, n, 1);
        for (int i = 0; i < n; i++, scratch++) {
            const Element digit = from[i];
            to[i] = scratch[digit];
            memmove(scratch + 1, scratch, (size_t)digit * sizeof *scratch);
        }
        return;
    }
    Used used = {scratch, 0};
    for (int i = 0; i < count; i++)
        to[i] = used_add_digit(&used, from[i]);
}

int permutation_parity(const Space *space, const Object *permutation) {
    Element *at = space->scratch.at;
    memcpy(at, permutation->at, (size_t)permutation->size * sizeof *at);
    int parity = 0;
    for (int i = 0; i < permutation->size; i++) {
        for (; at[i] != i + 1; parity ^= 1) /* each swap sends one element home */
            elements_swap(&at[i], &at[at[i] - 1]);
    }
    return parity;
}
