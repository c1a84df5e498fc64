#!/bin/sh
# Uses the archives of `make dist` as a C programmer would, outside the checkout.
# Usage: install.sh DIST_FOLDER VERSION
set -eu
# shellcheck source=tests/install/checks.sh
. tests/install/checks.sh

version=$2
release=sqlite-combinatorics-$version
factorial_25=15511210043330985984000000
example_output="0 [1,2]
1 [1,3]
2 [2,3]
$factorial_25"

run_make() { make -s -C "$work/$release" BUILD=build CFLAGS=-O0 "$@"; }
files_in() { (cd "$1" && find . -type f | LC_ALL=C sort | xargs); }
factorial_through() { sqlite3 :memory: ".load $1" 'SELECT factorial(25)'; }

cd "$work"
tar -xzf "$1/$release.tar.gz"
tar -xzf "$1/$release-amalgamation.tar.gz"
cp "$release/examples/static_link.c" .

# A staged install, as a distribution's packager makes it.
run_make install DESTDIR="$work/a stage" PREFIX=/opt/x
expect "staged files" "./include/combinatorics.h ./lib/combinatorics.so ./lib/libcombinatorics.a \
./lib/pkgconfig/sqlite-combinatorics.pc" "$(files_in "a stage/opt/x")"
expect "DESTDIR stays out of the pkg-config file" /opt/x/lib \
    "$(PKG_CONFIG_PATH="a stage/opt/x/lib/pkgconfig" pkg-config --variable=libdir sqlite-combinatorics)"
touch "a stage/opt/x/lib/other"
run_make uninstall DESTDIR="$work/a stage" PREFIX=/opt/x
expect "uninstall removes our files and no others" ./opt/x/lib/other "$(files_in "a stage")"

# An install into a prefix, used after the sources are gone.
run_make install PREFIX="$work/prefix"
rm -r "$release"
export PKG_CONFIG_PATH="$work/prefix/lib/pkgconfig"
expect "version" "$version" "$(pkg-config --modversion sqlite-combinatorics)"
expect "installed loadable library" "$factorial_25" \
    "$(factorial_through "$(pkg-config --variable=extension sqlite-combinatorics)")"
expect "the static library defines one global name" sqlite3_combinatorics_init \
    "$(nm -g --defined-only prefix/lib/libcombinatorics.a | awk 'NF == 3 { print $3 }')"
# shellcheck disable=SC2046 # the flags are separate words
$CC -o linked static_link.c $(pkg-config --cflags --libs sqlite-combinatorics)
rm -r prefix
expect "static library" "$example_output" "$(./linked)"

# The amalgamation, both ways.
cd "$release-amalgamation"
expect "amalgamation files" "./combinatorics.c ./combinatorics.h" "$(files_in .)"
$CC -shared -fPIC -o combinatorics.so combinatorics.c -lgmp -lm
expect "amalgamation as a loadable library" "$factorial_25" "$(factorial_through ./combinatorics)"
$CC -DSQLITE_CORE -I. -o linked ../static_link.c combinatorics.c -lsqlite3 -lgmp -lm
expect "amalgamation linked in" "$example_output" "$(./linked)"

report install
