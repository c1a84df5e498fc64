#!/bin/sh
# usage: includes.sh PYTHON
# Shows that scripts/check_includes.py accepts a sound tree, and refuses each kind of fault.
set -eu
python=$1
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
passed=0 failed=0

add() {
    mkdir -p "$root/ext/$(dirname "$1")"
    echo "#include \"$2\"" >>"$root/ext/$1"
}

sound_tree() {
    rm -rf "$root/ext"
    add low/a.h entry.h
    add low/a.c low/a.h
    add low/b.h low/a.h
    add high/inner/c.h low/b.h
    add high/d.h high/inner/c.h
    add high/e.h low/a.h
    add entry.c high/d.h
    : >"$root/ext/entry.h"
}

# usage: expect STATUS MESSAGE [FILE HEADER], where the file gains an include of the header.
expect() {
    sound_tree
    [ $# -eq 2 ] || add "$3" "$4"
    status=0
    said=$("$python" scripts/check_includes.py "$root/ext" low high 2>&1) || status=$?
    case $status:$said in
    "$1":*"$2"*) passed=$((passed + 1)) ;;
    *)
        failed=$((failed + 1))
        echo "FAIL: expected status $1 and '$2', got $status and '$said'"
        ;;
    esac
}

expect 0 ''
expect 1 'high/ comes after low/' low/f.c high/e.h
expect 1 'a circle of files' low/a.c low/b.h
expect 1 'a circle of folders' high/inner/c.c high/e.h
expect 1 'other/ is not in the list' other/g.c low/a.h
expect 1 'not a path from' low/f.c ../ext/high/e.h
expect 1 'not a path from' low/f.c b.h

echo "include check: $passed passed, $failed failed"
[ "$failed" -eq 0 ]
