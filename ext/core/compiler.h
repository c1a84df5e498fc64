/* The few things we ask of GCC and Clang beyond C11. */
#ifndef COMBINATORICS_CORE_COMPILER_H
#define COMBINATORICS_CORE_COMPILER_H

/* For a loop that is written once and specialised by its constant arguments. */
#ifdef COMBINATORICS_DEBUG /* where the time to compile matters more */
#define ALWAYS_INLINE inline
#else
#define ALWAYS_INLINE inline __attribute__((always_inline))
#endif

/* Keeps a rare path's registers and stack out of the per-row path that calls it. */
#define NEVER_INLINE __attribute__((noinline))

#ifdef __MINGW32__
#define PRINTF_LIKE(format_at) __attribute__((format(gnu_printf, format_at, (format_at) + 1)))
#else
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#endif

#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))
#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))
#define THREE_WAY(a, b) (((a) > (b)) - ((a) < (b)))

#endif
