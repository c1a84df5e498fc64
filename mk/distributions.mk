# The tables of totals: their property test, and the picture in their manual page.

.PHONY: test-distributions distribution-picture test-distribution-picture
test-library: test-distributions
test-quick: test-distribution-picture

test-distributions: $(BUILD)/properties/distributions $(LIBRARY)
	$(RUN) $< $(LIBRARY)

$(BUILD)/properties/distributions: TEST_LIBS = -lgmp -pthread
$(BUILD)/properties/distributions: tests/properties/distributions.c \
		$(wildcard tests/properties/distribution_model.[ch] tests/properties/harness.[ch] \
		tests/properties/weights.[ch] tests/support/support.[ch])
	$(link_test)

$(BUILD)/distributions.svg: scripts/distribution_picture.sql $(LIBRARY)
	@$(SQLITE3) -batch -init /dev/null -cmd ".load '$(LIBRARY)'" :memory: < $< > $@

distribution-picture: $(BUILD)/distributions.svg
	cp $< docs/distributions.svg

test-distribution-picture: $(BUILD)/distributions.svg
	@cmp -s $< docs/distributions.svg || \
	  { echo 'docs/distributions.svg is out of date; run make distribution-picture'; exit 1; }
