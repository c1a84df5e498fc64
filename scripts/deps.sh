#!/bin/sh
# Installs whichever of a C compiler, the sqlite3 shell, SQLite's headers and GMP is missing.
# CC and FLAGS are what the Makefile compiles and links with.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# can_build HEADER LIBRARY
can_build() {
    printf '#include <%s>\nint main(void) { return 0; }\n' "$1" >"$work/probe.c"
    # shellcheck disable=SC2086 # each holds several words
    ${CC:-cc} -o "$work/probe" "$work/probe.c" ${FLAGS:-} "$2" >/dev/null 2>&1
}

# missing COMPILER SHELL SQLITE GMP: prints those of the four names that this system lacks.
missing() {
    can_build stdio.h -lm || printf ' %s' "$1"
    command -v sqlite3 >/dev/null || printf ' %s' "$2"
    can_build sqlite3ext.h -lsqlite3 || printf ' %s' "$3"
    can_build gmp.h -lgmp || printf ' %s' "$4"
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

[ -n "$(missing a b c d)" ] || exit 0

# shellcheck disable=SC2046 # one word for each package
if command -v apt-get >/dev/null; then
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        $(missing 'gcc libc6-dev' sqlite3 libsqlite3-dev libgmp-dev)
elif command -v brew >/dev/null; then
    brew install $(missing gcc sqlite sqlite gmp)
else
    echo "Please install with your package manager, then run make again:" >&2
    missing '[a C compiler]' '[the sqlite3 shell]' \
        '[SQLite 3.38 or later, with headers]' '[GMP, with headers]' >&2
    echo >&2
    exit 1
fi
