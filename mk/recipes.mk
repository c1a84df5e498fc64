# The demo and the cookbook in sql/.

.PHONY: demo picture test-recipes test-recipes-at-size

RUN_RECIPE = $(SQLITE3) -batch -init /dev/null -cmd '.load $(LIBRARY)'

demo: $(LIBRARY)
	@$(RUN_RECIPE) < sql/demo.sql

picture: $(LIBRARY)
	$(RUN_RECIPE) < sql/picture.sql > $(BUILD)/orderings.svg
	grep -v '^<!--' $(BUILD)/orderings.svg > docs/orderings.svg

test-quick: test-recipes
test-recipes: $(LIBRARY)
	@SQLITE3='$(SQLITE3)' sh tests/recipes/run.sh $(abspath $(LIBRARY))

# The benchmark's cases, once each. It fails on a wrong answer, and prints the times.
test-recipes-at-size: $(LIBRARY) $(BENCH_VENV)/installed
	@$(BENCH) --only ^recipes/ --repeats 1
