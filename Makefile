PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: demo serve test test-install integration check format stubs baseline reference bench soak reliability accuracy constraints clean

demo: $(VENV)/.runtime
	$(BIN)/tieline demo

serve: $(VENV)/.runtime
	$(BIN)/tieline serve

test: $(VENV)/.dev
	$(BIN)/tieline warmup
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

test-install: $(VENV)/.dev
	$(BIN)/python -m pytest -m install tests/install

# Each scripts/setup_* program installs, under build/integration, what one file of these tests needs.
integration: $(VENV)/.dev
	set -e; for script in $(wildcard scripts/setup_*.sh); do bash $$script; done
	set -e; for script in $(wildcard scripts/setup_*.py); do $(BIN)/python $$script; done
	$(BIN)/python -m pytest -m integration tests/integration

check: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/buf lint
	$(BIN)/buf breaking --against protos/baseline.binpb
	$(BIN)/buf format --diff --exit-code
	$(BIN)/python scripts/generate_stubs.py --check

format: $(VENV)/.dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIN)/buf format --write

stubs: $(VENV)/.dev
	$(BIN)/python scripts/generate_stubs.py

# Fixes today's contract as the one that `make check` holds later ones to.
baseline: $(VENV)/.dev
	$(BIN)/buf build --exclude-source-info --output protos/baseline.binpb

reference: $(VENV)/.dev
	$(BIN)/python scripts/generate_reference.py

bench: $(VENV)/.bench
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.flash_table
	$(BIN)/python -m benchmarks.service

soak: $(VENV)/.dev
	$(BIN)/python -m benchmarks.soak

reliability: $(VENV)/.dev
	$(BIN)/python -m benchmarks.reliability

accuracy: $(VENV)/.dev
	$(BIN)/python -m benchmarks.accuracy

# Moves every pin to the newest version that pyproject.toml allows.
constraints: $(VENV)/.dev
	$(BIN)/uv pip compile pyproject.toml --extra dev --extra bench --universal --python-version 3.11 --upgrade \
		--quiet --no-annotate --custom-compile-command "make constraints" --output-file constraints.txt

clean:
	rm -rf $(VENV) build dist .mypy_cache .ruff_cache .pytest_cache .hypothesis .import_linter_cache

$(VENV)/.created:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Tieline needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	@touch $@

$(VENV)/.runtime: pyproject.toml constraints.txt $(VENV)/.created
	$(INSTALL) --editable .
	@touch $@

$(VENV)/.dev $(VENV)/.bench: $(VENV)/.%: pyproject.toml constraints.txt $(VENV)/.created
	$(INSTALL) --editable '.[$*]'
	@touch $@ $(VENV)/.runtime
