# Every target sets up what it needs in .venv, which holds the compiled build.
# The interpreted build is the same environment with src/ first on the path.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed
INTERPRETED := PYTHONPATH="$(CURDIR)/src"
SOURCES := pyproject.toml setup.py $(shell find src/replanar -type f -not -name '*.pyc')

.PHONY: run test lint test-compiled test-interpreted fuzz install clean

run: $(INSTALLED)
	$(BIN)/python examples/tour.py demo

test: lint test-compiled test-interpreted

lint: $(INSTALLED)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(INTERPRETED) $(BIN)/lint-imports --no-cache

test-compiled: $(INSTALLED)
	$(BIN)/replanar --version
	$(BIN)/pytest -q

test-interpreted: $(INSTALLED)
	$(INTERPRETED) $(BIN)/replanar --version
	$(INTERPRETED) $(BIN)/pytest -q

fuzz: $(INSTALLED)
	$(BIN)/pytest fuzz --hypothesis-profile=long

install: $(INSTALLED)

clean:
	rm -rf $(VENV) build demo src/*.egg-info

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# setuptools would ship whatever an earlier build left in build/lib*.
$(INSTALLED): $(SOURCES) | $(BIN)/python
	@echo "Installing into $(VENV); compiling the engine takes a minute or two."
	rm -rf build/lib*
	$(BIN)/python -m pip install --quiet --disable-pip-version-check ".[dev]"
	touch $@
