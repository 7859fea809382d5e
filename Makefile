PYTHON ?= python3
BIN := .venv/bin
RUNTIME := .venv/.runtime
READY := .venv/.ready

.PHONY: demo test lint

demo: $(RUNTIME)
	$(BIN)/rfaudit audit samples/ --db demo/samples.duckdb --report demo/report

test: $(READY)
	$(BIN)/pytest -q -n auto

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(RUNTIME): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -c constraints.txt -e .
	touch $@

$(READY): $(RUNTIME)
	$(BIN)/pip install --quiet -c constraints.txt -e '.[dev,cluster]'
	touch $@
