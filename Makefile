PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed

.PHONY: book test lint lab refresh exercises bench coverage pin clean

book: $(READY)
	$(BIN)/jupyter-book build . --all --warningiserror --keep-going --quiet
	@echo "Open _build/html/index.html in a browser."

test: book lint
	$(BIN)/pytest

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lab: $(READY)
	$(BIN)/jupyter lab book

refresh: $(READY)
	$(BIN)/python -m tools.refresh
	$(BIN)/python -m tools.exercises build

exercises: $(READY)
	$(BIN)/python -m tools.exercises build

bench: $(READY)
	$(BIN)/python -m benchmarks.speed

coverage: $(READY)
	$(BIN)/python -m benchmarks.coverage

pin:
	uv pip compile --universal --python-version 3.11 --no-header --no-annotate requirements.in -o requirements.txt

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps --no-build-isolation -e .
	touch $@
