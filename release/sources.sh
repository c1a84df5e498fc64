#!/bin/sh
# usage: sources.sh FOLDER
# Unpacks the sources of GMP and SQLite into FOLDER/gmp and FOLDER/sqlite, and keeps the archives.
# They are Debian 13's source packages, whichever Debian this is. They come from this machine's
# mirror through private lists, so the system is not changed, and must match sources.sha256.
set -eu
# shellcheck source=release/apt.sh
. release/apt.sh
pins=$PWD/release/sources.sha256
rm -rf "$1"
mkdir -p "$1/apt"
cd "$1/apt"

# shellcheck disable=SC2016 # apt expands it
find_mirror() { apt-get indextargets --format '$(REPO_URI)' "$@" | head -n 1; }
mirror=$(find_mirror 'Label: Debian')
# Before the first `apt-get update`, apt knows its sources only by the name of their release.
[ -n "$mirror" ] ||
    mirror=$(find_mirror --no-release-info "Release: $(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)")
: "${mirror:?no Debian mirror is among the sources of apt}"
keyring=/usr/share/keyrings/debian-archive-keyring.gpg
echo "deb-src [signed-by=$keyring] $mirror trixie main" >sources.list

source_apt() { private_apt -o Dir::Etc::SourceList="$PWD/sources.list" -o Dir::Etc::SourceParts=- "$@"; }
source_apt update
source_apt source --download-only gmp sqlite3 >/dev/null
sha256sum --check --quiet "$pins"
mv gmp_*.orig.tar.xz sqlite3_*.orig.tar.xz ..
cd ..
rm -r apt

mkdir gmp sqlite
tar -xf gmp_*.tar.xz --strip-components=1 -C gmp
tar -xf sqlite3_*.tar.xz --strip-components=1 -C sqlite

# Debian leaves out GMP's manual, whose Makefile configure insists on.
mkdir gmp/doc
: >gmp/doc/Makefile.in
