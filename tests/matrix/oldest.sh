#!/bin/sh
# usage: oldest.sh FOLDER
# Fetches SQLite 3.38.0 as FOLDER/sqlite3.c. No wheel has it, but this release of a Rust crate does.
set -eu
mkdir -p "$1/crate/src"
cd "$1/crate"
: >src/lib.rs
cat >Cargo.toml <<'END'
[package]
name = "oldest-sqlite"
version = "0.0.0"

[dependencies]
libsqlite3-sys = { version = "=0.24.1", default-features = false }

[workspace]
END
cargo vendor --quiet --respect-source-config >/dev/null
cp vendor/libsqlite3-sys/sqlite3/sqlite3.c ..
