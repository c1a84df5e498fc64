#!/bin/sh
# usage: wheel.sh WHEEL LIBRARY NOTICES PLATFORM_TAG FOLDER
# Repacks this machine's wheel for another platform. The library never calls Python, so only it and
# the tag differ. PYTHON is an interpreter that has the package `wheel`.
set -eu
wheel=$1 library=$2 notices=$3 tag=$4 folder=$5
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

"$PYTHON" -m wheel unpack --dest "$stage" "$wheel" >/dev/null
find "$stage" -name combinatorics.so -execdir rm {} \; -execdir cp "$library" . \;

info=$(echo "$stage"/*/*.dist-info)
sed -i "s/^Tag: .*/Tag: py3-none-$tag/" "$info/WHEEL"
mkdir -p "$info/licenses" "$folder"
cp -R "$notices/." "$info/licenses"
"$PYTHON" -m wheel pack --dest-dir "$folder" "$stage"/* >/dev/null
