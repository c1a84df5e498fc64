#!/bin/sh
# Runs each ```sql block of the pages in the sqlite3 shell, with one database for a page. A ```text
# block right after it is the exact output; without one, it must print nothing.
# usage: pages.sh SQLITE3 LIBRARY PAGE...
set -u
# shellcheck source=tests/runner/tally.sh
. tests/runner/tally.sh
sqlite3=$1
library=$2
shift 2

run_page() {
    folder=$scratch/page
    rm -rf "$folder" && mkdir "$folder" && : >"$folder/lines"
    awk -v folder="$folder" -f tests/docs/examples.awk "$1" >"$folder/script" ||
        fail "$1: cannot read it"
    "$sqlite3" -batch -init /dev/null -cmd ".load '$library'" :memory: <"$folder/script" 2>&1 |
        awk -v folder="$folder" -f tests/docs/outputs.awk
    while read -r line; do
        if diff -u "$folder/$line.expected" "$folder/$line.actual" >"$folder/diff" 2>&1; then
            pass
        else
            fail "$1:$line: the page shows (-), but the shell prints (+)"
            grep -Ev '^(---|[+]{3}) ' "$folder/diff"
        fi
    done <"$folder/lines"
}

for page; do
    run_page "$page"
done
report docs
