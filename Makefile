PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo kernels test lint wheel-check windows

demo: .venv/installed
	@echo "A table has seven traits of nine animals. How few of them tell a mammal, a bird, a reptile and an amphibian apart?"
	@echo "mintest calls such traits a test. It finds all the shortest, and proves that none is shorter."
	@echo
	$(BIN)/mintest solve examples/animals.csv --id-column animal --class-column kind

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
