VENV ?= .venv
BIN := $(VENV)/bin
IS_NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null
# python3 if it will do, and otherwise the newest python3.N that will.
PYTHON ?= $(shell name=python3 minor=50; until $$name $(IS_NEW_ENOUGH); do \
	[ $$minor -ge 11 ] || exit; name=python3.$$minor minor=$$((minor - 1)); done; echo $$name)
HAS_PYTHON = $(and $(PYTHON),$(shell $(PYTHON) $(IS_NEW_ENOUGH) && echo yes))
HAS_VENV := $(shell $(BIN)/python $(IS_NEW_ENOUGH) && $(BIN)/python -c 'import pip' 2>/dev/null && echo yes)
SECONDS_TO_FUZZ ?= 60
SEED ?= 0

.PHONY: demo test quick lint bench fuzz docs again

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

$(VENV)/.installed: pyproject.toml $(if $(and $(HAS_VENV),$(wildcard $(BIN)/mrsbe)),,again)
ifndef HAS_VENV
	$(if $(HAS_PYTHON),,$(error mrsbe needs Python 3.11 or later; install one, or name it with PYTHON=PATH))
	$(PYTHON) -m venv $(if $(wildcard $(VENV)/pyvenv.cfg),--clear) $(VENV)
endif
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.installed-%: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@

node_modules/.installed: package-lock.json
	npm ci --silent --no-audit --no-fund
	@touch $@
