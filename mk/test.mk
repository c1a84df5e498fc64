# `make test` and `make lint` run whatever the files in this folder add to `test-quick` and `lint`.

.PHONY: test test-quick sanitize

# On the library with assertions. Two at a time, unless the caller has said how many. The library
# and the small families take longest, so they start first.
test: | $(filter deps,$(MAKECMDGOALS))
	@$(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j2) \
		LEFT_OUT='large_families narrow_goals' LIBRARY=$(DEBUG_LIBRARY) \
		$(DEBUG_LIBRARY) test-property-small_families test-quick

TEST_SUPPORT = tests/support/support.c tests/support/support.h

# The recipe for a C test program: links the .c files among its prerequisites to SQLite.
define link_test
@mkdir -p $(@D)
$(COMPILE) -O1 -Itests -o $@ $(filter %.c,$^) $(LINK_FLAGS) -lsqlite3 -lm $(TEST_LIBS)
endef

SANITIZE_FLAGS = $(DEBUG_FLAGS) -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

# `test-library` is the part of `test` that needs only our own programs, and not the shell.
.PHONY: test-library
test-quick: test-library

sanitize:
	$(MAKE) BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE_FLAGS)' test-library
