# Each target sets up what it needs. To choose the Python: make run PYTHON=python3.13
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LOWEST := build/lowest

.PHONY: run test quick test-player lint wheel lowest browser

# Open the app. Options go in ARGS: make run ARGS="--port 9000"
run: $(VENV)/installed
	@$(BIN)/rflviz app $(ARGS)

# Every test, those in a real browser too.
test: browser test-player
	$(BIN)/pytest $(ARGS)

# Every test that needs no browser, on all cores.
quick: test-player
	$(BIN)/pytest --numprocesses auto --dist worksteal --ignore tests/browser $(ARGS)

# The player's logic.
test-player: $(VENV)/installed-dev
	"$$($(BIN)/python -m tests.node)" --test tests/player/*.test.js

lint: $(VENV)/installed-dev node_modules/installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	npx eslint
	npx tsc
	npx prettier --check "**/*.{js,css}"

# Build the wheel, and try it in a new environment outside the checkout.
wheel: browser
	rm -rf dist
	$(BIN)/python -m build
	$(BIN)/python -m scripts.check_install dist/*.whl

# Every test, on the oldest versions that requirements.txt allows.
lowest: browser
	$(PYTHON) -m venv --clear $(LOWEST)
	sed 's/>=/==/' requirements.txt > $(LOWEST)/floors.txt
	$(LOWEST)/bin/pip install --quiet --constraint $(LOWEST)/floors.txt --editable ".[dev]"
	$(LOWEST)/bin/pytest $(ARGS)

browser: $(VENV)/installed-dev
	@sh .ci/find-chromium $(BIN)/playwright

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable .
	@touch $@

$(VENV)/installed-dev: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --quiet --editable ".[dev]"
	@touch $@ $(VENV)/installed

node_modules/installed: package.json
	npm install --no-package-lock --no-audit --no-fund
	@touch $@
