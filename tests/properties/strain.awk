# Rewrites constants of the amalgamation, and fails if one of them is gone.

BEGIN {
    value["MAX_POOL_BYTES"] = 6000
    value["MAX_RELAXED_ROWS"] = 16
    value["MAX_CUTS"] = 3
    value["MAX_REPLAYED_BYTES"] = 200
    value["MAX_RESORTED_BYTES"] = 600
    value["MOST_DISAGGREGATION"] = 0
    value["PIVOTS_PER_REFRESH"] = 5
    value["SPARE_TIES"] = 2
    value["NARROWINGS_PER_HALVING"] = 3
    value["WANTED_OF_BACKTRACKING"] = 3
    value["STEPS_PER_POLL"] = 4
    value["WORK_PER_TURN"] = 200
    value["WORK_PER_PROGRAM_ENTRY"] = 0
    value["WORK_EARNED_PER_FIND"] = 0
    value["LEADER_SHARE"] = 40
    value["LEAST_WORK_BEFORE_SWEEP"] = 0
    value["WORK_PER_HALF_SUM"] = 1
    value["WORK_PER_DENSE_FIND"] = 0
    value["WORK_PER_SUCCESSOR"] = 0
    value["MISSES_BEFORE_KEEPING"] = 2
    value["MAX_PREFIX_NOGOOD_BYTES"] = 1024
    value["MAX_NARROWING_TRAIL"] = 6
    value["WORK_BEFORE_PROBING"] = 30
    value["FAILURES_PER_VARIABLE"] = 0
    value["WORK_BEFORE_IMPROVING"] = 300
    value["WORK_PER_ANYTIME_TURN"] = 500
    value["WORK_BETWEEN_PAUSES"] = 300
    value["SET_PATIENCE"] = 3000
    value["MAX_INCUMBENTS"] = 20
    value["FIRST_WASTE"] = 0
    value["KEPT_REJECTIONS"] = 2
    value["ALLOWANCE_PER_WASTE"] = 500
}

{
    for (name in value)
        if (index($0, name) && sub(" " name " = [^,}/]*", " " name " = " value[name]))
            seen[name] = 1
    print
}

END {
    for (name in value)
        if (!(name in seen)) {
            print "strain.awk: there is no constant " name > "/dev/stderr"
            exit 1
        }
}
