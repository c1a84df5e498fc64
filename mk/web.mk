# The WebAssembly build, the npm package and the playground. Needs Node 20 or later, with npm.
#
# make playground  builds dist/playground/ alone

.PHONY: playground lint-js
lint: lint-js

JS_READY = js/node_modules/.package-lock.json
JS_BIN = js/node_modules/.bin

$(JS_READY): js/package-lock.json
	command -v npm >/dev/null || sh release/packages.sh nodejs npm
	cd js && npm ci --ignore-scripts --no-audit --no-fund --no-update-notifier --loglevel=error
	@touch $@

lint-js: $(JS_READY)
	cd js && node_modules/.bin/eslint --max-warnings 0 .
	$(JS_BIN)/tsc -p js
	cd js && node_modules/.bin/prettier --log-level warn --check .

# ---- WebAssembly: SQLite's own JavaScript binding, over a build that has the extension ----

WASM = $(WORK)/wasm
SQLITE_WASM = $(SOURCES)/sqlite/ext/wasm
WASM_CC = nice $(call cc_for,wasm) -g0 -DNDEBUG -I$(WORK)/sqlite

$(WASM)/sqlite.o: release/wasm/sqlite.c $(SQLITE_AMALGAMATION)
	@mkdir -p $(@D)
	$(WASM_CC) -Os -w -Irelease/wasm -DSQLITE_C=sqlite.c -DSQLITE_WASM_EXTRA_INIT \
	  -DSQLITE_TEMP_STORE=3 -c -o $@ $(SQLITE_WASM)/api/sqlite3-wasm.c

# The stack is as large as a Linux thread's. The binding takes an address for a signed number, which
# limits memory to 2 GiB.
$(WASM)/sqlite3.wasm: release/wasm/start.c $(WASM)/sqlite.o $(WASM)/combinatorics.o
	$(WASM_CC) -O2 -s -DSQLITE_CORE -Iext -mexec-model=reactor -o $@ $^ $(WASM)/gmp/libgmp.a \
	  $(SOURCES)/sqlite/ext/misc/series.c -lwasi-emulated-signal -rdynamic \
	  -Wl,--import-table,-z,stack-size=8388608,--max-memory=2147483648 \
	  $$(sed 's/^_/-Wl,--export=/' $(SQLITE_WASM)/api/EXPORTED_FUNCTIONS.sqlite3-api)

$(WASM)/binding.mjs: release/wasm/binding.sh $(SOURCES)/ready
	@mkdir -p $(@D)
	sh $< $(SQLITE_WASM) >$@

# ---- The npm package ----

# The part that is the same on every platform, which the playground also uses.
PORTABLE = $(WORK)/npm-portable

$(PORTABLE)/package.json: $(wildcard js/package/*) $(WASM)/sqlite3.wasm $(WASM)/binding.mjs \
		$(NOTICES)/NOTICE.md $(JS_READY)
	rm -rf $(@D)
	$(JS_BIN)/tsc -p js/package --noCheck --outDir $(@D)
	$(JS_BIN)/esbuild --log-level=error --outfile=$(@D)/binding.mjs $(WASM)/binding.mjs
	sed 's/^declare /export &/' js/node_modules/@sqlite.org/sqlite-wasm/index.d.ts \
	  >$(@D)/sqlite-types.d.mts
	install -m 644 js/package/README.md $(WASM)/sqlite3.wasm $(@D)
	cp -R $(NOTICES) $(@D)/licenses
	cp /usr/share/common-licenses/Apache-2.0 $(@D)/licenses
	sed 's/"0.0.0"/"$(VERSION)"/' js/package/package.json >$@

$(NPM_PACKAGE): $(PORTABLE)/package.json $(foreach platform,$(PLATFORMS),$(call library_of,$(platform)))
	rm -rf $(WORK)/npm
	cp -R $(PORTABLE) $(WORK)/npm
	cd $(WORK) && install -d $(abspath $(@D)) npm/lib && \
	  cp --parents $(patsubst $(WORK)/%,%,$(filter-out $<,$^)) npm/lib
	cd $(WORK)/npm && npm pack --silent --no-update-notifier --pack-destination $(abspath $(@D))

# ---- The playground ----

playground: $(PLAYGROUND)

$(PLAYGROUND): $(PORTABLE)/package.json $(wildcard js/playground/* js/playground/*/*)
	rm -rf $(@D)
	node js/playground/build.js $(PORTABLE) $(@D)
