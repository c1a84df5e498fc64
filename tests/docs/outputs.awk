# Splits what the shell printed for a script from examples.awk into the files `folder`/N.actual.
# The wording around an error message differs between versions of the shell, so it is removed.

/^@@example [0-9]+$/ {
    close(actual)
    actual = folder "/" $2 ".actual"
    printf "" > actual
    in_error = 0
    next
}

/^(Parse error|Runtime error|Error:?) near line [0-9]+[^:]*: / {
    if (/^Runtime/)
        sub(/ \([0-9]+\)$/, "")  # the result code
    sub(/^.[^0-9]*[0-9]+[^:]*: /, "Error: ")
    print > actual
    in_error = 1
    next
}

# The excerpt of the statement, and the arrow under it.
in_error && /^  / { next }

{
    in_error = 0
    print > (actual == "" ? "/dev/stderr" : actual)
}
