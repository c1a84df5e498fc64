# Joins the C files named on the command line into one, with our headers in place of their first
# #include. Everything that they declare becomes static, but for what combinatorics.h declares.
#
# It relies on the formatting: only file-scope declarations start in the first column.

function copy(path,    line, name) {
    print "/************ " path " ************/"
    while ((getline line < path) > 0) {
        if (line ~ /^#include "/ && line !~ /"combinatorics\.h"/) {
            name = line
            sub(/^#include "/, "ext/", name)
            sub(/".*/, "", name)
            if (!(name in copied)) {
                copied[name] = 1
                copy(name)
            }
        } else {
            print made_static(line)
        }
    }
    close(path)
}

function made_static(line) {
    sub(/^extern /, "", line)
    if (line ~ /^(static|typedef|enum|struct|_Static_assert)/ || line ~ /sqlite3_combinatorics_init/)
        return line
    return line ~ /^[A-Za-z_][A-Za-z0-9_]* [^(]*[(=;]/ ? "static " line : line
}

BEGIN {
    print "/* sqlite-combinatorics as one file, generated from ext/. Needs combinatorics.h. */"
    for (i = 1; i < ARGC; i++)
        copy(ARGV[i])
}
