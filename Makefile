PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
KERNELS := $(wildcard src/wayfare/kernels/*/*.pyx src/wayfare/kernels/*/*.pxd)
FUZZ_SECONDS ?= 30
# cython-lint looks for pycodestyle there.
lint: export PATH := $(abspath $(BIN)):$(PATH)
# Tests start hundreds of processes, and without cached bytecode each takes twice as long.
unexport PYTHONDONTWRITEBYTECODE

.DEFAULT_GOAL := demo
.PHONY: demo serve test test-browser test-package test-lowest test-sanitized fuzz lint docs reference pictures bench bench-tours

demo: $(VENV)/.built
	$(BIN)/wayfare demo

serve: $(VENV)/.with-web
	$(BIN)/wayfare serve examples/shipping/links.csv --two-way \
		--places examples/shipping/places.csv --changes examples/shipping/changes.csv

test: $(VENV)/.with-test
	$(BIN)/pytest -q -n auto

test-browser: $(VENV)/.with-browser
	$(BIN)/pytest -q -n 2 --dist loadfile tests/browser/test_*.py

test-package: $(VENV)/.with-package
	$(BIN)/python tests/installed/install.py wheel

test-lowest: $(VENV)/.with-package
	$(BIN)/python tests/installed/install.py lowest

# The checked kernels go to a copy of the package, so the quick ones stay. C++ exceptions need libstdc++ loaded early.
test-sanitized: $(VENV)/.with-test
	WAYFARE_CHECKED=1 $(BIN)/python setup.py -q build --build-lib build/checked/lib --build-temp build/checked/temp
	PYTHONPATH=$(CURDIR)/build/checked/lib ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 \
		LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
		$(BIN)/pytest -q -n auto -m "not resources" tests

fuzz: $(VENV)/.with-test $(VENV)/.with-fuzz
	$(BIN)/python -m tests.fuzz.run $(FUZZ_SECONDS) $(TARGETS)

lint: $(VENV)/.with-test $(VENV)/.with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $(KERNELS)
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.with-docs
	$(BIN)/mkdocs build -q --strict

reference: $(VENV)/.with-test
	$(BIN)/python -m tests.support.reference
	$(BIN)/python -m tests.test_interface

pictures: $(VENV)/.with-browser
	$(BIN)/python -m tests.browser.pictures

bench: $(VENV)/.with-bench
	$(BIN)/python -m benchmarks $(ONLY)

bench-tours: $(VENV)/.with-bench
	$(BIN)/python -m benchmarks $(or $(ONLY),all-tours)

$(BIN)/pip:
	@command -v $(firstword $(CXX)) >/dev/null || \
		{ echo "Wayfare needs a C++ compiler: install g++ (apt install g++), or on macOS run xcode-select --install."; exit 1; }
	$(PYTHON) -m venv $(VENV)

# Building without isolation keeps build/, so that only changed kernels compile again.
$(VENV)/.built: pyproject.toml setup.py $(KERNELS) | $(BIN)/pip
	$(BIN)/pip install -q --disable-pip-version-check "setuptools>=77" "Cython>=3.1"
	@echo "Compiling the kernels; this takes about two minutes."
	$(BIN)/pip install -q --disable-pip-version-check --no-build-isolation -e .
	@touch $@

$(VENV)/.with-%: pyproject.toml | $(VENV)/.built
	$(BIN)/pip install -q --disable-pip-version-check --no-build-isolation -e ".[$*]"
	@touch $@
