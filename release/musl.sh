#!/bin/sh
# usage: musl.sh DEBIAN_ARCHITECTURE FILE
# Copies Debian's musl, which is its own program loader, to the file, for the tests.
set -eu
# shellcheck source=release/apt.sh
. release/apt.sh
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

private_apt -o APT::Architectures="$1" -o APT::Architecture="$1" update
private_apt -o APT::Architectures="$1" -o APT::Architecture="$1" download musl
dpkg-deb --extract musl_*.deb files
install -D "$(find files -name libc.so)" "$2"
