# Installing for C users, and the archives of a release.

.PHONY: static install uninstall dist source-archive test-install

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
PKGCONFIGDIR ?= $(LIBDIR)/pkgconfig
DIST ?= dist

STATIC_LIBRARY = $(BUILD)/libcombinatorics.a
PKGCONFIG_FILE = $(DESTDIR)$(PKGCONFIGDIR)/sqlite-combinatorics.pc

static: $(STATIC_LIBRARY)

# Position-independent, so that it can also become part of a user's shared library.
$(STATIC_LIBRARY): $(AMALGAMATION)
	$(COMPILE) -Iext -DSQLITE_CORE $(filter -fPIC,$(SHARED_FLAGS)) -c -o $(@:.a=.o) $<
	$(AR) rcs $@ $(@:.a=.o)

install: $(LIBRARY) $(STATIC_LIBRARY)
	mkdir -p "$(DESTDIR)$(LIBDIR)" "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(PKGCONFIGDIR)"
	install -m 755 $(LIBRARY) "$(DESTDIR)$(LIBDIR)"
	install -m 644 $(STATIC_LIBRARY) "$(DESTDIR)$(LIBDIR)"
	install -m 644 ext/combinatorics.h "$(DESTDIR)$(INCLUDEDIR)"
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|' \
	  -e 's|@LIBRARY@|$(notdir $(LIBRARY))|; s|@VERSION@|$(VERSION)|' \
	  mk/sqlite-combinatorics.pc.in > "$(PKGCONFIG_FILE)"
	chmod 644 "$(PKGCONFIG_FILE)"

uninstall:
	rm -f "$(DESTDIR)$(LIBDIR)/$(notdir $(LIBRARY))" \
	  "$(DESTDIR)$(LIBDIR)/$(notdir $(STATIC_LIBRARY))" \
	  "$(DESTDIR)$(INCLUDEDIR)/combinatorics.h" "$(PKGCONFIG_FILE)"

STAGE = $(BUILD)/archives
RELEASE = sqlite-combinatorics-$(VERSION)
SOURCE_ARCHIVE = $(STAGE)/$(RELEASE).tar.gz
RELEASE_FILES = $(wildcard .ci .clang-format .clang-tidy .gitignore *.md Makefile MANIFEST.in \
  pyproject.toml setup.py bench docs examples ext js mk python release scripts sql tests)

AMALGAMATION_ARCHIVE = $(STAGE)/$(RELEASE)-amalgamation.tar.gz

# $(call archive,ARCHIVE,TAR_ARGUMENTS) packs the files under a folder named as the archive is.
define archive
rm -rf $(1:.tar.gz=)
mkdir -p $(1:.tar.gz=)
tar -cf $(1) --exclude=__pycache__ --exclude='*.egg-info' --exclude=node_modules $(2)
tar -xf $(1) -C $(1:.tar.gz=)
tar -czf $(1) -C $(STAGE) $(notdir $(1:.tar.gz=))
endef

source-archive:
	$(call archive,$(SOURCE_ARCHIVE),$(RELEASE_FILES))

dist: source-archive $(AMALGAMATION)
	$(call archive,$(AMALGAMATION_ARCHIVE),-C ext combinatorics.h -C $(abspath $(BUILD)) combinatorics.c)
	mkdir -p $(DIST)
	cp $(SOURCE_ARCHIVE) $(AMALGAMATION_ARCHIVE) $(DIST)

test-install:
	$(MAKE) DIST=$(BUILD)/dist dist
	MAKEFLAGS= CC='$(CC)' sh tests/install/install.sh $(abspath $(BUILD))/dist $(VERSION)
	MAKEFLAGS= sh tests/install/platforms.sh
