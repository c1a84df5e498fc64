#include "core/number/run.h"

#include <gmp.h>

#if GMP_NUMB_BITS == 64

void number_run_add(uint64_t *x, const uint64_t *a, size_t length, uint32_t factor) {
    if (factor == 1)
        mpn_add_n((mp_ptr)x, (mp_srcptr)x, (mp_srcptr)a, (mp_size_t)length);
    else
        mpn_addmul_1((mp_ptr)x, (mp_srcptr)a, (mp_size_t)length, factor);
}

void number_run_subtract(uint64_t *x, const uint64_t *a, size_t length) {
    mpn_sub_n((mp_ptr)x, (mp_srcptr)x, (mp_srcptr)a, (mp_size_t)length);
}

#else /* GMP's limbs are not our words */

void number_run_add(uint64_t *x, const uint64_t *a, size_t length, uint32_t factor) {
    uint64_t carry = 0;
    for (size_t i = 0; i < length; i++) {
        const uint64_t low = (a[i] & UINT32_MAX) * factor + (x[i] & UINT32_MAX) + carry;
        const uint64_t high = (a[i] >> 32) * factor + (x[i] >> 32) + (low >> 32);
        x[i] = high << 32 | (low & UINT32_MAX);
        carry = high >> 32;
    }
}

void number_run_subtract(uint64_t *x, const uint64_t *a, size_t length) {
    uint64_t borrow = 0;
    for (size_t i = 0; i < length; i++) {
        const uint64_t difference = x[i] - a[i] - borrow;
        borrow = x[i] < a[i] || (x[i] == a[i] && borrow);
        x[i] = difference;
    }
}

#endif
