# The Python package, and the one virtual environment that holds every Python tool and client.

.PHONY: lint-python

VENV = $(BUILD)/venv
VENV_READY = $(VENV)/ready

$(VENV_READY): tests/python/requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet --no-compile -r $<
	@touch $@

lint-python: $(VENV_READY)
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy --cache-dir=$(BUILD)/mypy $(wildcard setup.py python/*/*.py examples/*.py bench/*.py)
