# Tests written in SQL: the sqllogictest scripts, and the examples in the docs.
#
# make test-slt SCRIPTS=tests/slt/totals.slt   runs some of the scripts
# make test-docs PAGES=docs/search.md          runs the examples of some pages

SLT = $(BUILD)/slt
SCRIPTS ?= $(sort $(wildcard tests/slt/*.slt))
PAGES ?= $(sort $(wildcard README.md docs/*.md))

.PHONY: test-slt test-runner test-docs test-help
test-library: test-runner test-slt
test-quick: test-docs test-help

# The support files are named here because mk/test.mk is read after this file.
$(SLT): $(wildcard tests/runner/*.[ch] tests/support/support.[ch])
	$(link_test)

test-runner: $(SLT) $(LIBRARY)
	@sh tests/runner/selftest.sh $(RUN) $(SLT) $(LIBRARY)

test-slt: $(SLT) $(LIBRARY)
	@$(RUN) $(SLT) $(LIBRARY) $(SCRIPTS)

test-docs: $(LIBRARY)
	@sh tests/docs/selftest.sh $(SQLITE3) $(LIBRARY)
	@sh tests/docs/pages.sh $(SQLITE3) $(LIBRARY) $(PAGES)

test-help: $(LIBRARY)
	@sh tests/docs/help.sh $(SQLITE3) $(LIBRARY) $(wildcard docs/*.md)
