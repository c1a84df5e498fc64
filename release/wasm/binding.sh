#!/bin/sh
# usage: binding.sh SQLITE_SOURCE/ext/wasm
# Prints SQLite's JavaScript binding as a module. These of its files do not depend on Emscripten.
# They meet through globalThis, so each call gives them one of their own.
set -eu
cd "$1"

echo 'export function bootstrap(config) {'
echo 'const globalThis = { BigInt, BigInt64Array, BigUint64Array };'
# Lines that begin //# are for SQLite's preprocessor. We lack its encryption extension.
sed -e '\|^//#if enable-see|,\|^//#endif|d' -e '\|^//#|d' \
    api/sqlite3-api-prologue.js common/whwasmutil.js jaccwabyt/jaccwabyt.js \
    api/sqlite3-api-glue.js api/sqlite3-api-oo1.js api/sqlite3-vtab-helper.c-pp.js
echo 'return globalThis.sqlite3ApiBootstrap(config);'
echo '}'
