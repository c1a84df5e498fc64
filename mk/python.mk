# The Python package, and the one virtual environment that holds every Python tool and client.

.PHONY: wheel python-package test-python lint-python

VENV = $(BUILD)/venv
VENV_READY = $(VENV)/ready
# Modules are byte-compiled on first use, which costs far less than compiling all at installation.
IN_VENV = PYTHONDONTWRITEBYTECODE= PATH="$(abspath $(VENV))/bin:$$PATH"
PYTEST = $(IN_VENV) python -m pytest -p no:cacheprovider

$(VENV_READY): tests/python/requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet --no-compile -r $<
	@touch $@

PACKAGES = $(BUILD)/packages
PACKAGE_SOURCES = pyproject.toml setup.py MANIFEST.in \
  $(wildcard README.md python/*/*.py python/*/*/*.py sql/*.sql sql/data/*)

# The sdist, and a wheel made from it. On Linux auditwheel then copies GMP into the wheel.
$(PACKAGES)/built: $(PACKAGE_SOURCES) $(EXT_SOURCES) $(EXT_HEADERS) | $(VENV_READY)
	rm -rf $(@D)
	MAKEFLAGS= $(IN_VENV) python -m build --quiet --no-isolation --outdir $(@D) .
ifneq (,$(findstring linux,$(TARGET)))
	$(IN_VENV) auditwheel repair --wheel-dir $(@D) $(@D)/*.whl
	rm $(@D)/*-linux_*.whl
endif
	@touch $@

wheel: $(PACKAGES)/built
	@mkdir -p $(DIST)
	cp $(PACKAGES)/*.whl $(PACKAGES)/*.tar.gz $(DIST)

# The tests use the package as a user has it: installed from the wheel.
$(PACKAGES)/installed: $(PACKAGES)/built $(VENV_READY)
	$(VENV)/bin/python -m pip install --quiet --force-reinstall --no-deps $(@D)/*.whl
	@touch $@

python-package: $(PACKAGES)/installed

# Loading takes another route on a Python without enable_load_extension, such as pyenv's, so its
# tests run again on each of these interpreters, with the environment's packages.
OTHER_PYTHONS ?= $(wildcard /usr/bin/python3)

OLD_APSW = $(BUILD)/old-apsw

$(OLD_APSW): | $(VENV_READY)
	$(VENV)/bin/python -m pip install --quiet --no-compile --target $@ 'apsw==3.42.0.1'

test-python: python-package source-archive $(OLD_APSW)
	MAKEFLAGS= PACKAGES=$(abspath $(PACKAGES)) SOURCE_ARCHIVE=$(abspath $(SOURCE_ARCHIVE)) \
	  OLD_APSW=$(abspath $(OLD_APSW)) $(PYTEST) tests/python
	for python in $(OTHER_PYTHONS); do \
	  PYTHONPATH=$$(echo $(abspath $(VENV))/lib/python*/site-packages) $$python -m pytest \
	    -p no:cacheprovider tests/python/test_loading.py tests/python/test_plugins.py || exit; \
	done

lint-python: $(VENV_READY)
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy --cache-dir=$(BUILD)/mypy setup.py python/sqlite_combinatorics examples bench \
	  scripts
