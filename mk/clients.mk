# Runs each snippet of the manual in the real client. Needs Node with npm, and R with RSQLite.

.PHONY: test-clients

NODE_DIR = $(BUILD)/node
NODE_READY = $(NODE_DIR)/ready

# better-sqlite3 is compiled against the installed Node's own headers, so that nothing but npm
# packages is fetched, and without optimisation, which would take minutes.
$(NODE_READY): tests/clients/package.json
	@mkdir -p $(@D)
	cp $< $(@D)
	cd $(@D) && MAKEFLAGS= CFLAGS=-O0 CXXFLAGS=-O0 npm_config_build_from_source=true \
	  npm_config_nodedir="$$(node -p 'path.resolve(process.execPath, "../..")')" \
	  npm install --no-audit --no-fund --no-update-notifier --loglevel=error
	@touch $@

test-clients: $(LIBRARY) $(NODE_READY) python-package
	LIBRARY=$(abspath $(LIBRARY)) NODE_PATH=$(abspath $(NODE_DIR))/node_modules \
	  $(PYTEST) tests/clients
