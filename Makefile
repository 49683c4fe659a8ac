# Every target sets up what it needs in .venv, which holds the compiled build.
# The interpreted build is the same environment with src/ first on the path.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed
INTERPRETED := PYTHONPATH="$(CURDIR)/src"
SOURCES := pyproject.toml setup.py $(shell find src/replanar -type f -not -name '*.pyc')
QT_LIBRARIES := libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon0 fonts-dejavu-core

.PHONY: run editor test lint test-compiled test-interpreted test-editor test-page fuzz bench install clean

run: $(INSTALLED)
	$(BIN)/python examples/tour.py demo

editor: $(INSTALLED) $(VENV)/.qt
	$(BIN)/python -m examples.editor $(JOURNAL)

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

test-editor: $(INSTALLED) $(VENV)/.qt
	$(BIN)/python -c 'import PySide6.QtWidgets' 2>/dev/null || .ci/apt-install $(QT_LIBRARIES)
	$(BIN)/pytest -q tests/gui

test-page: $(INSTALLED) $(VENV)/.playwright
	command -v "$${CHROMIUM:-chromium}" || .ci/apt-install chromium fonts-dejavu-core
	$(BIN)/pytest -q tests/browser

fuzz: $(INSTALLED)
	$(BIN)/pytest fuzz --hypothesis-profile=long

# For example: make bench ARGS="--quick insert undo"
bench: $(VENV)/.peers
	$(BIN)/python benchmarks/compare.py $(ARGS)

install: $(INSTALLED)

clean:
	rm -rf $(VENV) build demo src/*.egg-info

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.qt: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check "PySide6-Essentials>=6.7"
	touch $@

$(VENV)/.playwright: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check "playwright>=1.48"
	touch $@

# setuptools would ship whatever an earlier build left in build/lib*.
$(INSTALLED): $(SOURCES) | $(BIN)/python
	@echo "Installing into $(VENV); compiling the engine takes a minute or two."
	rm -rf build/lib*
	$(BIN)/python -m pip install --quiet --disable-pip-version-check ".[dev]"
	touch $@

# replanar is there already, so this adds only the extra's packages.
$(VENV)/.peers: $(INSTALLED)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check "replanar[bench]"
	touch $@
