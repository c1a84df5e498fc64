#!/bin/sh
# Checks the commands that the Makefile chooses for each platform. Nothing is compiled: the
# compiler and brew are stand-ins that only name a target and a prefix.
set -eu
# shellcheck source=tests/install/checks.sh
. tests/install/checks.sh

printf '#!/bin/sh\necho /opt/homebrew\n' >"$work/brew"
chmod +x "$work/brew"

# plan TARGET prints what `make install` would run with a compiler for that target.
plan() {
    printf '#!/bin/sh\necho %s\n' "$1" >"$work/cc"
    chmod +x "$work/cc"
    PATH="$work:$PATH" make -n -B CC="$work/cc" BUILD=out PREFIX=/p install
}

macos=$(plan arm64-apple-darwin23.0.0)
expect_within "macOS library" "install -m 755 out/combinatorics.dylib" "$macos"
expect_within "macOS linking" -dynamiclib "$macos"
for keg in sqlite gmp; do
    expect_within "Homebrew's $keg headers" "-I/opt/homebrew/opt/$keg/include" "$macos"
    expect_within "Homebrew's $keg library" "-L/opt/homebrew/opt/$keg/lib" "$macos"
done

mingw=$(plan x86_64-w64-mingw32)
expect_within "MinGW library" "install -m 755 out/combinatorics.dll" "$mingw"
expect_within "MinGW linking" "-shared -static-libgcc" "$mingw"

linux=$(plan x86_64-linux-gnu)
expect_within "Linux library" "install -m 755 out/combinatorics.so" "$linux"
expect_within "Linux linking" "-z defs" "$linux"
expect "only Linux gets ELF flags" 0 "$(echo "$macos $mingw" | grep -c -e '-z defs' -e -fPIC)"

expect_within "Clang must not fuse operations" -ffp-contract=off "$macos"
expect_within "32-bit x86 avoids the x87 unit" -mfpmath=sse "$(plan i686-linux-gnu)"

report platforms
