# make release  builds everything that users download into dist/, on one x86-64 Debian machine.

.PHONY: release

PLATFORMS = linux-x86_64 linux-aarch64 linux-musl-x86_64 linux-musl-aarch64 \
  windows-x86_64 macos-arm64 macos-x86_64

# For each: what zig calls it, the tag of its wheel, and how GMP is configured. A "fat" GMP chooses
# its routines for the processor that it finds itself on.
ZIG_linux-x86_64 = x86_64-linux-gnu.2.17
ZIG_linux-aarch64 = aarch64-linux-gnu.2.17
ZIG_linux-musl-x86_64 = x86_64-linux-musl
ZIG_linux-musl-aarch64 = aarch64-linux-musl
ZIG_macos-arm64 = aarch64-macos.11.0
ZIG_macos-x86_64 = x86_64-macos.10.13
ZIG_wasm = wasm32-wasi
# zig would first spend minutes on compiling MinGW's runtime, which Debian has ready.
CC_windows-x86_64 = x86_64-w64-mingw32-gcc -static-libgcc

WHEEL_TAG_linux-x86_64 = manylinux_2_17_x86_64
WHEEL_TAG_linux-aarch64 = manylinux_2_17_aarch64
WHEEL_TAG_linux-musl-x86_64 = musllinux_1_2_x86_64
WHEEL_TAG_linux-musl-aarch64 = musllinux_1_2_aarch64
WHEEL_TAG_windows-x86_64 = win_amd64
WHEEL_TAG_macos-arm64 = macosx_11_0_arm64
WHEEL_TAG_macos-x86_64 = macosx_10_13_x86_64

GMP_linux-x86_64 = --host=x86_64-linux-gnu --enable-fat
GMP_linux-aarch64 = --host=aarch64-linux-gnu
GMP_linux-musl-x86_64 = --host=x86_64-linux-musl --enable-fat
GMP_linux-musl-aarch64 = --host=aarch64-linux-musl
GMP_windows-x86_64 = --host=x86_64-w64-mingw32 --enable-fat
GMP_macos-arm64 = --host=aarch64-apple-darwin
# Not fat, since that has one-byte jumps between functions, which Mach-O cannot link.
GMP_macos-x86_64 = --host=core2-apple-darwin
GMP_wasm = --host=none-none-none --disable-assembly CPPFLAGS=-D_WASI_EMULATED_SIGNAL

# ---- Tools and sources, made once ----

WORK = $(abspath $(BUILD))/release
TOOLS = $(WORK)/tools
SOURCES = $(WORK)/sources
GMP_SOURCE ?= $(SOURCES)/gmp
ZIG = $(TOOLS)/zig
ZIG_LIBC = $(dir $(realpath $(ZIG)))lib/libc
cc_for = $(or $(CC_$(1)),$(ZIG) cc -target $(ZIG_$(1)))
export ZIG_GLOBAL_CACHE_DIR = $(WORK)/zig-cache
export ZIG_LOCAL_CACHE_DIR = $(WORK)/zig-cache

$(TOOLS)/ready: release/requirements.txt
	sh release/packages.sh gcc gcc-mingw-w64-x86-64-win32 libc6-dev libgmp-dev libsqlite3-dev \
	  llvm m4 python3-venv sqlite3 tcl xz-utils zip
	$(PYTHON) -m venv $(TOOLS)
	$(TOOLS)/bin/python -m pip install --quiet --disable-pip-version-check --no-compile -r $<
	ln -sf $(TOOLS)/lib/python*/site-packages/ziglang/zig $(ZIG)
	@touch $@

$(SOURCES)/ready: release/sources.sha256 | $(TOOLS)/ready
	sh release/sources.sh $(@D)
	@touch $@

# SQLite as one file, for WebAssembly and for the tests' hosts. The libraries take its headers.
SQLITE_AMALGAMATION = $(WORK)/sqlite/sqlite3.c

$(SQLITE_AMALGAMATION): $(SOURCES)/ready
	@mkdir -p $(@D)
	MAKEFLAGS= make -s -C $(@D) -f $(SOURCES)/sqlite/Makefile.linux-gcc TOP=$(SOURCES)/sqlite \
	  sqlite3.c >$(@D)/log

.PRECIOUS: $(WORK)/%/gmp/libgmp.a
$(WORK)/%/gmp/libgmp.a: release/gmp.sh $(TOOLS)/ready $(SOURCES)/ready
	nice sh release/gmp.sh $(GMP_SOURCE) $(@D) '$(call cc_for,$*)' $(GMP_$*)

# ---- Libraries ----

# $(call library_of,PLATFORM), and likewise below.
suffix_of = $(if $(filter windows-%,$(1)),dll,$(if $(filter macos-%,$(1)),dylib,so))
library_of = $(WORK)/$(1)/combinatorics.$(call suffix_of,$(1))

# Where the ordinary build's compiler can serve, it does, so that the two run the same code.
OBJECT_CC_linux-x86_64 = x86_64-linux-gnu-gcc
OBJECT_CC_wasm = $(call cc_for,wasm) -DSQLITE_CORE
object_cc = $(or $(OBJECT_CC_$(1)),$(call cc_for,$(1)))

.PRECIOUS: $(WORK)/%/combinatorics.o
$(WORK)/%/combinatorics.o: $(AMALGAMATION) $(WORK)/%/gmp/libgmp.a $(SQLITE_AMALGAMATION)
	nice $(call object_cc,$*) -std=c11 $(CFLAGS) -g0 $(EXACT_FLAGS) \
	  $(if $(filter wasm,$*),,-fPIC) -fvisibility=hidden -fno-stack-protector \
	  -Iext -isystem $(@D)/gmp -isystem $(WORK)/sqlite -c -o $@ $<

link_release = nice $(call cc_for,$*) -O2 -s -shared -o $@ $< $(@D)/gmp/libgmp.a

# GCC's helper routines, because zig's would bring a slower memmove that displaces the system's.
$(WORK)/%/combinatorics.so: ARCH = $(lastword $(subst -, ,$*))
$(WORK)/%/combinatorics.so: $(WORK)/%/combinatorics.o release/exports.map
	command -v $(ARCH)-linux-gnu-gcc >/dev/null || sh release/packages.sh gcc-$(ARCH)-linux-gnu
	$(link_release) -rtlib=none $$($(ARCH)-linux-gnu-gcc -print-libgcc-file-name) -lm \
	  -Wl,-z,defs,--gc-sections,--version-script=release/exports.map

# zig's own linker takes no list of exports. This one also signs, as Apple's processors require.
$(WORK)/%/combinatorics.dylib: OLDEST = $(word 2,$(subst macos., ,$(ZIG_$*)))
$(WORK)/%/combinatorics.dylib: $(WORK)/%/combinatorics.o
	sh release/packages.sh lld
	lld -flavor darwin -dylib -arch $(*:macos-%=%) -platform_version macos $(OLDEST) $(OLDEST) \
	  -dead_strip -S -install_name @rpath/$(@F) -exported_symbol _sqlite3_combinatorics_init \
	  -o $@ $< $(@D)/gmp/libgmp.a $(ZIG_LIBC)/darwin/libSystem.tbd

$(WORK)/%/combinatorics.dll: $(WORK)/%/combinatorics.o
	$(link_release) -Wl,--gc-sections,--no-insert-timestamp

# ---- What every download carries: GMP's licence, and what it takes to relink ----

NOTICES = $(WORK)/notices

$(NOTICES)/NOTICE.md: release/NOTICE.md $(AMALGAMATION) $(SOURCES)/ready
	rm -rf $(@D)
	mkdir -p $(@D)/relink
	cp $(GMP_SOURCE)/COPYING.LESSERv3 $(GMP_SOURCE)/COPYINGv3 $(GMP_SOURCE)/COPYINGv2 $(@D)
	cp $(AMALGAMATION) ext/combinatorics.h $(@D)/relink
	sed -e 's/@VERSION@/$(VERSION)/' -e "s/@GMP_PIN@/$$(grep gmp release/sources.sha256)/" $< >$@

# ---- Archives and wheels ----

archive_of = $(DIST)/$(RELEASE)-$(1).$(if $(filter windows-%,$(1)),zip,tar.gz)
wheel_of = $(DIST)/sqlite_combinatorics-$(VERSION)-py3-none-$(WHEEL_TAG_$(1)).whl
SDIST = $(DIST)/sqlite_combinatorics-$(VERSION).tar.gz
PLAIN_WHEEL = $(WORK)/plain-wheel

# The wheel of `pip install .`, in which only the library will be replaced, so it is not optimised.
$(PLAIN_WHEEL)/ready: $(AMALGAMATION) $(TOOLS)/ready pyproject.toml setup.py MANIFEST.in README.md \
		$(shell find python sql -type f ! -name '*.pyc' ! -path '*.egg-info/*' 2>/dev/null)
	rm -rf $(@D)
	MAKEFLAGS= CFLAGS=-O0 $(TOOLS)/bin/python -m build --outdir $(@D) . >$(@D).log 2>&1 || \
	  { cat $(@D).log; exit 1; }
	@touch $@

$(SDIST): $(PLAIN_WHEEL)/ready
	@mkdir -p $(@D)
	cp $(PLAIN_WHEEL)/$(@F) $@

define platform_rules
$(call archive_of,$(1)): $(call library_of,$(1)) $(NOTICES)/NOTICE.md release/archive.sh
	sh release/archive.sh $$@ $$< $(NOTICES)

$(call wheel_of,$(1)): $(call library_of,$(1)) $(NOTICES)/NOTICE.md $(PLAIN_WHEEL)/ready release/wheel.sh
	PYTHON=$(TOOLS)/bin/python sh release/wheel.sh $(PLAIN_WHEEL)/*.whl $$< $(NOTICES) \
	  $(WHEEL_TAG_$(1)) $(DIST)
endef
$(foreach platform,$(PLATFORMS),$(eval $(call platform_rules,$(platform))))

ARCHIVES = $(foreach platform,$(PLATFORMS),$(call archive_of,$(platform)))
WHEELS = $(foreach platform,$(PLATFORMS),$(call wheel_of,$(platform)))

# mk/web.mk makes the npm package and the playground.
NPM_PACKAGE = $(DIST)/$(RELEASE).tgz
PLAYGROUND = $(DIST)/playground/index.html

release: dist $(ARCHIVES) $(WHEELS) $(SDIST) $(NPM_PACKAGE) $(PLAYGROUND)
	cp $(SOURCES)/gmp_*.tar.xz $(DIST)
	cd $(DIST) && find . -type f ! -name SHA256SUMS -printf '%P\n' | LC_ALL=C sort | \
	  xargs sha256sum >SHA256SUMS
