#!/bin/sh
# usage: scripts.sh LABEL COMMAND...
# Runs a runner of SQL scripts, and passes only if its last line is a tally without a failure. The
# exit status is not enough: a program that crashes under Wine can exit with 0.
set -u
label=$1
shift
output=$("$@")
status=$?
output=$(printf '%s\n' "$output" | tr -d '\r')
printf '%s\n' "$output" | sed "\$s/^slt:/$label:/"

printf '%s\n' "$output" | tail -n 1 | grep -Eqx 'slt: [1-9][0-9]* passed, 0 failed' &&
    [ "$status" -eq 0 ] && exit 0
echo "FAIL $label: the run did not end with a clean tally (status $status)"
exit 1
