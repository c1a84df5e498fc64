# Property tests of several totals, quotas and best-first orderings. ROUNDS=2000 runs them longer.

CHOOSING = choosing balancing packing rules structure effort counting sequences tours
CHOOSING_PROGRAMS = $(CHOOSING:%=$(BUILD)/properties/%)
STRAINED = $(BUILD)/strained/combinatorics.$(SUFFIX)

.PHONY: test-choosing test-strained
test-library: test-choosing

$(CHOOSING_PROGRAMS): TEST_LIBS = -lgmp -pthread
$(CHOOSING_PROGRAMS): $(BUILD)/properties/%: tests/properties/%.c \
		$(wildcard $(addprefix tests/properties/,harness.[ch] weights.[ch] rule_model.[ch])) \
		$(wildcard tests/support/support.[ch])
	$(link_test)

test-choosing: $(CHOOSING_PROGRAMS) $(LIBRARY)
	@for program in $(CHOOSING_PROGRAMS); do $(RUN) $$program $(LIBRARY) || exit; done

# The same with tiny limits and turns, so that small families reach what only vast ones would.
$(STRAINED): $(AMALGAMATION) tests/properties/strain.awk
	@mkdir -p $(@D)
	awk -f tests/properties/strain.awk $< > $(@D)/combinatorics.c
	$(COMPILE) $(DEBUG_FLAGS) -Iext $(SHARED_FLAGS) -o $@ $(@D)/combinatorics.c $(LINK_FLAGS) $(EXT_LIBS)

test-strained: $(CHOOSING_PROGRAMS) $(STRAINED)
	@for program in $(CHOOSING_PROGRAMS); do $(RUN) $$program $(STRAINED) || exit; done
