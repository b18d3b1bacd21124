PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
SECONDS_TO_FUZZ ?= 60
SEED ?= 0

.PHONY: demo test quick lint bench fuzz docs

demo: $(VENV)/.installed
	$(BIN)/mrsbe validate sample_instances/partial_reach.txt

test: $(VENV)/.installed-dev
	$(BIN)/python -m pytest -q -n auto --dist worksteal

quick: $(VENV)/.installed-dev
	MRSBE_CORPUS= $(BIN)/python -m pytest -q -n auto --dist worksteal --quick

lint: $(VENV)/.installed-dev node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32
	$(BIN)/mypy --platform darwin
	$(BIN)/lint-imports --no-logo
	npm run --silent lint

bench: $(VENV)/.installed-bench
	$(BIN)/python -m benchmarks.run $(FILE) $(ARGS)

fuzz: $(VENV)/.installed
	$(BIN)/python -m tests.fuzz --seconds $(SECONDS_TO_FUZZ) --seed $(SEED)

docs: $(VENV)/.installed
	$(BIN)/python -m docs.rule_page
	$(BIN)/python -m docs.report_picture

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.installed-%: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@

node_modules/.installed: package-lock.json
	npm ci --silent --no-audit --no-fund
	@touch $@
