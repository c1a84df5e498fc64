# Formatting, static analysis, and the compiler's warnings as errors.

.PHONY: lint lint-format lint-warnings lint-tidy lint-shell lint-includes format

C_FILES = $(shell find ext tests bench examples -name '*.[ch]' 2>/dev/null | sort)
SHELL_FILES = .ci/run $(shell find scripts tests bench -name '*.sh' | sort)

lint: lint-includes lint-format lint-warnings lint-tidy lint-shell lint-python

# A folder of ext/ may include only itself and those before it.
LAYERS = core enumerate families model count search json sqlite

lint-includes:
	@sh tests/lint/includes.sh $(PYTHON)
	@$(PYTHON) scripts/check_includes.py ext $(LAYERS)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

# File by file, which shows that each includes what it needs, then as users build it.
lint-warnings: $(AMALGAMATION)
	@$(COMPILE) -Werror -Iext -fsyntax-only $(EXT_SOURCES)
	$(COMPILE) -Werror -Iext -c -o $(BUILD)/lint.o $(AMALGAMATION)
	$(COMPILE) $(DEBUG_FLAGS) -Werror -Iext -fsyntax-only $(AMALGAMATION)
	clang -std=c11 $(WARNINGS) -Werror -Iext -DSQLITE_CORE -fsyntax-only $(AMALGAMATION)

# The analyser's default budget of paths takes five minutes; this one takes about one.
TIDY_FLAGS = -std=c11 -Iext -Itests -Xclang -analyzer-config -Xclang max-nodes=20000

lint-tidy:
	@mkdir -p $(BUILD)
	@printf '%s\n' $(filter %.c,$(C_FILES)) | \
	  xargs -P 2 -n 8 sh -c 'clang-tidy --quiet "$$@" -- $(TIDY_FLAGS) 2>&1' tidy \
	  > $(BUILD)/tidy.log || { grep -v 'warnings generated' $(BUILD)/tidy.log; exit 1; }

lint-shell:
	shellcheck $(SHELL_FILES)

format:
	@clang-format -i $(C_FILES)
