# Every target sets up what it needs in $(VENV), and rebuilds the extension if its sources changed.

PYTHON ?= python3
NEWEST_PYTHON ?= python3.14
OLDEST_PYTHON ?= python3.11
VENV ?= .venv
WERROR ?= OFF
JOBS ?= auto

BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check --quiet
export PATH := $(abspath $(BIN)):$(PATH)

# The folders are listed too, so that a removed file causes a rebuild.
BUILD_INPUTS := pyproject.toml CMakeLists.txt $(shell find cpp)
CPP_SOURCES := $(filter %.cpp %.hpp %.h,$(BUILD_INPUTS))
NATIVE_TESTS ?= tests/lattice tests/lp tests/engines tests/knapsack tests/solving

.PHONY: help install demo test test-newest test-oldest lint format fuzz sanitize sanitize-address sanitize-thread wheel-check
.NOTPARALLEL:

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' Makefile | awk -F'|' '{printf "make %-12s %s\n", $$1, $$2}'

install: $(VENV)/.has-colred ## Build colred, and install it as .venv/bin/colred

demo: install ## Solve and verify the examples
	@bash examples/demo.sh

test: $(VENV)/.has-test ## Run the tests; ARGS go to pytest
	$(BIN)/pytest -q -n $(JOBS) --dist worksteal $(ARGS)

test-newest: ## Run the tests on NEWEST_PYTHON, with the newest release of each library
	$(MAKE) test PYTHON=$(NEWEST_PYTHON) VENV=build/newest

test-oldest: ## Run the tests on OLDEST_PYTHON, with the oldest releases that we declare
	@mkdir -p build
	$(OLDEST_PYTHON) .ci/oldest.py > build/oldest.txt
	PIP_CONSTRAINT=$(abspath build/oldest.txt) $(MAKE) test PYTHON=$(OLDEST_PYTHON) VENV=build/oldest

lint: $(VENV)/.has-dev ## Check style, types and layers
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	@echo clang-format --dry-run --Werror cpp/
	@$(BIN)/clang-format --dry-run --Werror $(CPP_SOURCES)

format: $(VENV)/.has-dev ## Format the Python and the C++
	$(BIN)/ruff check --select I --fix .
	$(BIN)/ruff format .
	@$(BIN)/clang-format -i $(CPP_SOURCES)

fuzz: install ## Fuzz the parsers with atheris; ARGS go to the fuzzer
	$(PIP) install atheris
	$(BIN)/python -m fuzz $(or $(ARGS),--seconds 30)

sanitize: sanitize-address sanitize-thread ## Run the extension's tests under the sanitizers (GCC, Linux)

sanitize-address: $(VENV)/.has-test
	bash .ci/sanitize address,undefined $(NATIVE_TESTS) $(ARGS)

sanitize-thread: $(VENV)/.has-test
	bash .ci/sanitize thread $(NATIVE_TESTS) $(ARGS)

wheel-check: $(VENV)/.has-tools ## Install the wheel in a clean place and solve; or FROM="sdist git"
	bash .ci/check-package $(FROM)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("colred needs Python 3.11 or later: run make PYTHON=/path/to/python3.11")'
	$(PYTHON) -m venv $(VENV)

# The build tools live in the environment and the build folder is kept, so a rebuild is incremental.
$(VENV)/.has-tools: pyproject.toml | $(BIN)/python
	@$(BIN)/python -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["build-system"]["requires"], "cmake", "ninja", "build", sep="\n")' > $@.txt
	$(PIP) install --requirement $@.txt
	@mv $@.txt $@

# pip leaves an editable install uncompiled, which would slow every start where Python writes no cache.
define install-editable
$(PIP) install --no-build-isolation --config-settings build-dir=$(VENV)/build \
	--config-settings cmake.define.COLRED_WERROR=$(WERROR) --editable "$(1)"
$(BIN)/python -m compileall -q src
endef

$(VENV)/.has-colred: $(VENV)/.has-tools $(BUILD_INPUTS)
	@echo "Building colred. The first time takes a minute or two."
	@$(call install-editable,.[solvers])
	@touch $@

$(VENV)/.has-test: $(VENV)/.has-tools $(BUILD_INPUTS)
	@echo "Building colred, and installing what the tests need."
	@$(call install-editable,.[test])
	@touch $@ $(VENV)/.has-colred

$(VENV)/.has-dev: $(VENV)/.has-tools $(BUILD_INPUTS)
	@echo "Building colred, and installing the development tools."
	@$(call install-editable,.[dev])
	@touch $@ $(VENV)/.has-test $(VENV)/.has-colred
