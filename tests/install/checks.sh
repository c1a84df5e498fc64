# shellcheck shell=sh
# Sourced by the scripts beside it: a scratch folder in $work, and a tally of checks.

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
passed=0
failed=0

# expect LABEL EXPECTED ACTUAL
expect() {
    if [ "$2" = "$3" ]; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        printf 'FAILED %s\nexpected: %s\nactual:   %s\n' "$1" "$2" "$3"
    fi
}

# expect_within LABEL PART TEXT
expect_within() {
    case $3 in
    *"$2"*) expect "$1" "$2" "$2" ;;
    *) expect "$1" "... $2 ..." "$3" ;;
    esac
}

# report LABEL
report() {
    echo "$1: $passed passed, $failed failed"
    [ "$failed" -eq 0 ]
}
