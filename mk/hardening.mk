# Checks that the extension never harms its host. docs/testing.md describes each.

CLANG ?= clang

# ---- Limits and allocation failure ----

METERED = $(wildcard tests/faults/meter.[ch] tests/faults/lines.[ch] tests/support/support.[ch])
PROBED = $(METERED) $(wildcard tests/limits/probe.[ch])

.PHONY: test-limits measure-limits test-faults
test-library: test-limits

$(BUILD)/limits $(BUILD)/measure $(BUILD)/faults: TEST_LIBS = -lgmp -ldl \
	$(if $(findstring -fsanitize,$(CFLAGS)),-DUNCAPPED)

$(BUILD)/limits $(BUILD)/measure: $(BUILD)/%: tests/limits/%.c $(PROBED)
	$(link_test)

$(BUILD)/faults: tests/faults/faults.c tests/hosts/entry_point.h $(METERED)
	$(link_test)

test-limits: $(BUILD)/limits $(BUILD)/slt $(LIBRARY)
	@$(RUN) $< $(LIBRARY) $(wildcard tests/limits/*refusals.txt)
	@$(RUN) $(SLT) $(LIBRARY) $(wildcard tests/limits/*.slt) tests/fuzz/findings.slt

measure-limits: $(BUILD)/measure $(LIBRARY)
	@$(RUN) $< $(LIBRARY) $(wildcard tests/limits/*.txt)

test-faults: $(BUILD)/faults $(DEBUG_LIBRARY)
	@$(RUN) $< $(DEBUG_LIBRARY) $(wildcard tests/faults/*.txt)

.PHONY: sanitize-faults
sanitize-faults:
	$(MAKE) BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE_FLAGS)' test-faults

# ---- Hosts ----

SLT_RS_VERSION = 0.29.1
SLT_RS ?= $(BUILD)/slt-rs/bin/sqllogictest

.PHONY: test-hosts test-connections test-threads test-locale test-symbols test-slt-rs
test-hosts: test-connections test-threads test-locale test-symbols
test-library: test-connections

HOST_PROGRAMS = $(BUILD)/hosts $(BUILD)/unfit_hosts $(BUILD)/interrupts

$(HOST_PROGRAMS): TEST_LIBS = -pthread -ldl
$(HOST_PROGRAMS): $(BUILD)/%: tests/hosts/%.c tests/hosts/entry_point.h \
		$(wildcard tests/support/support.[ch])
	$(link_test)

test-connections: $(HOST_PROGRAMS) $(LIBRARY)
	@$(RUN) $(BUILD)/hosts $(LIBRARY) $(BUILD)/hosts.db
	@$(RUN) $(BUILD)/unfit_hosts $(LIBRARY)
	@$(RUN) $(BUILD)/interrupts $(LIBRARY) $(BUILD)/interrupts.db

# ThreadSanitizer before LLVM 18 cannot start under the address randomisation of recent kernels.
test-threads:
	$(MAKE) BUILD=$(BUILD)/threads CFLAGS='-g -fsanitize=thread' \
		RUN="$$(setarch -R true 2>/dev/null && echo setarch -R)" test-connections

$(BUILD)/slt-comma: tests/hosts/comma_locale.c $(wildcard tests/runner/*.[ch] tests/support/support.[ch])
	$(link_test)

$(BUILD)/locales/de_DE.UTF-8:
	@mkdir -p $(@D)
	localedef -i de_DE -f UTF-8 $(abspath $@)

# Debian's SQLite reads '[1.5]' ->> 0 as 1.0 in this locale, so scripts that rely on ->> stay out.
test-locale: $(BUILD)/slt-comma $(BUILD)/locales/de_DE.UTF-8 $(LIBRARY)
	@LOCPATH=$(BUILD)/locales LC_ALL=de_DE.UTF-8 $< $(LIBRARY) tests/hosts/decimals.slt \
		$$(grep -L -e '->>' $(SCRIPTS))

test-symbols: $(LIBRARY)
	@sh tests/hosts/symbols.sh $<

# Even this unoptimised build takes minutes, so `test-hosts` leaves it out.
$(BUILD)/slt-rs/bin/sqllogictest:
	CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --debug --locked --root $(BUILD)/slt-rs \
		--version $(SLT_RS_VERSION) sqllogictest-bin

test-slt-rs: $(SLT_RS) $(BUILD)/venv/ready $(LIBRARY)
	@RUST_BACKTRACE=0 $(SLT_RS) --engine external --label sqlite --external-engine-command-template \
		'$(VENV)/bin/python tests/hosts/engine.py $(LIBRARY)' $(SCRIPTS)

# ---- Other architectures ----

CROSS_TESTS ?= test-library
DEBIAN_aarch64 = arm64
DEBIAN_i686 = i386
MACHINE_aarch64 = aarch64
MACHINE_i686 = i386

.PHONY: test-cross
test-cross: test-cross-aarch64 test-cross-i686

.PRECIOUS: $(BUILD)/%/sysroot/ready
$(BUILD)/%/sysroot/ready:
	sh tests/hosts/sysroot.sh $(DEBIAN_$*) $(@D)
	@touch $@

test-cross-%: SYSROOT = $(abspath $(BUILD)/$*/sysroot)
test-cross-%: LIBRARIES = $(SYSROOT)/usr/lib/$(MACHINE_$*)-linux-gnu
test-cross-%: $(BUILD)/%/sysroot/ready
	$(MAKE) BUILD=$(BUILD)/$* CC=$*-linux-gnu-gcc LDFLAGS=-L$(LIBRARIES) \
		CPPFLAGS='-isystem $(SYSROOT)/usr/include -isystem $(subst /usr/lib/,/usr/include/,$(LIBRARIES))' \
		RUN='qemu-$(MACHINE_$*) -L /usr/$*-linux-gnu -E LD_LIBRARY_PATH=/usr/$*-linux-gnu/lib:$(LIBRARIES)' \
		$(CROSS_TESTS)

# ---- Coverage ----

COVERED = $(abspath $(BUILD)/coverage)

# Without assertions, whose failing branches no test should reach.
.PHONY: coverage
coverage: $(BUILD)/unity.c
	rm -rf $(COVERED)/profiles
	@mkdir -p $(COVERED)
	$(CLANG) -std=c11 -Iext -O1 -fprofile-instr-generate -fcoverage-mapping $(SHARED_FLAGS) \
		-o $(COVERED)/combinatorics.$(SUFFIX) $< $(EXT_LIBS)
	LLVM_PROFILE_FILE=$(COVERED)/profiles/%m.profraw $(MAKE) LIBRARY=$(COVERED)/combinatorics.$(SUFFIX) \
		DEBUG_LIBRARY=$(COVERED)/combinatorics.$(SUFFIX) \
		--assume-old=$(COVERED)/combinatorics.$(SUFFIX) test-library test-faults
	llvm-profdata merge -o $(COVERED)/merged $(COVERED)/profiles/*
	llvm-cov show -show-branches=count -instr-profile=$(COVERED)/merged \
		$(COVERED)/combinatorics.$(SUFFIX) ext > $(COVERED)/lines.txt
	@llvm-cov report -instr-profile=$(COVERED)/merged $(COVERED)/combinatorics.$(SUFFIX) ext | \
		awk -v lines=95 -v branches=90 -f tests/hosts/coverage.awk

# All of ext/ as one unit. Unlike the amalgamation, it keeps file names and internal functions.
$(BUILD)/unity.c: $(EXT_SOURCES) $(EXT_HEADERS)
	@mkdir -p $(@D)
	@printf '#include <%s>\n' $(EXT_SOURCES:ext/%=%) > $@

# ---- Fuzzing ----

FUZZ_SECONDS ?= 600
FUZZ_TARGETS = json jsonb numbers calls choosing counting
FUZZ_COMPILE = $(CLANG) -std=c11 $(WARNINGS) $(SANITIZE_FLAGS) -DSQLITE_CORE -Iext -Itests
FUZZ_RUNS_json = 50000
FUZZ_RUNS_jsonb = 50000
FUZZ_RUNS_numbers = 50000
FUZZ_RUNS_calls = 10000
FUZZ_RUNS_choosing = 3000
FUZZ_RUNS_counting = 3000

.PHONY: fuzz test-fuzz
fuzz: $(FUZZ_TARGETS:%=fuzz-%)
test-fuzz: $(FUZZ_TARGETS:%=test-fuzz-%)

$(BUILD)/fuzz/ext.o: $(BUILD)/unity.c
	@mkdir -p $(@D)
	$(FUZZ_COMPILE) -fsanitize=fuzzer-no-link -c -o $@ $<

$(FUZZ_TARGETS:%=$(BUILD)/fuzz/%): $(BUILD)/fuzz/%: tests/fuzz/%.c tests/fuzz/fuzz.c \
		tests/fuzz/fuzz.h $(BUILD)/fuzz/ext.o
	$(FUZZ_COMPILE) -fsanitize=fuzzer -o $@ $(filter-out %.h,$^) -lsqlite3 $(EXT_LIBS)

# The corpus is kept, so each run goes on from the last.
fuzz-%: $(BUILD)/fuzz/%
	@sh tests/fuzz/run.sh $< $<-corpus -max_total_time=$(FUZZ_SECONDS) \
		-entropic_scale_per_exec_time=1

test-fuzz-%: $(BUILD)/fuzz/%
	@rm -rf $<-brief
	@sh tests/fuzz/run.sh $< $<-brief -seed=1 -runs=$(FUZZ_RUNS_$*)
