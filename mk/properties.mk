# Property tests: the library against brute force, against itself unpruned, and against chance.

PROPERTIES = small_families large_families pruning narrow_goals hard_searches sampling uniformity
PROPERTY_MODEL = tests/properties/catalogue.c $(wildcard tests/properties/model_*.c)
PROPERTY_PROGRAMS = $(PROPERTIES:%=$(BUILD)/properties/%)
PROPERTY_TESTS = $(PROPERTIES:%=test-property-%)

.PHONY: test-properties test-shuffle-pins test-shuffle-reference $(PROPERTY_TESTS)
.PHONY: test-order-pins test-order-reference
test-library: test-properties
test-properties: $(filter-out $(LEFT_OUT:%=test-property-%),$(PROPERTY_TESTS))
test-properties: test-shuffle-pins test-order-pins

$(PROPERTY_TESTS): test-property-%: $(BUILD)/properties/% $(LIBRARY)
	$(RUN) $< $(LIBRARY)

$(PROPERTY_PROGRAMS): TEST_LIBS = -lgmp -pthread
$(PROPERTY_PROGRAMS): $(BUILD)/properties/%: tests/properties/%.c tests/properties/harness.c \
		$(wildcard tests/properties/*.h) tests/support/support.c tests/support/support.h
	$(link_test)

$(BUILD)/properties/small_families $(BUILD)/properties/large_families: \
	$(PROPERTY_MODEL) tests/properties/spelling.c tests/properties/agreement.c
$(BUILD)/properties/uniformity $(BUILD)/properties/sampling: tests/properties/chi_square.c
$(BUILD)/properties/pruning: $(PROPERTY_MODEL)
$(BUILD)/properties/pruning $(BUILD)/properties/narrow_goals: tests/properties/weights.c

test-shuffle-pins test-order-pins: test-%-pins: $(BUILD)/slt $(LIBRARY)
	$(RUN) $< $(LIBRARY) tests/properties/$*_pins.slt

# Not part of `test`, which needs no Python.
test-shuffle-reference test-order-reference: test-%-reference:
	$(PYTHON) tests/properties/$*_reference.py | diff tests/properties/$*_pins.slt -
