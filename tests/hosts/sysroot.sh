#!/bin/sh
# usage: sysroot.sh DEBIAN_ARCHITECTURE FOLDER
# Unpacks SQLite and GMP for another architecture into the folder. The packages come from this
# machine's apt sources, through private lists, so the system is not changed.
set -eu
architecture=$1
mkdir -p "$2/apt/lists/partial"
cd "$2/apt"
: > status

foreign_apt() {
    apt-get -qq -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" \
        -o Dir::State::Lists="$PWD/lists" -o Dir::State::Status="$PWD/status" -o Dir::Cache="$PWD" \
        -o Acquire::Languages=none -o APT::Sandbox::User="$(id -un)" "$@"
}

foreign_apt update
foreign_apt download libsqlite3-0 libsqlite3-dev libgmp10 libgmp-dev
for package in *.deb; do
    dpkg-deb --extract "$package" ..
done
cd ..
rm -rf apt
