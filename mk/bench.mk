# make bench       times the library and its peers, and prints Markdown tables
# make bench-instructions BASELINE=other.so  our instructions in each case over another build's
# make test-bench  runs every case once at a tiny size, only to check that the answers agree
# make test-solvers  holds best-first rows at real sizes to those of HiGHS and CP-SAT
#
# To time a few rows: make bench BENCH_ARGS='--only ^unrank/ --repeats 3'. See also --help.

BENCH_ARGS ?=
BENCH_VENV = $(BUILD)/bench-venv
BENCH = $(BENCH_VENV)/bin/python -m bench --shell '$(SQLITE3)' --library '$(LIBRARY)'

.PHONY: bench bench-instructions test-bench test-solvers

$(BENCH_VENV)/installed: bench/requirements.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check --no-compile -r $<
	@touch $@

bench: $(LIBRARY) $(DEBUG_LIBRARY) $(BENCH_VENV)/installed
	@$(BENCH) --counters '$(DEBUG_LIBRARY)' --compiler '$(CC)' --flags='$(CFLAGS)' $(BENCH_ARGS)

bench-instructions: $(LIBRARY) $(BENCH_VENV)/installed
	$(if $(BASELINE),,$(error Name the library to compare with: BASELINE=other.$(SUFFIX)))
	@$(BENCH) --baseline '$(BASELINE)' --scale 0.01 $(BENCH_ARGS)

test-bench: $(LIBRARY) $(BENCH_VENV)/installed
	@$(BENCH) --smoke

test-solvers: $(LIBRARY) $(BENCH_VENV)/installed
	@$(BENCH_VENV)/bin/python -m tests.solvers.check '$(SQLITE3)' '$(LIBRARY)'
