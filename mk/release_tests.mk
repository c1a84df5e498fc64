# The proof of a release, taken from the files in dist/.
#
# make test-release     every build that can run here, and the form of those that cannot
# make test-release-ci  the same for Windows, x86-64 Linux and WebAssembly alone, and lint-js
# make bench-release    the benchmark's cases, on the static Linux library and on the ordinary one

.PHONY: test-release test-release-ci test-release-files test-release-wheel test-npm test-playground
.PHONY: playground-picture bench-release lint-release

RUNNABLE = $(filter-out macos-%,$(PLATFORMS))
PROOF_SCRIPTS = $(abspath $(sort $(wildcard tests/slt/*.slt tests/properties/*pins*.slt)))
PROOF = $(WORK)/proof

test-release: test-release-files $(RUNNABLE:%=test-scripts-%) test-release-wheel test-npm \
  test-playground

# In a folder of its own, since a package that lacks platforms must not pass for a release.
test-release-ci: lint-js
	$(MAKE) PLATFORMS='linux-x86_64 windows-x86_64' DIST=$(BUILD)/release/dist-ci test-release

# ---- The SQL scripts, on each archive's library ----

WINE = env WINEPREFIX=$(WORK)/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' \
  /usr/lib/wine/wine64

# For each platform: the Debian packages, the files, and the command that run its programs here.
NEEDS_windows-x86_64 = wine64
NEEDS_linux-aarch64 = qemu-user libc6-arm64-cross
NEEDS_linux-musl-aarch64 = qemu-user
RUN_windows-x86_64 = $(WINE)
RUN_linux-aarch64 = qemu-aarch64 -L /usr/aarch64-linux-gnu
RUN_linux-musl-x86_64 = $(WORK)/musl/amd64
RUN_linux-musl-aarch64 = qemu-aarch64 $(WORK)/musl/arm64
test-scripts-linux-musl-x86_64: $(WORK)/musl/amd64
test-scripts-linux-musl-aarch64: $(WORK)/musl/arm64

$(WORK)/musl/%:
	sh release/musl.sh $* $@

MUSL_REGEX = $(addprefix $(ZIG_LIBC)/musl/src/regex/,regcomp.c regexec.c tre-mem.c)
HOST_FLAGS_windows-x86_64 = -Itests/release/windows $(MUSL_REGEX)
HOST_FLAGS_linux-musl-x86_64 = -dynamic
HOST_FLAGS_linux-musl-aarch64 = -dynamic

# The project's script runner, with a SQLite of its own.
.PRECIOUS: $(WORK)/%/slt.exe
$(WORK)/%/slt.exe: $(wildcard tests/runner/*.[ch] tests/support/support.[ch]) $(SQLITE_AMALGAMATION)
	@mkdir -p $(@D)
	nice $(call cc_for,$*) -O0 -s -w -fno-sanitize=undefined -DSQLITE_ENABLE_MATH_FUNCTIONS -Itests \
	  -I$(WORK)/sqlite -o $@ $(filter %.c,$^) $(HOST_FLAGS_$*)

$(WORK)/linux-x86_64/slt.exe: $(BUILD)/slt
	install -D $< $@

$(foreach platform,$(RUNNABLE),$(eval test-scripts-$(platform): $(call archive_of,$(platform))))

test-scripts-%: $(WORK)/%/slt.exe
	@sh release/packages.sh $(NEEDS_$*)
	@rm -rf $(PROOF)/$* && $(PYTHON) -m $(if $(filter windows-%,$*),zipfile,tarfile) \
	  --extract $(call archive_of,$*) $(PROOF)/$*
	@cd $(PROOF)/$*/$(RELEASE)-$* && \
	  sh $(CURDIR)/tests/release/scripts.sh $* $(RUN_$*) $< ./combinatorics $(PROOF_SCRIPTS)

# ---- The form of every file, and the wheel for this machine ----

USER_VENV = $(PROOF)/venv

$(USER_VENV)/ready: tests/release/requirements.txt $(call wheel_of,linux-x86_64)
	$(PYTHON) -m venv --clear $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check --no-compile -r $^
	@touch $@

RELEASE_PYTEST = $(USER_VENV)/bin/python -B -m pytest -p no:cacheprovider

test-release-files: release $(USER_VENV)/ready
	DIST=$(abspath $(DIST)) PLATFORMS='$(PLATFORMS)' VERSION=$(VERSION) WORK=$(WORK) \
	  $(RELEASE_PYTEST) tests/release

test-release-wheel: $(USER_VENV)/ready $(BUILD)/slt
	$(RELEASE_PYTEST) tests/python/test_loading.py
	@sh tests/release/scripts.sh wheel $(BUILD)/slt $$($(USER_VENV)/bin/python -c \
	  'import sqlite_combinatorics as c; print(c.loadable_path())') $(PROOF_SCRIPTS)

# ---- The npm package, installed into an empty project, and the playground ----

USER_PROJECT = $(PROOF)/npm

$(USER_PROJECT)/package.json: $(NPM_PACKAGE) $(wildcard js/tests/package/*)
	rm -rf $(@D)
	mkdir -p $(@D)
	cp js/tests/package/* $(@D)
	echo '{"private": true, "type": "module"}' >$@
	cd $(@D) && npm install --silent --offline --no-audit --no-fund $(abspath $<)

test-npm: $(USER_PROJECT)/package.json $(NODE_READY) $(JS_READY)
	cd $(USER_PROJECT) && NODE_PATH=$(abspath $(NODE_DIR))/node_modules \
	  MANUAL=$(abspath docs/clients.md) node --test --test-reporter=spec *.test.js
	$(JS_BIN)/tsc --noEmit --strict --module nodenext --lib es2022,dom $(USER_PROJECT)/usage.mts
	@sh tests/release/scripts.sh wasm node $(USER_PROJECT)/slt.js $(PROOF_SCRIPTS)

test-playground: $(PLAYGROUND) $(USER_PROJECT)/package.json $(JS_READY)
	@sh release/packages.sh chromium fonts-dejavu-core
	PLAYGROUND=$(abspath $(PLAYGROUND)) USER_PROJECT=$(USER_PROJECT) \
	  node --test --test-concurrency=1 --test-reporter=spec js/tests/*.test.js

playground-picture: $(PLAYGROUND)
	PLAYGROUND=$(abspath $<) node js/tests/picture.js docs/playground.png

# ---- Speed ----

bench-release: $(LIBRARY) $(call library_of,linux-x86_64) $(BENCH_VENV)/installed
	@PYTHONPATH=. $(BENCH_VENV)/bin/python release/compare_speed.py $(BENCH_ARGS) \
	  --shell '$(SQLITE3)' $(wordlist 1,2,$^)

lint: lint-release
lint-release: $(VENV_READY)
	shellcheck release/*.sh release/*/*.sh
	clang-format --dry-run --Werror release/wasm/*.c
	$(VENV)/bin/mypy --cache-dir=$(BUILD)/mypy release/compare_speed.py
