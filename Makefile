# Those for which every pin has a wheel: see .ci/check-pins.
SUPPORTED := 3.11 3.12 3.13 3.14
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# Idle BLAS threads spin, and would take time from the other test processes.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --dist loadfile --no-loadscope-reorder

# Tests start many processes, and each would compile all that it imports.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run prepare-tests test test-quick test-postgresql lint format translations bench supported-pythons lock

run: .venv/.run
	@exec $(BIN)/enface serve $(ARGS)

prepare-tests: .venv/.dev
	$(BIN)/python -m tests.prepare

# Three workers for two cores, since the tests of real servers spend part of their time waiting.
test: prepare-tests
	$(PYTEST) --numprocesses 3 $(ARGS)

# No browser, server, gold data or long sweep: for use while editing.
test-quick: .venv/.dev
	$(PYTEST) --numprocesses 2 -m 'not processes and not browser and not slow' $(ARGS)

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

translations: .venv/.dev
	DJANGO_SETTINGS_MODULE=tests.settings $(BIN)/python locale/update.py

bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ARGS)

supported-pythons:
	@echo $(SUPPORTED)

lock: .venv/.bench
	$(BIN)/python .ci/pin.py

$(BIN)/python:
	python=$$(PYTHON='$(PYTHON)' sh .ci/find-python $(SUPPORTED)) && "$$python" -m venv .venv

.venv/.run: pyproject.toml requirements.txt | $(BIN)/python
	$(INSTALL) --constraint requirements.txt --editable .
	@touch $@

.venv/.dev: pyproject.toml requirements.txt requirements-dev.txt | $(BIN)/python
	$(INSTALL) --constraint requirements-dev.txt --editable '.[dev]'
	@touch .venv/.run $@

.venv/.bench: .venv/.dev
	$(INSTALL) --constraint requirements-dev.txt --editable '.[bench]'
	@touch $@
