#!/bin/sh
# Shows that the runner fails when it should, and says why.
# usage: selftest.sh [EMULATOR...] SLT LIBRARY
set -u
# shellcheck source=tests/runner/tally.sh
. tests/runner/tally.sh
runner=$*

# expect NAME STATUS SCRIPT REPORT: the runner exits with STATUS and its output contains REPORT.
# A | stands for a line break in both texts.
expect() {
    printf '%s\n' "$3" | tr '|' '\n' >"$scratch/t.slt"
    $runner "$scratch/t.slt" >"$scratch/output" 2>&1
    case "$?:$(tr '\n' '|' <"$scratch/output")" in
    "$2":*"$4"*) pass ;;
    *) fail "$1: expected status $2 and \"$4\", but the runner said: $(cat "$scratch/output")" ;;
    esac
}

expect 'right rows' 0 "query IRTT?|SELECT 1, 0.5, '', NULL,|'a  b'|----|1  0.500 (empty) NULL a b" \
    '1 passed, 0 failed'
expect 'no rows' 0 'query I|SELECT 1 WHERE 0|----||statement ok|SELECT 1' '2 passed, 0 failed'
expect 'rowsort' 0 'query I rowsort|VALUES (2), (10), (1)|----|1|10|2' '1 passed, 0 failed'
expect 'right errors' 0 'query error no .* x|SELECT x||statement error|x' '2 passed, 0 failed'
expect 'conditions not met' 0 \
    'skipif sqlite|statement ok|x||onlyif other|statement ok|x||statement ok|SELECT 1' \
    '1 passed, 0 failed'
expect 'conditions met' 1 'onlyif sqlite|statement ok|x||skipif other|statement ok|x' \
    '0 passed, 2 failed'
expect 'versions' 0 \
    'onlyif sqlite-before-3.38|statement ok|x||onlyif sqlite-before-3.999|statement ok|SELECT 1' \
    '1 passed, 0 failed'

expect 'wrong row' 1 '# comment||query I|VALUES (1), (2)|----|1|3' \
    't.slt:3: wrong rows|  sql:|    VALUES (1), (2)|  expected rows:|    1|    3|  actual rows:|    1|    2|'
expect 'missing row' 1 'query I|VALUES (1)|----|1|2' 't.slt:1: wrong rows'
expect 'surplus row' 1 'query I|VALUES (1), (2)|----|1' 't.slt:1: wrong rows'
expect 'wrong order' 1 'query I|VALUES (2), (1)|----|1|2' 't.slt:1: wrong rows'
expect 'text for an integer' 1 "query I|VALUES (1), ('2')|----|1|2" 'column 1 has type T, not I'
expect 'integer for text' 1 'query IT|SELECT 1, 2|----|1 2' 'column 2 has type I, not T'
expect 'wrong column count' 1 'query I|SELECT 1, 2|----|1 2' '2 columns do not fit'
expect 'missing query error' 1 'query error .*|SELECT 1' 't.slt:1: missing error'
expect 'missing statement error' 1 'statement error|SELECT 1' 't.slt:1: missing error'
expect 'wrong message' 1 'query error no such table|SELECT x' 't.slt:1: wrong error'
expect 'failed statement' 1 'statement ok|SELECT x' 'actual error:|    no such column: x'
expect 'error after the rows' 1 \
    'query I|SELECT abs(column1) FROM (VALUES (1), (-9223372036854775808))|----|1' 'unexpected error'
expect 'two statements' 1 'statement ok|SELECT 1; SELECT x' 'takes one statement'
expect 'no records' 1 '# comment' '0 passed, 0 failed'

expect 'unknown header' 2 'qeury I|SELECT 1|----|1' 't.slt:1: not a record header'
expect 'unknown type' 2 'query X|SELECT 1|----|1' 't.slt:1: not a record header'
expect 'bad version' 2 'skipif sqlite-before-3.x|statement ok|x' 't.slt:1: not a version'
expect 'no divider' 2 'query I|SELECT 1' 't.slt:1: "----" must follow'

report runner
