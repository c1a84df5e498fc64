#!/bin/sh
# usage: archive.sh ARCHIVE LIBRARY NOTICES
# Packs a library and the notices into a .zip or .tar.gz, under a folder named as the archive is.
set -eu
mkdir -p "$(dirname "$1")"
archive=$(realpath "$1")
name=$(basename "$1" | sed -E 's/\.(zip|tar\.gz)$//')
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

cp -R "$3" "$stage/$name"
cp "$2" "$stage/$name"
cd "$stage"
rm -f "$archive"
case $archive in
*.zip) zip -q -r -X "$archive" "$name" ;;
*) tar -czf "$archive" --sort=name --owner=0 --group=0 --numeric-owner "$name" ;;
esac
