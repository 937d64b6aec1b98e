PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist worksteal

.PHONY: demo test test-long test-manual lint docs refresh

demo: $(VENV)/.installed
	mkdir -p out
	$(BIN)/frill run configs/yagi_2m.yaml --figure all -o out/yagi_2m.png \
		-o out/yagi_2m.csv -o out/yagi_2m.json -o out/yagi_2m.s1p -o out/yagi_2m.html

test: $(VENV)/.installed-test
	$(PYTEST) -m "not long and not manual" --junitxml build/tests.xml

test-long: $(VENV)/.installed-test
	$(PYTEST) -m long --junitxml build/tests-long.xml

test-manual: $(VENV)/.installed-test
	$(PYTEST) -m manual --junitxml build/tests-manual.xml

lint: $(VENV)/.installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.installed-docs
	rm -rf build/site
	$(BIN)/sphinx-build --quiet --fail-on-warning docs build/site
	@echo "open build/site/index.html"

refresh: $(VENV)/.installed
	PYTHONPATH=docs/_ext $(BIN)/python -m manual.snippets --refresh

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.installed-%: pyproject.toml | $(VENV)/.installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@
