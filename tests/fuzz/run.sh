#!/bin/sh
# usage: run.sh PROGRAM CORPUS [LIBFUZZER_OPTION...]
# Fuzzes one target, after adding each line of its seed file to the corpus folder.
# The log, and any input that fails, are saved beside the program.
set -eu
program=$1 corpus=$2
shift 2
here=$(dirname "$0")
target=$(basename "$program")

mkdir -p "$corpus"
awk -v corpus="$corpus" '{ file = corpus "/seed-" NR; printf "%s", $0 > file; close(file) }' \
    "$here/seeds/$target.txt"

if "$program" -dict="$here/tokens.dict" -max_len=1024 -timeout=120 -print_final_stats=1 \
    -artifact_prefix="$program-" "$@" "$corpus" > "$program.log" 2>&1; then
    runs=$(sed -n 's/^stat::number_of_executed_units: *//p' "$program.log")
    echo "fuzz $target: $runs passed, 0 failed"
else
    grep -av '^#[0-9]' "$program.log" | tail -n 60
    exit 1
fi
