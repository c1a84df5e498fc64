#!/bin/sh
# Holds combinatorics_help to what loading the library registers, and the reference to the help.
# usage: help.sh SQLITE3 LIBRARY PAGE...
set -u
# shellcheck source=tests/runner/tally.sh
. tests/runner/tally.sh
sqlite3=$1
library=$2
shift 2

shell() {
    "$sqlite3" -batch -bail -init /dev/null :memory: "$@" </dev/null
}

loaded() {
    shell ".load '$library'" "$@"
}

# Reading a pragma as a table registers a module for it.
registered="SELECT name FROM pragma_function_list
            UNION SELECT name FROM pragma_module_list WHERE name NOT GLOB 'pragma_*'"
shell "CREATE TABLE before AS $registered" ".load '$library'" \
    "$registered EXCEPT SELECT name FROM before ORDER BY 1" >"$scratch/registered"
loaded 'SELECT name FROM combinatorics_help ORDER BY 1' >"$scratch/listed"
if [ -s "$scratch/listed" ] && diff "$scratch/registered" "$scratch/listed"; then
    pass
else
    fail 'the names registered (<) and those in combinatorics_help (>) differ'
fi

loaded "SELECT name || ' ' || replace(example, char(10), ' ') FROM combinatorics_help" \
    >"$scratch/examples"
while read -r name example; do
    if ! printf '%s\n' "$example" | grep -qw "$name"; then
        fail "the example for $name does not use it: $example"
    elif output=$(loaded "$example" 2>&1) && [ -n "$output" ]; then
        pass
    else
        fail "the example for $name gives no result: $example: $output"
    fi
    if grep -qw "$name" "$@"; then
        pass
    else
        fail "none of $* mentions $name"
    fi
done <"$scratch/examples"

report help
