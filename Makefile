# make            builds the loadable library
# make deps demo  installs what is missing, then shows it at work
# make deps test  installs what is missing, then runs the quick tests
#
# Each file in mk/ adds the targets of one topic. docs/testing.md lists the heavier checks.

BUILD ?= build
# Vectorising pairs of elements makes a step wait on the stores of the step before.
CFLAGS ?= -O2 -fno-tree-slp-vectorize
SQLITE3 ?= sqlite3
PYTHON ?= python3
# A prefix for running what was built, such as an emulator.
RUN ?=

VERSION := $(shell sed -n 's/.*define COMBINATORICS_VERSION "\(.*\)"/\1/p' ext/combinatorics.h)
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wvla
LIBRARY = $(BUILD)/combinatorics.$(SUFFIX)
# The same with assertions and counters, for the tests and the benchmark.
DEBUG_LIBRARY = $(BUILD)/debug/combinatorics.$(SUFFIX)
DEBUG_FLAGS = -Og -DCOMBINATORICS_DEBUG
AMALGAMATION = $(BUILD)/combinatorics.c
EXT_SOURCES = $(sort $(wildcard ext/*/*.c ext/*/*/*.c ext/*/*/*/*.c)) ext/combinatorics.c
EXT_HEADERS = $(sort $(wildcard ext/*.h ext/*/*.h ext/*/*/*.h ext/*/*/*/*.h))
EXT_LIBS = -lgmp -lm

include mk/platform.mk

COMPILE = $(CC) -std=c11 $(WARNINGS) $(PLATFORM_CFLAGS) $(CPPFLAGS) $(CFLAGS)
LINK_FLAGS = $(PLATFORM_LDFLAGS) $(LDFLAGS)

.PHONY: all deps clean
all: $(LIBRARY)

# One translation unit lets any compiler inline across files, and keeps every name but the entry
# point private.
$(AMALGAMATION): scripts/amalgamate.awk $(EXT_SOURCES) $(EXT_HEADERS)
	@mkdir -p $(@D)
	@awk -f scripts/amalgamate.awk $(EXT_SOURCES) > $@

$(DEBUG_LIBRARY): COMPILE += $(DEBUG_FLAGS)
$(sort $(LIBRARY) $(DEBUG_LIBRARY)): $(AMALGAMATION) | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(COMPILE) -Iext $(SHARED_FLAGS) -o $@ $< $(LINK_FLAGS) $(EXT_LIBS)

deps:
	@CC='$(CC)' FLAGS='$(PLATFORM_CFLAGS) $(CPPFLAGS) $(LINK_FLAGS)' sh scripts/deps.sh

clean:
	rm -rf $(BUILD) dist

include $(filter-out mk/platform.mk,$(sort $(wildcard mk/*.mk)))

.DELETE_ON_ERROR:
