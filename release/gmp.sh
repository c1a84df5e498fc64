#!/bin/sh
# usage: gmp.sh SOURCE FOLDER COMPILER CONFIGURE_OPTION...
# Builds a static GMP and leaves libgmp.a and gmp.h in FOLDER.
set -eu
source=$1 folder=$2 compiler=$3
shift 3
rm -rf "$folder"
mkdir -p "$folder/work"
cd "$folder/work"

# Integers are all that we use.
only_integers='MPF_OBJECTS= MPQ_OBJECTS= PRINTF_OBJECTS= SCANF_OBJECTS='

# shellcheck disable=SC2086 # several words
{
    CONFIG_SHELL=/bin/sh sh "$source/configure" --build="$(cc -dumpmachine)" --disable-shared \
        --with-pic --disable-dependency-tracking CC="$compiler" CC_FOR_BUILD=cc \
        AR=llvm-ar RANLIB=llvm-ranlib NM=llvm-nm \
        CFLAGS="-O2 -g0 -ffunction-sections -fdata-sections -ffile-prefix-map=$source=gmp" "$@" &&
        MAKEFLAGS='' make SUBDIRS='mpn mpz rand' $only_integers
} >../log 2>&1 || {
    tail -n 30 ../log >&2
    exit 1
}
mv gmp.h .libs/libgmp.a ..
cd ..
rm -r work
