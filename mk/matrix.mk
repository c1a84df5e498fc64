# The same answers on every SQLite. Each version runs every script, and a differential test of
# plans, in a process of its own.
#
# make test-matrix                       all versions
# make test-matrix-3.50.4                one, which may be any that apsw has a wheel of
# make test-matrix-system PLANS_SEED=7   other random queries

APSW_VERSIONS ?= 3.46.1 3.47.2 3.50.4 3.53.4 newest
PLANS_SEED ?= 1
PLANS_PER_SUBJECT ?= 200

MATRIX = $(BUILD)/matrix
PLANS = $(MATRIX)/plans-$(PLANS_SEED)-$(PLANS_PER_SUBJECT).slt
JOINS = $(MATRIX)/joins-$(PLANS_SEED).slt
MATRIX_SCRIPTS = $(sort $(wildcard tests/slt/*.slt)) tests/fuzz/findings.slt $(PLANS) $(JOINS)
TALLIED = sh tests/matrix/tallied.sh

.PHONY: test-matrix test-matrix-system test-matrix-3.38.0 test-tallied
test-matrix: test-tallied test-matrix-3.38.0 test-matrix-system $(APSW_VERSIONS:%=test-matrix-%)

test-tallied:
	@$(TALLIED) clean echo 'tally: 1 passed, 0 failed' >/dev/null
	@! $(TALLIED) silent true >/dev/null
	@! $(TALLIED) empty echo 'tally: 0 passed, 0 failed' >/dev/null
	@! $(TALLIED) crashed sh -c 'echo "tally: 1 passed, 0 failed"; exit 3' >/dev/null

$(PLANS): $(wildcard tests/matrix/plans.py tests/matrix/subjects.py) | $(JOINS)
	@mkdir -p $(@D)
	@$(PYTHON) -B tests/matrix/plans.py $(PLANS_SEED) $(PLANS_PER_SUBJECT) > $@

$(JOINS): tests/matrix/joins.py
	@mkdir -p $(@D)
	@$(PYTHON) -B $< $(PLANS_SEED) 2000 > $@

# Fails if another SQLite was loaded in its place.
$(MATRIX)/is-%.slt:
	@mkdir -p $(@D)
	@printf 'query T\nSELECT sqlite_version()\n----\n%s\n' $* > $@

# ---- Libraries, under our own runner ----

$(MATRIX)/3.38.0/sqlite3.c:
	sh tests/matrix/oldest.sh $(@D)

# Unoptimised, it compiles in seconds.
$(MATRIX)/3.38.0/libsqlite3.so.0: $(MATRIX)/3.38.0/sqlite3.c
	$(CC) -w -shared -fPIC -DSQLITE_ENABLE_STAT4 -DSQLITE_ENABLE_API_ARMOR \
		-DSQLITE_ENABLE_MATH_FUNCTIONS -o $@ $< -lm

test-matrix-system: $(SLT) $(LIBRARY) $(PLANS)
	@$(TALLIED) system $(SLT) $(LIBRARY) $(MATRIX_SCRIPTS)

test-matrix-3.38.0: OLDEST = $(TALLIED) 3.38.0 env LD_LIBRARY_PATH=$(MATRIX)/3.38.0
test-matrix-3.38.0: $(MATRIX)/3.38.0/libsqlite3.so.0 $(MATRIX)/is-3.38.0.slt $(SLT) $(LIBRARY) \
		$(PLANS) $(BUILD)/interrupts
	@$(OLDEST) $(SLT) $(LIBRARY) $(MATRIX)/is-3.38.0.slt $(MATRIX_SCRIPTS)
	@$(OLDEST) $(BUILD)/interrupts $(LIBRARY) $(MATRIX)/interrupts.db

# ---- Wheels of apsw, which have STAT4 ----

$(MATRIX)/venv/ready:
	$(PYTHON) -m venv $(@D)
	@touch $@

.PRECIOUS: $(MATRIX)/apsw-%/ready
$(MATRIX)/apsw-%/ready: $(MATRIX)/venv/ready
	$(<D)/bin/python -m pip install --quiet --disable-pip-version-check --no-compile \
		--only-binary :all: --upgrade --target $(@D) 'apsw$(if $(filter newest,$*),,==$*.*)'
	@touch $@

test-matrix-%: WITH_APSW = $(TALLIED) $* env PYTHONPATH=$(MATRIX)/apsw-$* $(MATRIX)/venv/bin/python -B
test-matrix-%: $(MATRIX)/apsw-%/ready $(LIBRARY) $(PLANS)
	@$(WITH_APSW) tests/hosts/current_sqlite.py $(LIBRARY) $(MATRIX_SCRIPTS)
	@$(WITH_APSW) tests/matrix/stopping.py $(LIBRARY)
