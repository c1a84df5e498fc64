#!/bin/sh
# Shows that pages.sh notices a page that is wrong.
# usage: selftest.sh SQLITE3 LIBRARY
set -u
# shellcheck source=tests/runner/tally.sh
. tests/runner/tally.sh
sqlite3=$1
library=$2

# expect NAME TOTALS PAGE, where | stands for a line break and ~ for a fence.
expect() {
    printf '%s\n' "$3" | tr '|' '\n' | sed 's/~/```/' >"$scratch/page.md"
    sh tests/docs/pages.sh "$sqlite3" "$library" "$scratch/page.md" >"$scratch/output" 2>&1
    if grep -qx "docs: $2" "$scratch/output"; then
        pass
    else
        fail "$1: expected $2, but got: $(cat "$scratch/output")"
    fi
}

example='~sql|.mode list|.headers off|SELECT factorial(4);|~|'
expect 'right output' '1 passed, 0 failed' "$example|~text|24|~"
expect 'wrong output' '0 passed, 1 failed' "$example|~text|25|~"
expect 'output not shown' '0 passed, 1 failed' "$example|Prose.||~text|24|~"
expect 'right error' '1 passed, 0 failed' '~sql|SELECT x;|~|~text|Error: no such column: x|~'
expect 'error not shown' '0 passed, 1 failed' '~sql|SELECT factorial(-1)|~'
expect 'one database' '2 passed, 0 failed' '~sql|CREATE TABLE t(x);|~|~sh|x|~|~sql|DROP TABLE t;|~'

report 'docs runner'
