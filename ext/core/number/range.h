/* Closed intervals of integers, in three widths. Each is empty when low > high. */
#ifndef COMBINATORICS_CORE_NUMBER_RANGE_H
#define COMBINATORICS_CORE_NUMBER_RANGE_H

#include "core/number/wide.h"

typedef struct Range {
    int32_t low;
    int32_t high;
} Range;

typedef struct Range64 {
    int64_t low;
    int64_t high;
} Range64;

typedef struct WideRange {
    Wide low;
    Wide high;
} WideRange;

static inline Range range_overlap(Range a, Range b) {
    return (Range){GREATER(a.low, b.low), LESSER(a.high, b.high)};
}

static inline bool range_holds(Range range, int32_t value) {
    return value >= range.low && value <= range.high;
}

static inline Range64 range64_overlap(Range64 a, Range64 b) {
    return (Range64){GREATER(a.low, b.low), LESSER(a.high, b.high)};
}

static inline Range64 range64_union(Range64 a, Range64 b) {
    return (Range64){LESSER(a.low, b.low), GREATER(a.high, b.high)};
}

/* For a positive divisor. They find the ends of a range of quotients. */
static inline int64_t divide_down(int64_t a, int64_t b) {
    return a / b - (a % b < 0); /* NOLINT(clang-analyzer-core.DivideZero): no caller passes 0 */
}

static inline int64_t divide_up(int64_t a, int64_t b) {
    return -divide_down(-a, b);
}

static inline WideRange wide_range_overlap(WideRange a, WideRange b) {
    return (WideRange){wide_max(a.low, b.low), wide_min(a.high, b.high)};
}

static inline bool wide_range_is_empty(WideRange range) {
    return wide_less(range.high, range.low);
}

static inline bool wide_range_holds(WideRange range, Wide value) {
    return !wide_less(value, range.low) && !wide_less(range.high, value);
}

#endif
