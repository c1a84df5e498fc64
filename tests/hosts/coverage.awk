# Reads `llvm-cov report`, and fails unless its totals reach the percentages `lines` and `branches`.
{ print }
$1 == "TOTAL" {
    printf "coverage: %s of lines, %s of branches\n", $10, $13
    is_enough = $10 + 0 >= lines && $13 + 0 >= branches
}
END {
    if (!is_enough)
        printf "coverage must reach %d%% of lines and %d%% of branches\n", lines, branches
    exit !is_enough
}
