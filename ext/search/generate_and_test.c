#include "search/generate_and_test.h"

enum { WORK_PER_MISS = 20, WORK_PER_JUMP = 100 };

static bool open_tests(Oracle *oracle, Error *error) {
    GenerateAndTest *tests = (GenerateAndTest *)oracle;
    (void)error;
    tests->wasted = 0;
    tests->probe.is_started = false;
    if (oracle->query.objective) {
        tests->probe.oracle = NULL; /* it would need the pool */
        oracle->estimate = objective_estimate(oracle->query.objective);
        oracle->estimate.first_width = DBL_MAX;
        oracle->least_wanted = SIZE_MAX;
    }
    return true;
}

static bool rewind_scan(Oracle *oracle, const Wide *key, Error *error) {
    GenerateAndTest *tests = (GenerateAndTest *)oracle;
    tests->is_fresh = true;
    tests->key = key ? *key : wide_of(0);
    return scan_start(tests->scan, tests->scan->space, tests->scan->object, error);
}

/* Unranking takes time in the square of the size, when ranks are big. */
static bool note_passed_row(GenerateAndTest *tests, Error *error) {
    const int64_t size = tests->scan->space->longest;
    const int64_t work =
        WORK_PER_MISS + (tests->scan->mode == SCAN_STEPPING ? size : size * (WORK_PER_JUMP + size));
    tests->wasted += work;
    work_count(tests->base.query.clock, "generate_and_test.work", work);
    return poll_interrupt(tests->base.query.clock->poll, work, error);
}

/* Tests one row, and finds its key if there is an objective. */
static Progress test_next_row(GenerateAndTest *tests, Wide *key, Error *error) {
    const Query *query = &tests->base.query;
    Scan *scan = tests->scan;
    bool admits = false;
    if (!tests->is_fresh && !scan->is_over)
        scan_next(scan);
    tests->is_fresh = false;
    scan->quick_until = 0;
    if (scan->is_over)
        return PROGRESS_OVER;
    if (!model_admits(query->model, scan->object, &admits, error) ||
        ((!admits || query->objective) && !note_passed_row(tests, error)))
        return PROGRESS_FAILED;
    if (!admits)
        return probe_run(&tests->probe, query, tests->wasted, error);
    tests->probe.oracle = NULL;
    return !query->objective || objective_key(query->objective, scan->object, key, error)
               ? PROGRESS_FOUND
               : PROGRESS_FAILED;
}

static Progress next_tested_row(Oracle *oracle, int *kept, Error *error) {
    GenerateAndTest *tests = (GenerateAndTest *)oracle;
    Wide key = tests->key;
    const Progress progress = test_next_row(tests, &key, error);
    *kept = 0;
    return progress == PROGRESS_FOUND && !wide_equal(key, tests->key) ? PROGRESS_PAUSED : progress;
}

static bool start_tested_window(Oracle *oracle, Error *error) {
    return rewind_scan(oracle, &oracle->query.pool->window.low, error);
}

static Progress fill_tested_window(Oracle *oracle, Error *error) {
    GenerateAndTest *tests = (GenerateAndTest *)oracle;
    Wide key = tests->key;
    const Progress progress = test_next_row(tests, &key, error);
    if (progress == PROGRESS_OVER)
        oracle->estimate.keys.high = tests->key;
    if (progress != PROGRESS_FOUND)
        return progress;
    tests->key = wide_max(tests->key, key);
    return pause_unless_failed(pool_offer(oracle->query.pool, key, tests->scan->object, error));
}

const OracleKind generate_and_test_kind = {open_tests, rewind_scan, next_tested_row,
                                           start_tested_window, fill_tested_window};
