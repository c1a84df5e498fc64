#!/bin/sh
# usage: symbols.sh LIBRARY
# Checks that an ELF library exports only its entry point, keeps no state outside connections, and
# calls nothing that could end, or reach outside, its host.
set -eu
library=$1
passed=0 failed=0

expect() {
    if [ "$2" = "$3" ]; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAIL $1: expected '$2', got '$3'"
    fi
}

expect exports sqlite3_combinatorics_init "$(nm -D --defined-only -j "$library")"

# The names left out belong to the C runtime's start-up code.
expect 'writable globals' sqlite3_api "$(objdump -t "$library" |
    awk '/ O \.t?(data|bss)[ \t]/ && $NF !~ /^(completed\.|__dso_handle|__TMC_END__)/ { print $NF }')"

# Arithmetic, bytes and formatting. lgamma is absent because it sets a global.
harmless='^(__gmp[nz]_.*|_ITM_.*|__(cxa_finalize|gmon_start__|stack_chk_fail|.*_chk)|mem.*|str(n?(len|cmp)|r?chr|c?spn|str|tod)|bcmp|qsort|v?snprintf|ceil|floor|round|trunc|exp(2|m1)?|f(max|min|mod)|(fr|ld)exp|log(2|10|1p)?|nextafter|pow|sqrt)$'
expect 'other imports' '' "$(nm -D -u -j "$library" | sed 's/@.*//' | grep -Ev "$harmless" || true)"

echo "symbols: $passed passed, $failed failed"
[ "$failed" -eq 0 ]
