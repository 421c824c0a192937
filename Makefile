PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PYTEST := $(BIN)/pytest --dist loadfile --no-loadscope-reorder

.PHONY: run prepare-tests test test-postgresql lint format bench lock

run: .venv/.run
	@exec $(BIN)/enface serve $(ARGS)

prepare-tests: .venv/.dev
	$(BIN)/python -m tests.prepare

# Three workers for two cores, since the tests of real servers spend part of their time waiting.
test: prepare-tests
	$(PYTEST) --numprocesses 3 $(ARGS)

# Tests that start real processes try both databases by themselves.
test-postgresql: .venv/.dev
	DATABASE_URL=$${DATABASE_URL:-postgres:///postgres} $(PYTEST) --numprocesses 2 tests/reader -m 'not processes and not browser' $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

format: .venv/.dev
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .

bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ARGS)

lock: .venv/.dev
	$(BIN)/python .ci/pin.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Enface needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml requirements.txt | $(BIN)/python
	$(INSTALL) --constraint requirements.txt --editable .
	@touch $@

.venv/.dev: pyproject.toml requirements.txt requirements-dev.txt | $(BIN)/python
	$(INSTALL) --constraint requirements-dev.txt --editable '.[dev]'
	@touch .venv/.run $@

.venv/.bench: .venv/.dev
	$(INSTALL) --constraint requirements-dev.txt --editable '.[bench]'
	@touch $@
