#include "count/polynomials/halves.h"

enum { LEAST_ITEMS_TO_HALVE = 16, WORK_PER_MEETING = 20 };

typedef struct Meeting {
    Number below; /* subsets with a lower offset than the one wanted */
    Number at;
    Number passed; /* the sum of the second half's cells so far */
    Number first;
    Number second;
} Meeting;

bool lattice_is_worth_halving(const Lattice *lattice) {
    const Rack *rack = lattice->racks.at;
    return lattice->scheme == SCHEME_ANY && rack->items >= LEAST_ITEMS_TO_HALVE &&
           rack->pile_count > 1;
}

/* Every second pile from `first` on, as far as they are within reach. */
static bool take_half(Lattice *half, const Rack *whole, Element first, uint64_t reach,
                      Error *error) {
    Rack rack = {0};
    if (!RESERVE(half->racks, 0, error) || !RESERVE(half->piles, 0, error))
        return false;
    for (Element i = first; i < whole->pile_count && rack_pile(whole, i).value <= reach; i += 2) {
        const Pile pile = rack_pile(whole, i);
        if (!RESERVE(half->piles, rack.pile_count, error))
            return false;
        half->piles.at[rack.pile_count++] = pile;
        rack.items += pile.copies;
        half->span += pile.value * (uint64_t)pile.copies;
    }
    rack.piles = half->piles.at;
    half->racks.at[0] = rack;
    return true;
}

static bool reckon_half(Commission commission, Element first, Polynomial *result, Error *error) {
    Lattice half = {.scheme = SCHEME_ANY, .rack_count = 1, .is_symmetric = true};
    Number count = {0};
    bool ok = take_half(&half, commission.lattice->racks.at, first, commission.reach, error);
    if (ok) {
        number_power(&count, 2, (Factor)half.racks.at[0].items);
        commission.lattice = &half;
        commission.count = &count;
        commission.reach = LESSER(commission.reach, half.span);
        commission.allowed -= LESSER(lattice_bytes(&half), commission.allowed);
        ok = reckon_totals(&commission, result, error);
    }
    number_free(&count);
    lattice_free(&half);
    return ok;
}

/* Goes down the first half and up the second. */
static bool meet_halves(const Polynomial halves[2], uint64_t offset, InterruptPoll *poll,
                        Meeting *meeting, Error *error) {
    const Polynomial *second = &halves[1];
    const int64_t work = WORK_PER_MEETING + (int64_t)(halves[0].width * second->width);
    size_t next = 0;
    for (size_t cell = poly_count_to(&halves[0], offset); cell-- > 0;) {
        const uint64_t rest = offset - poly_offset(&halves[0], cell);
        for (; next < second->count && poly_offset(second, next) < rest; next++) {
            poly_read(second, next, &meeting->second);
            number_add(&meeting->passed, &meeting->second);
            if (!poll_interrupt(poll, WORK_PER_MEETING + (int64_t)second->width, error))
                return false;
        }
        poly_read(&halves[0], cell, &meeting->first);
        if (next < second->count && poly_offset(second, next) == rest) {
            poly_read(second, next, &meeting->second);
            number_multiply(&meeting->second, &meeting->first);
            number_add(&meeting->at, &meeting->second);
        }
        number_multiply(&meeting->first, &meeting->passed);
        number_add(&meeting->below, &meeting->first);
        if (!poll_interrupt(poll, work, error))
            return false;
    }
    return true;
}

static bool write_meeting(const Meeting *meeting, uint64_t offset, Polynomial *result,
                          Error *error) {
    const size_t bits =
        GREATER(number_bit_length(&meeting->below), number_bit_length(&meeting->at));
    Ledger ledger = {.form = CELLS_SPARSE, .width = bits / 64 + 1, .allowed = UINT64_MAX};
    if (!poly_reserve(&ledger, result, 2, error)) {
        poly_release(NULL, result);
        return false;
    }
    number_to_words(&meeting->below, poly_cell(result, 0), result->width);
    number_to_words(&meeting->at, poly_cell(result, 1), result->width);
    result->offsets.at[0] = offset - 1;
    result->offsets.at[1] = offset;
    result->count = number_is_zero(&meeting->at) ? 1 : 2;
    result->top = result->offsets.at[result->count - 1];
    return true;
}

bool reckon_by_halves(const Commission *commission, Polynomial *result, Error *error) {
    Commission part = *commission;
    Polynomial halves[2] = {{0}};
    Meeting meeting = {0};
    part.allowed /= 2;
    const bool ok = reckon_half(part, 0, &halves[0], error) &&
                    reckon_half(part, 1, &halves[1], error) &&
                    meet_halves(halves, commission->reach, commission->poll, &meeting, error) &&
                    write_meeting(&meeting, commission->reach, result, error);
    poly_release(NULL, &halves[0]);
    poly_release(NULL, &halves[1]);
    number_free(&meeting.below);
    number_free(&meeting.at);
    number_free(&meeting.passed);
    number_free(&meeting.first);
    number_free(&meeting.second);
    return ok;
}
