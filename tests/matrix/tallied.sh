#!/bin/sh
# usage: tallied.sh LABEL COMMAND...
# Runs a test program, which must also end its output with a clean tally: a crash can exit with 0.
label=$1
shift
output=$(timeout 600 "$@" 2>&1)
status=$?
tally=$(printf '%s\n' "$output" | tail -n 1)
if [ "$status" -eq 0 ] && expr "$tally" : '.*: [1-9][0-9]* passed, 0 failed$' >/dev/null; then
    echo "$label: $tally"
else
    printf '%s\n' "$output" "FAIL $label: no clean tally, or status $status"
    exit 1
fi
