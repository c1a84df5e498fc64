#include "count/polynomials/meet_in_middle.h"

enum { LEAST_ITEMS_TO_HALVE = 16, WORK_PER_MEETING = 20 };

typedef struct Meeting {
    Number below; /* subsets with a lower offset than the one wanted */
    Number at;
    Number passed; /* the sum of the second half's cells so far */
    Number first;
    Number second;
} Meeting;

bool lattice_is_worth_halving(const Lattice *lattice) {
    const LatticeAxis *axis = lattice->axes.at;
    return lattice->scheme == SCHEME_ANY && axis->items >= LEAST_ITEMS_TO_HALVE &&
           axis->run_count > 1;
}

/* Every second run from `first` on, as far as they are within the cutoff. */
static bool take_half(Lattice *half, const LatticeAxis *whole, Element first, uint64_t cutoff,
                      Error *error) {
    LatticeAxis axis = {0};
    if (!RESERVE(half->axes, 0, error) || !RESERVE(half->runs, 0, error))
        return false;
    for (Element i = first; i < whole->run_count && axis_run(whole, i).value <= cutoff; i += 2) {
        const WeightRun run = axis_run(whole, i);
        if (!RESERVE(half->runs, axis.run_count, error))
            return false;
        half->runs.at[axis.run_count++] = run;
        axis.items += run.copies;
        half->span += run.value * (uint64_t)run.copies;
    }
    axis.runs = half->runs.at;
    half->axes.at[0] = axis;
    return true;
}

static bool count_half(CountRequest request, Element first, Polynomial *result, Error *error) {
    Lattice half = {.scheme = SCHEME_ANY, .axis_count = 1, .is_symmetric = true};
    Number count = {0};
    bool ok = take_half(&half, request.lattice->axes.at, first, request.cutoff, error);
    if (ok) {
        number_power(&count, 2, (Factor)half.axes.at[0].items);
        request.lattice = &half;
        request.count = &count;
        request.cutoff = LESSER(request.cutoff, half.span);
        request.allowed -= LESSER(lattice_bytes(&half), request.allowed);
        ok = count_totals(&request, result, error);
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
    Budget budget = {.form = CELLS_SPARSE, .width = bits / 64 + 1, .allowed = UINT64_MAX};
    if (!poly_reserve(&budget, result, 2, error)) {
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

bool count_by_halves(const CountRequest *request, Polynomial *result, Error *error) {
    CountRequest part = *request;
    Polynomial halves[2] = {{0}};
    Meeting meeting = {0};
    part.allowed /= 2;
    const bool ok = count_half(part, 0, &halves[0], error) &&
                    count_half(part, 1, &halves[1], error) &&
                    meet_halves(halves, request->cutoff, request->poll, &meeting, error) &&
                    write_meeting(&meeting, request->cutoff, result, error);
    poly_release(NULL, &halves[0]);
    poly_release(NULL, &halves[1]);
    number_free(&meeting.below);
    number_free(&meeting.at);
    number_free(&meeting.passed);
    number_free(&meeting.first);
    number_free(&meeting.second);
    return ok;
}
