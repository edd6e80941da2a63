PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo kernels test lint wheel-check windows

demo: .venv/installed
	$(BIN)/mintest audit examples/example1.csv

kernels: .venv/installed-dev  # compile once, not in every test process
	$(BIN)/python -m compileall -q src
	$(BIN)/python experiments/benchmark/warm_up.py

test: kernels
	$(BIN)/pytest -q --numprocesses auto --maxprocesses 4 --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

wheel-check: .venv/installed-dev
	bash .ci/wheel-check $(BIN)/python

windows:  # under Wine, as root, and outside CI
	../shared/windows install
	../shared/windows experiments/windows_smoke.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/installed
