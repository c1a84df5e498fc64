#!/bin/sh
# Runs the demo and every recipe in the sqlite3 shell: run.sh /absolute/path/to/library
#
# Beside this script, NAME.sql defines two views for the recipe of that name: `actual` is the
# recipe's answer, and `expected` works it out again without the extension.
set -u
library=$1
root=$(pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# Recipes run on a copy, so that a case can replace the CSV files.
cp -R sql "$scratch"
cd "$scratch" || exit 1
passed=0
failed=0

shell() {
    "${SQLITE3:-sqlite3}" -batch -bail -init /dev/null -cmd ".load '$library'"
}

# run RECIPE SETUP [AFTERWARDS] leaves all that was printed in the file `output`.
run() {
    printf '%s\n' "$2" ".read sql/$1.sql" "${3:-}" | shell >output 2>&1
}

# verdict STATUS LABEL
verdict() {
    if [ "$1" -eq 0 ]; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAILED: $2"
        tail -n 30 output
    fi
}

# agrees RECIPE [SETUP [AFTERWARDS]]: the answer is not empty, and equals the independent one.
agrees() {
    run "$1" "${2:-}" "${3:-}
.read '$root/tests/recipes/$1.sql'
.mode quote
.headers off
.once actual
SELECT * FROM actual;
.once expected
SELECT * FROM expected;" &&
        sort -o actual actual && sort -o expected expected &&
        diff expected actual >>output && [ -s actual ]
    verdict $? "$1 should agree with tests/recipes/$1.sql: ${2:-sample data} ${3:-}"
}

# prints RECIPE SETUP TEXT: a line holds TEXT, once table borders are made single spaces.
prints() {
    run "$1" "$2" && sed 's/│/ /g; s/  */ /g' output | grep -qF -- "$3"
    verdict $? "$1 should print: $3"
}

# answers RECIPE SETUP QUERY ROWS: afterwards, the query gives these rows, with spaces between.
answers() {
    run "$1" "$2" ".mode list
.headers off
.output actual
$3;" && [ "$(paste -s -d ' ' actual)" = "$4" ]
    verdict $? "after $1, $3 should give $4"
}

# refuses RECIPE SETUP MESSAGE: it fails with that message, and prints no table.
refuses() {
    ! run "$1" "$2" && grep -qF -- "$3" output && ! grep -q '│' output
    verdict $? "$1 should refuse with: $3"
}

# view 'NAME(COLUMNS)' ROWS
view() {
    echo "CREATE TEMP VIEW $1 AS VALUES $2;"
}

# shellcheck source=tests/recipes/cases.sh
. "$root/tests/recipes/cases.sh"

echo "recipes: $passed passed, $failed failed"
[ "$failed" -eq 0 ]
