# Needs only Python 3.11 or later. The first target that runs installs the locked dependencies into .venv.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: help demo serve test lint bench lock

help:
	@echo "make demo    serve a made-up plant (ARGS='--port 8001')"
	@echo "make serve   serve your own plant"
	@echo "make test    run the tests (ARGS go to pytest; on PostgreSQL with DATABASE_URL set)"
	@echo "make lint    check style, types, imports and migrations"
	@echo "make bench   measure a fleet of 100,000 bearings"
	@echo "make lock    lock the dependencies in pyproject.toml anew (needs uv)"

demo: .venv/installed
	@$(BIN)/bearinglife serve --demo $(ARGS)

serve: .venv/installed
	@$(BIN)/bearinglife serve $(ARGS)

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal $(ARGS)

# The checks that load the settings get a home of their own, and never see your data.
lint: export BEARINGLIFE_HOME := $(CURDIR)/.venv/home
lint: export DATABASE_URL :=
lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/bearinglife makemigrations --check --dry-run
	$(BIN)/mypy

bench: .venv/installed-dev
	$(BIN)/python -m tests.bench $(ARGS)

LOCK := uv pip compile pyproject.toml --universal --no-header --no-annotate --python-version 3.11 --quiet
lock:
	$(LOCK) -o requirements.txt
	$(LOCK) --extra dev -c requirements.txt -o requirements-dev.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: requirements.txt pyproject.toml | $(BIN)/pip
	@echo "Installing the dependencies into .venv; this takes a minute or two."
	$(PIP) -r requirements.txt
	$(PIP) --no-deps --editable .
	@touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	$(PIP) -r requirements-dev.txt
	@touch $@
